import type { CellRuns } from '@octs/experiment';
import type { Collection, Document, Filter } from 'mongodb';
import { checkFormat } from '../checks.ts';
import { RUN_ORDER } from './scan.ts';

/** A shorter range of seeds is listed as fast as it is counted. */
const LEAST_COUNTED = 5000;
/** A block with a gap must be listed after all, so this bounds what one gap costs. */
const BLOCK = 50_000;

/** What counting tells of a cell's runs. Those in neither list have no record. */
export interface Counted {
  readonly stored: Array<[number, number]>;
  /** These may have one. */
  readonly unknown: Array<[number, number]>;
}

/** Counts the records in long ranges of seeds, which takes a quarter of the time of listing them. */
export async function countStored<Stored extends Document>(
  collection: Collection<Stored>,
  location: string,
  { cell, seeds }: CellRuns,
): Promise<Counted> {
  const counted: Counted = { stored: [], unknown: [] };
  const within = ($gte: number, $lte: number): Filter<Stored> =>
    ({ cell, seed: { $gte, $lte } }) as Document as Filter<Stored>;
  const options = { sort: RUN_ORDER, projection: { _id: 0, seed: 1, format: 1 } };
  for (const [first, last] of seeds) {
    let from = first;
    while (last - from + 1 >= LEAST_COUNTED) {
      const next = await collection.findOne(within(from, last), options);
      if (!next) {
        from = last + 1;
        break;
      }
      checkFormat(location, 'a record', next.format);
      const to = Math.min(last, next.seed + BLOCK - 1);
      const count = await collection.countDocuments(within(next.seed, to));
      counted[count === to - next.seed + 1 ? 'stored' : 'unknown'].push([next.seed, to]);
      from = to + 1;
    }
    if (from <= last) counted.unknown.push([from, last]);
  }
  return counted;
}
