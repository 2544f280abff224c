import { stringify } from 'csv-stringify/sync';

export const CSV_OPTIONS = {
  escape_formulas: true,
  // Some spreadsheets also start a cell or a row at these, unless they are in quotes.
  quoted_match: /[;\t\r]/,
  cast: { boolean: String },
};

/** Such text and numbers need no escaping. The library is too slow for millions of them. */
const PLAIN = /^\w[\w .:+/-]*$/;

/**
 * A line of CSV for each row. Text that a spreadsheet would run as a formula gets a `'` in front;
 * numbers, negative ones too, stay as they are.
 */
export function csvLines(rows: readonly unknown[][]): string {
  const known = new Map<unknown, string>();
  const fieldOf = (value: unknown): string => {
    if (typeof value === 'number' || (typeof value === 'string' && PLAIN.test(value))) {
      return `${value}`;
    }
    if (!known.has(value)) known.set(value, stringify([[value]], { ...CSV_OPTIONS, eof: false }));
    return known.get(value) as string;
  };
  return rows.map((row) => `${row.map(fieldOf).join()}\n`).join('');
}
