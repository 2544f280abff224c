import { type CellRuns, countRuns, mergeSeeds, subtractRuns } from '@octs/experiment';
import type { Store } from './store.ts';

/** Gathers the stored runs of a selection as ranges, to tell which are missing. */
export class StoredSeeds {
  private readonly cells = new Map<string, Array<[number, number]>>();

  /** A seed, or those from it to `end`, in any order. Rising ones take the least memory. */
  add(cell: string, seed: number, end: number = seed): void {
    const ranges = this.cells.get(cell);
    const last = ranges?.at(-1);
    if (last?.[1] === seed - 1) last[1] = end;
    else if (ranges) ranges.push([seed, end]);
    else this.cells.set(cell, [[seed, end]]);
  }

  missingFrom<Runs extends CellRuns>(selection: readonly Runs[]): Runs[] {
    const stored = [...this.cells].map(([cell, seeds]) => ({ cell, seeds: mergeSeeds(seeds) }));
    return subtractRuns(selection, stored);
  }
}

export interface Pending<Runs> {
  /** The runs with neither a record nor a failure. */
  readonly pending: Runs[];
  readonly failed: number;
}

/** Splits the runs that have no record into pending and failed ones. */
export async function withoutFailed<Runs extends CellRuns>(
  store: Store,
  missing: readonly Runs[],
): Promise<Pending<Runs>> {
  const failed = new StoredSeeds();
  for await (const page of store.failures(missing)) {
    for (const { cell, seed } of page) failed.add(cell, seed);
  }
  const pending = failed.missingFrom(missing);
  return { pending, failed: countRuns(missing) - countRuns(pending) };
}
