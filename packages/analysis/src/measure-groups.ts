import { total } from '@octs/core';
import type { PlannedCell, RunKey } from '@octs/experiment';
import type { Group, Grouping } from './group-runs.ts';

/** A group with one measure of each finished run. */
export interface Measured<T> extends Group {
  /** Its first cell, which is its only one unless runs are pooled. */
  readonly cell: PlannedCell;
  /** The seed of each entry of `values`. Within a cell they are in rising order. */
  seeds: number[];
  values: T[];
  failed: number;
  /** Without the runs that were left out. */
  planned: number;
  /** The values of its runs that are infeasible where they are read, if any group has one. */
  infeasible?: number[];
  /** How many of its runs ended before that, by reason. */
  early?: Map<string, number>;
}

/** What a measure gives for a run that is to count as if it had never been planned. */
export const LEFT_OUT: unique symbol = Symbol('left out');

type Pages<Row> = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

/**
 * The one pass from stored runs to groups of numbers. It keeps each run's measure, and not the run.
 * Failures are read last, so that a run which finishes meanwhile is not counted twice.
 */
export async function measureGroups<Run extends RunKey, T>(
  { groups, indexOf }: Grouping,
  runs: Pages<Run>,
  failures: Pages<RunKey>,
  measure: (run: Run) => T | typeof LEFT_OUT,
): Promise<Measured<T>[]> {
  const all = groups.map(({ cells, seed, planned }): Measured<T> => {
    return { cells, seed, planned, cell: cells[0], seeds: [], values: [], failed: 0 };
  });
  for await (const page of runs) {
    for (const run of page) {
      const group = all[indexOf(run)];
      const value = measure(run);
      if (value === LEFT_OUT) {
        group.planned--;
      } else if (group.values.length === 0) {
        // The first push would make room for 17, in each of perhaps 100,000 groups of one run.
        group.seeds = [run.seed];
        group.values = [value];
      } else {
        group.seeds.push(run.seed);
        group.values.push(value);
      }
    }
  }
  for await (const page of failures) for (const failure of page) all[indexOf(failure)].failed++;
  return all;
}

/** How many runs of these groups finished, failed, or have not ended. */
export function countsOf(
  all: ReadonlyArray<Measured<unknown>>,
): Record<'runs' | 'failed' | 'unfinished', number> & { infeasible?: number | null } {
  const runs = total(all.map(({ values }) => values.length));
  const failed = total(all.map((group) => group.failed));
  const unfinished = total(all.map(({ planned }) => planned)) - runs - failed;
  if (!all[0]?.infeasible) return { runs, failed, unfinished };
  const infeasible = total(all.map((group) => group.infeasible?.length ?? 0));
  // A problem that states no penalties may still have some, so 0 would claim too much.
  const isStated = all.some(({ cells }) =>
    cells.some(({ penaltyFrom }) => typeof penaltyFrom === 'number'),
  );
  return { runs, failed, unfinished, infeasible: isStated ? infeasible : null };
}
