import { formatSpec, groupBy } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { countSeeds } from '@octs/experiment';
import { Names } from '@octs/report';
import { findExperiment, readPlan, type Store, withoutFailed } from '@octs/store';
import { type FailureGroup, summariseFailures } from './failures.ts';
import { listedName } from './run-row.ts';

const MOST_MAP_ROWS = 100;
const MOST_MAP_COLUMNS = 30;

/** What an experiment holds. */
export interface ExperimentContents {
  /** As the text of a grid file. It is empty for runs that were imported without one. */
  readonly grid: string;
  readonly solvers: readonly string[];
  readonly problems: readonly string[];
  /** For each of those specs, the user's label or title, or else the spec again. */
  readonly names: Readonly<Record<'solvers' | 'problems', readonly string[]>>;
  readonly dims: readonly number[];
  /** Runs by problem and then by solver, for the first 100 problems and 30 solvers. */
  readonly map: ReadonlyArray<ReadonlyArray<Record<'total' | 'done' | 'failed', number> | null>>;
  readonly failures: readonly FailureGroup[];
}

/** The counts of its status spare it the search for runs that cannot be there. */
export async function contentsOf(
  store: Store,
  status: { readonly name: string } & Record<'total' | 'done' | 'failed', number>,
): Promise<ExperimentContents> {
  const { grid, plan } = await findExperiment(store, status.name);
  const { cells } = await readPlan(store, plan);
  const missing = status.done === status.total ? [] : await store.missing(cells);
  const { pending } = await withoutFailed(store, missing);
  const labels = (role: 'solver' | 'problem'): string[] => [
    ...new Set(cells.map((cell) => formatSpec(cell[role]))),
  ];
  const [solvers, problems] = [labels('solver'), labels('problem')];
  const known = new Names(cells);
  const namesOf = (role: 'solver' | 'problem'): string[] =>
    groupBy(cells, (cell) => formatSpec(cell[role])).map(([cell]) => listedName(known, role, cell));
  const names = { solvers: namesOf('solver'), problems: namesOf('problem') };

  const [all, unrecorded, open] = [cells, missing, pending].map(runsByLabels);
  const map = problems.slice(0, MOST_MAP_ROWS).map((problem) =>
    solvers.slice(0, MOST_MAP_COLUMNS).map((solver) => {
      const [total, left = 0, waiting = 0] = [all, unrecorded, open].map((runs) =>
        runs.get(`${problem}\n${solver}`),
      );
      return total ? { total, done: total - left, failed: left - waiting } : null;
    }),
  );
  const failures = status.failed > 0 ? (await summariseFailures(store, cells)).groups : [];
  const dims = [...new Set(cells.map(({ spec }) => spec.dim))].sort((a, b) => a - b);
  return { grid, solvers, problems, names, dims, map, failures };
}

function runsByLabels(cells: readonly PlannedCell[]): Map<string, number> {
  const runs = new Map<string, number>();
  for (const { problem, solver, seeds } of cells) {
    const key = `${formatSpec(problem)}\n${formatSpec(solver)}`;
    runs.set(key, (runs.get(key) ?? 0) + countSeeds(seeds));
  }
  return runs;
}
