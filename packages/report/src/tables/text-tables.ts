import { printable } from '@octs/core';
import stringWidth from 'string-width';
import type { Column, Table, TableValue } from './table.ts';

/**
 * A column as text for readers: numbers rounded, and control characters escaped. A text is made
 * whenever it is asked for, because those of a long table would take more memory than its rows.
 */
export interface TextColumn {
  readonly title: string;
  readonly align: 'left' | 'right';
  /** The number of its rows. */
  readonly length: number;
  text(row: number): string;
  isBold(row: number): boolean;
}

export function textColumns({ columns, rows }: Table): TextColumn[] {
  return columns
    .filter(({ dataOnly }) => !dataOnly)
    .map(({ key, title = key, align, digits = 6, blank, boldIf, names }) => ({
      title: printable(title),
      align: align ?? (rows.some((row) => typeof row[key] === 'number') ? 'right' : 'left'),
      length: rows.length,
      text: (row) => textOf(named(rows[row][key] ?? (blank ? '' : null), names), digits),
      isBold: (row) => boldIf !== undefined && rows[row][boldIf] === 1,
    }));
}

/** The headings, then each row, with every text padded to the width of its column on a screen. */
export function* paddedRows(columns: readonly TextColumn[]): Generator<string[]> {
  const widths = columns.map((column) =>
    Math.max(stringWidth(column.title), greatest(column, stringWidth)),
  );
  const padded = (textIn: (column: TextColumn) => string): string[] =>
    columns.map((column, at) => {
      const text = textIn(column);
      const gap = ' '.repeat(widths[at] - stringWidth(text));
      return column.align === 'left' ? text + gap : gap + text;
    });
  yield padded(({ title }) => title);
  for (let row = 0; row < (columns[0]?.length ?? 0); row++) yield padded(({ text }) => text(row));
}

function greatest({ length, text }: TextColumn, measure: (text: string) => number): number {
  let most = 0;
  for (let row = 0; row < length; row++) most = Math.max(most, measure(text(row)));
  return most;
}

/** The column in a markup language. */
export function escapeColumn(
  column: TextColumn,
  escaped: (text: string) => string,
  inBold: (text: string) => string = (text) => text,
): TextColumn {
  const text = (row: number): string =>
    column.isBold(row) ? inBold(escaped(column.text(row))) : escaped(column.text(row));
  return { ...column, title: escaped(column.title), text };
}

function named(value: TableValue, names: Column['names'] = {}): TableValue {
  return typeof value === 'string' && Object.hasOwn(names, value) ? names[value] : value;
}

function textOf(value: TableValue, digits: number): string {
  if (value === null) return '-';
  if (typeof value === 'string') return printable(value);
  if (Number.isInteger(value)) return String(value);
  // The whole part is never rounded away.
  const whole = Math.abs(value) >= 10 ** digits;
  return String(whole ? Math.round(value) : Number(value.toPrecision(digits)));
}

const DECIMAL = /^-?\d+(\.\d+)?$/;

export function* terminalLines(table: Table): Generator<string> {
  const columns = textColumns(table).map((column) =>
    alignPoints(escapeColumn(column, String, (text) => `*${text}`)),
  );
  for (const row of paddedRows(columns)) yield `${row.join('  ').trimEnd()}\n`;
}

/** Pads the numbers of a right-aligned column, so that their decimal points line up. */
function alignPoints(column: TextColumn): TextColumn {
  if (column.align === 'left') return column;
  const fractionOf = (text: string): number => DECIMAL.exec(text)?.[1]?.length ?? 0;
  const longest = greatest(column, fractionOf);
  const text = (row: number): string => {
    const number = column.text(row);
    return number + ' '.repeat(longest - fractionOf(number));
  };
  return longest > 0 ? { ...column, text } : column;
}

/** A pipe table, as GitHub and Pandoc read it. */
export function* markdownLines(table: Table): Generator<string> {
  const columns = textColumns(table).map((column) =>
    escapeColumn(column, escapeMarkdown, (text) => `**${text}**`),
  );
  const lineOf = (row: readonly string[]): string => `| ${row.join(' | ')} |\n`;
  const rows = paddedRows(columns);
  const headings: string[] = rows.next().value;
  yield lineOf(headings);
  yield lineOf(
    columns.map(({ align }, index) => {
      const dashes = '-'.repeat(Math.max(1, stringWidth(headings[index]) - 1));
      return align === 'left' ? `:${dashes}` : `${dashes}:`;
    }),
  );
  for (const row of rows) yield lineOf(row);
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$^@]/g, '\\$&');
}
