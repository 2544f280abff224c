import { stringify } from 'csv-stringify/sync';

/** Text that needs neither quotes nor a guard against formulas. */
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
    if (!known.has(value)) known.set(value, escapedField(value));
    return known.get(value) as string;
  };
  return rows.map((row) => `${row.map(fieldOf).join()}\n`).join('');
}

/** It is right for any value, but too slow for the millions of numbers behind a report's figures. */
export function escapedField(value: unknown): string {
  return stringify([[value]], {
    eof: false,
    escape_formulas: true,
    // Some spreadsheets also start a cell or a row at these, unless they are in quotes.
    quoted_match: /[;\t\r]/,
    cast: { boolean: String },
  });
}
