import { countsOf, type Measured } from '@octs/analysis';
import { groupBy, total } from '@octs/core';
import { countSeeds, mergeSeeds, type Seeds } from '@octs/experiment';
import { functionOf } from '../like-runs.ts';
import type { Study } from '../study.ts';
import { conditionsOf, type Tier, tierName } from './conditions.ts';

/** Solvers on one function, read after the same evaluations or time. Each has a finished run. */
export type Contest<T> = ReadonlyArray<Measured<T>>;

/** A solver's cells are pooled: its budgets that all reach the checkpoint, or its imported batches. */
export function contestsOf<T>(study: Study, all: ReadonlyArray<Measured<T>>): Array<Contest<T>> {
  const finished = all.filter(({ values }) => values.length > 0);
  return groupBy(finished, ({ cell }) => conditionsOf(study).keyOf(cell)).map((contest) =>
    groupBy(contest, ({ cell }) => study.solver(cell)).map(pooled),
  );
}

/** The contests that have every solver of any of them, each with its solvers in one order. */
export function completeContests<T>(
  study: Study,
  contests: ReadonlyArray<Contest<T>>,
): Array<Contest<T>> {
  const solvers = [...new Set(contests.flat().map(({ cell }) => study.solver(cell)))];
  const complete = contests.filter((contest) => contest.length === solvers.length);
  if (complete.length < contests.length) {
    study.notes.push(
      `Left out ${contests.length - complete.length} of ${contests.length} problems, on which some ` +
        'solver has no finished run. Choose fewer solvers to keep them.',
    );
  }
  const place = ({ cell }: Measured<T>): number => solvers.indexOf(study.solver(cell));
  return complete.map((contest) => contest.toSorted((a, b) => place(a) - place(b)));
}

/** One of our seeds counts once. Imported runs have only numbers, which mean nothing. */
function pooled<T>(parts: ReadonlyArray<Measured<T>>): Measured<T> {
  const [{ cell }] = parts;
  if (parts.length === 1) return parts[0];
  const runs = parts.flatMap(({ seeds, values }) =>
    seeds.map((seed, i) => ({ seed, value: values[i] })),
  );
  const kept = cell.spec.foreign
    ? runs.map(({ value }, i) => ({ seed: i + 1, value }))
    : groupBy(runs, ({ seed }) => seed).map(([first]) => first);
  const seeds: Seeds = cell.spec.foreign
    ? [[1, kept.length]]
    : mergeSeeds(parts.flatMap((part) => part.cell.seeds));
  const leftOut = total(parts.map((part) => countSeeds(part.cell.seeds) - part.planned));
  const planned = Math.max(kept.length, countSeeds(seeds) - leftOut);
  return {
    cell,
    cells: parts.map((part) => part.cell),
    planned,
    seeds: kept.map(({ seed }) => seed),
    values: kept.map(({ value }) => value),
    infeasible:
      parts[0].infeasible && parts.flatMap((part) => part.infeasible ?? []).slice(0, kept.length),
    failed: Math.min(countsOf(parts).failed, planned - kept.length),
  };
}

/** The contests that have at least two solvers. */
export function comparable<T>(study: Study, all: ReadonlyArray<Measured<T>>): Array<Contest<T>> {
  const contests = contestsOf(study, all);
  const shared = contests.filter((contest) => contest.length > 1);
  if (shared.length < contests.length) {
    const budgetsDiffer = groupBy(all, ({ cell }) => functionOf(cell)).some((own) =>
      own.some(({ cell }) => study.horizons.written(cell) !== study.horizons.written(own[0].cell)),
    );
    const remedy = budgetsDiffer ? ' A checkpoint (at) compares runs of different budgets.' : '';
    study.notes.push(
      `Left out ${contests.length - shared.length} of ${contests.length} combinations of problem and ` +
        `budget, where only one solver has a finished run.${remedy}`,
    );
  }
  return shared;
}

/** The contests, apart for each budget and stop rule. */
export function byTier<T>(
  study: Study,
  contests: ReadonlyArray<Contest<T>>,
): Array<{ tier: Tier; contests: Array<Contest<T>> }> {
  const tierOf = ([{ cell }]: Contest<T>): Tier => conditionsOf(study).tierOf(cell);
  return groupBy(contests, (contest) => tierName(tierOf(contest))).map((own) => ({
    tier: tierOf(own[0]),
    contests: own,
  }));
}

/** For each tier, the contests that have every solver. */
export function completeTiers<T>(
  study: Study,
  all: ReadonlyArray<Measured<T>>,
): Array<{ tier: Tier; contests: Array<Contest<T>> }> {
  return byTier(study, comparable(study, all))
    .map(({ tier, contests }) => ({ tier, contests: completeContests(study, contests) }))
    .filter(({ contests }) => contests.length > 0);
}
