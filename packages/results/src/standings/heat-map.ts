import { countsOf, type Measured, meanRanksOf } from '@octs/analysis';
import { groupBy, type Sense } from '@octs/core';
import { conditionsOf, tierName } from '../measures/conditions.ts';
import { contestsOf } from '../measures/contests.ts';
import type { Measure } from '../measures/measures.ts';
import type { Study } from '../study.ts';

/** One problem at one dimension, with an entry for each solver that has runs on it. */
export interface HeatMapRow {
  readonly problem: string;
  readonly name: string;
  readonly dim: number;
  /** As in `Verdict`. */
  readonly conditions: string;
  readonly sense: Sense;
  /** In the order of `solvers`. */
  readonly entries: ReadonlyArray<HeatMapEntry | null>;
}

interface HeatMapEntry {
  /** Several, if budgets that all reach the checkpoint are pooled. */
  readonly cells: readonly string[];
  /** The mean, the expected running time or the mean AOCC. `null` with no run, or no success. */
  readonly value: number | null;
  /** Among the row's solvers that have a finished run. 1 is best. */
  readonly rank: number | null;
  readonly runs: number;
  readonly failed: number;
  readonly unfinished: number;
  readonly infeasible: number;
}

/** The groups of each row. */
export function heatMapGroups(study: Study, { groups }: Measure): Measured<number>[][] {
  const rows = groupBy(groups, ({ cell }) => conditionsOf(study).keyOf(cell));
  return groupBy(rows, ([{ cell }]) => study.problem(cell)).flat();
}

export function heatMapRow(
  study: Study,
  measure: Measure,
  groups: readonly Measured<number>[],
  solvers: readonly string[],
): HeatMapRow {
  const [finished = []] = contestsOf(study, groups);
  const ranks = meanRanksOf([finished.map(measure.score)]);
  const entries = solvers.map((solver): HeatMapEntry | null => {
    const isOwn = ({ cell }: Measured<number>): boolean => study.solver(cell) === solver;
    const [own, at] = [groups.filter(isOwn), finished.findIndex(isOwn)];
    if (own.length === 0) return null;
    const { infeasible, ...counts } = countsOf(at < 0 ? own : [finished[at]]);
    const value = at < 0 ? Number.NaN : measure.figure(finished[at]);
    return {
      cells: own.map(({ cell }) => cell.cell),
      value: Number.isFinite(value) ? value : null,
      rank: ranks[at] ?? null,
      ...counts,
      infeasible: infeasible ?? 0,
    };
  });
  const [{ cell }] = groups;
  return {
    problem: study.problem(cell),
    name: study.mention('problem', cell),
    dim: cell.spec.dim,
    conditions: tierName(conditionsOf(study).tierOf(cell)),
    sense: cell.spec.sense,
    entries,
  };
}
