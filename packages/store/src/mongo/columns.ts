import type { RunKey } from '@octs/experiment';
import type { Collection, Document } from 'mongodb';
import { RUN_ORDER } from './scan.ts';

/** How the server sends runs: in groups that agree in all but some fields. */
export interface Shape {
  /** An expression for the document that a group's runs share. */
  readonly shared: Document;
  /** The fields that come as columns, `seed` among them. */
  readonly varying: readonly string[];
}

/** Only some records have these. Their columns hold null for the others. */
const OPTIONAL = ['times'];

/** Some runs, with an array for each varying field. */
interface Columns extends Document {
  /** What they share. */
  readonly _id: Document;
  readonly seed: number[];
}

/** Only the cell, the format and these fields. */
export function shapeOf(fields: readonly string[]): Shape {
  return { shared: { cell: '$cell', format: '$format' }, varying: ['seed', ...fields] };
}

/** Whole documents, with their keys in order. Those that vary or are `dropped` are shared as null. */
export function wholeShape(varying: readonly string[], dropped: readonly string[]): Shape {
  const blanks = Object.fromEntries([...varying, ...dropped].map((name) => [name, null]));
  return { shared: { $mergeObjects: ['$$ROOT', { $literal: blanks }] }, varying };
}

/**
 * The first `$limit` runs that match, as columns, which the driver decodes ten times faster than
 * documents. The server refuses a group of more than 16 MB.
 */
export function findColumns<Stored extends Document>(
  collection: Collection<Stored>,
  { shared, varying }: Shape,
  $match: Document,
  $limit: number,
): Promise<Columns[]> {
  const read = (name: string): unknown =>
    OPTIONAL.includes(name) ? { $ifNull: [`$${name}`, null] } : `$${name}`;
  const columns = Object.fromEntries(varying.map((name) => [name, { $push: read(name) }]));
  const pipeline = [
    { $match },
    { $sort: RUN_ORDER },
    { $limit },
    { $group: { _id: shared, ...columns } },
  ];
  const options = { allowDiskUse: false, batchSize: $limit + 1 };
  return collection.aggregate<Columns>(pipeline, options).toArray();
}

/** The server leaves an absent field out of its column, which shifts the values after it. */
export function isAligned(group: Columns, { varying }: Shape): boolean {
  return varying.every((name) => group[name].length === group.seed.length);
}

/** A row for each run, each cell's by rising seed. `toRow` turns what a group shares. */
export function rowsOf<Row extends RunKey>(
  groups: readonly Columns[],
  { varying }: Shape,
  toRow: (shared: Document) => Row,
): Row[] {
  const rows: Row[] = [];
  for (const group of groups) {
    const columns = varying.map((name) => group[name]);
    const shared: Document = toRow(group._id);
    for (const name of varying) shared[name] = null;
    for (let at = 0; at < group.seed.length; at++) {
      const row = { ...shared };
      for (let i = 0; i < varying.length; i++) row[varying[i]] = columns[i][at];
      rows.push(row as Row);
    }
  }
  return groups.length > 1 ? rows.sort((a, b) => a.seed - b.seed) : rows;
}
