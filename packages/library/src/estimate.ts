import { groupBy, NO_BUDGET, OctsError, total } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { countRuns, countSeeds, RunTimes, subtractRuns } from '@octs/experiment';
import type { Submission } from '@octs/farm';
import { timeTrial } from '@octs/runner';
import { learnTimes, readPlan, type Store } from '@octs/store';
import type { GridSize } from './farm.ts';
import type { Session } from './session.ts';

/** Each piece of code is timed once. Up to this many trials, its settings and dimensions are too. */
const MOST_TRIALS = 12;

/** A much shorter run mostly times its program's start. */
const MOST_SCALING = 10;

interface EstimateOptions {
  readonly threads: number;
  readonly timeCode?: boolean;
  /** Opens the store that the runs would go to. */
  store(): Promise<Store>;
}

/** The size of a grid, and its time by what the store and any trials tell. It stores nothing. */
export async function estimate(
  session: Session,
  { name, plan: { cells }, files }: Submission,
  { threads, timeCode, store }: EstimateOptions,
): Promise<GridSize> {
  const times = new RunTimes();
  const missing = await store()
    .then((opened) => consult(opened, name, cells, times))
    .catch((error) => {
      if (!(error instanceof OctsError)) throw error;
      session.warn(`Stored runs are not counted. ${session.describe(error)}`);
    });
  const left = missing ?? cells;
  const untimed = (): PlannedCell[] => left.filter((cell) => times.isUntimed(cell));
  for (const cell of timeCode ? trialsFor(untimed(), times) : []) {
    times.learn([cell], [await timeTrial(cell, files, session.until())]);
  }
  // No number of threads shortens the longest run.
  const secondsOf = (some: readonly PlannedCell[]): number =>
    some.reduce((longest, cell) => Math.max(longest, times.of(cell)), times.total(some) / threads);
  return {
    name,
    cells: cells.length,
    total: countRuns(cells),
    stored: missing ? countRuns(cells) - countRuns(missing) : undefined,
    evaluations: cells.some(({ spec }) => spec.budget === NO_BUDGET)
      ? NO_BUDGET
      : total(cells.map(({ spec, seeds }) => spec.budget * countSeeds(seeds))),
    seconds: secondsOf(cells),
    secondsLeft: secondsOf(left),
    untimed: countRuns(untimed()),
    threads,
  };
}

/** Gives the missing runs. The experiment's earlier grid teaches too, as when its budget was lower. */
async function consult(
  store: Store,
  name: string,
  cells: readonly PlannedCell[],
  times: RunTimes,
): Promise<PlannedCell[]> {
  const missing = await store.missing(cells);
  await learnTimes(store, times, cells, missing);
  const previous = await store.experiment(name);
  if (previous) {
    const budgets = cells.map(({ spec }) => spec.budget).filter((budget) => budget !== NO_BUDGET);
    const longest = budgets.reduce((most, budget) => Math.max(most, budget), 0);
    const earlier = subtractRuns((await readPlan(store, previous.plan)).cells, cells).filter(
      ({ spec }) => spec.budget * MOST_SCALING >= longest,
    );
    await learnTimes(store, times, earlier, await store.missing(earlier));
  }
  return missing;
}

/** Large dimensions matter most, and the cheapest partner shows the code's own time best. */
function trialsFor(untimed: readonly PlannedCell[], times: RunTimes): PlannedCell[] {
  const cells = untimed.toSorted(
    (a, b) => b.spec.dim - a.spec.dim || a.cost / a.spec.budget - b.cost / b.spec.budget,
  );
  const firsts = (groups: PlannedCell[][]): PlannedCell[] => groups.map(([first]) => first);
  const needed = firsts(times.byCode(cells));
  const settings = times.byCode(cells, 'setting');
  const sizes = settings.flatMap((same) => groupBy(same, ({ spec }) => spec.dim));
  const all = new Set([...needed, ...firsts(settings), ...firsts(sizes)]);
  return [...all].slice(0, Math.max(needed.length, MOST_TRIALS));
}
