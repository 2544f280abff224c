/** `null` is a value that does not exist, such as the mean of no runs. */
export type TableValue = string | number | null;

export interface Column {
  /** Its name in a row, in JSON and in CSV. */
  readonly key: string;
  /** Its heading for readers. By default, the key. */
  readonly title?: string;
  /** By default, right for a column with numbers in it. */
  readonly align?: 'left' | 'right';
  /** The significant digits that readers see of a fraction. By default, 6. */
  readonly digits?: number;
  /** Only in JSON and CSV, whose columns should not depend on what the rows hold. */
  readonly dataOnly?: boolean;
  /** Readers see nothing for `null`, in place of a dash. */
  readonly blank?: boolean;
  /** The key of another column. Where that holds 1, readers see this one in bold. */
  readonly boldIf?: string;
  /** Readers see a rule above each row in which its value changes. */
  readonly divides?: boolean;
  /** The names that readers see in place of some of its values, which are specs. */
  readonly names?: Readonly<Record<string, string>>;
}

/** What a table says, apart from how it looks. */
export interface Table {
  readonly columns: readonly Column[];
  readonly rows: ReadonlyArray<Readonly<Record<string, TableValue>>>;
}

export const TABLE_FORMATS = ['table', 'json', 'csv', 'md', 'tex'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

const MOST_LISTED = 4;

/** One table value for those of several pooled cells: `20 | 30`. */
export function listed(all: readonly TableValue[]): TableValue {
  if (all.length === 1) return all[0];
  const values = [...new Set(all)];
  if (values.length === 1) return values[0];
  if (values.every((value) => typeof value === 'number')) {
    values.sort((a, b) => a - b);
    if (values.length > MOST_LISTED) {
      return `${values.length} values from ${values[0]} to ${values.at(-1)}`;
    }
  }
  if (values.length <= MOST_LISTED) return values.join(' | ');
  return `${values.slice(0, MOST_LISTED - 1).join(' | ')} | ${values.length - MOST_LISTED + 1} more`;
}

/** The rows with a value for each column, in the columns' order. */
export function wholeRows({ columns, rows }: Table): Table['rows'] {
  const isWhole = (keys: string[]): boolean =>
    keys.length === columns.length && keys.every((key, i) => key === columns[i].key);
  return rows.map((row) =>
    isWhole(Object.keys(row))
      ? row
      : Object.fromEntries(columns.map(({ key }) => [key, row[key] ?? null])),
  );
}
