import { unknownName } from '@octs/core';
import type { Table, TableValue } from './table.ts';

/**
 * Sorts by the column `KEY`, or downwards by `-KEY`, as readers see it. Numbers within a text go
 * by their size, and rows without a value come last.
 */
export function sortRows({ columns, rows }: Table, sort: string): Table['rows'] {
  const key = sort.replace(/^-/, '');
  const column = columns.find((one) => one.key === key);
  if (!column) {
    const keys = columns.map((one) => one.key);
    throw unknownName('column', key, keys);
  }
  const { names = {} } = column;
  const { compare } = new Intl.Collator('en', { numeric: true });
  const sign = key === sort ? 1 : -1;
  const entries = rows.map((row) => {
    const value = row[key] ?? null;
    const shown: TableValue = Object.hasOwn(names, String(value)) ? names[String(value)] : value;
    return { row, shown, size: typeof shown === 'number' ? shown : leadingNumber(shown) };
  });
  entries.sort((a, b) => {
    if (a.shown === null || b.shown === null)
      return Number(a.shown === null) - Number(b.shown === null);
    const kinds = Number(Number.isNaN(a.size)) - Number(Number.isNaN(b.size));
    return sign * (kinds || a.size - b.size || compare(String(a.shown), String(b.shown)));
  });
  return entries.map(({ row }) => row);
}

/** Of an entry such as `−3.5 ± 0.2`. */
function leadingNumber(text: string | null): number {
  return Number.parseFloat(text?.replace('−', '-').replace(/,(?=\d{3})/g, '') ?? '');
}
