import { type Measured, type Sample, TICK } from '@octs/analysis';
import { groupBy, meanOf, total } from '@octs/core';
import type { Study } from '../study.ts';
import { conditionsOf } from './conditions.ts';
import { nameSome } from './per-problem.ts';
import { areas } from './ranges.ts';
import { runningTimes, timeAllowed, timeUnit } from './targets.ts';

export const MEASURES = ['value', 'ert', 'aocc'] as const;

/** What solvers are compared by. */
export interface Measure {
  readonly name: (typeof MEASURES)[number];
  /** A number for each run. */
  readonly groups: readonly Measured<number>[];
  /** A group's mean, or its expected running time. */
  figure(group: Measured<number>): number;
  /** That figure, so that higher is better and equal means tie. */
  score(group: Measured<number>): number;
  sample(group: Measured<number>): Sample;
}

/** For an axis. */
export function runningTimeTitle(study: Study): string {
  return `Expected running time${timeUnit(study) === 'seconds' ? ' (seconds)' : ''}`;
}

export async function measureOf(study: Study): Promise<Measure> {
  const { measure: name = 'value' } = study.options;
  if (name === 'ert') return byRunningTime(study);
  const groups = name === 'aocc' ? (await areas(study)).groups : await study.bestValues();
  if (name === 'value') study.notes.push(...tiesAtOptimum(study, groups));
  const signOf = ({ cell }: Measured<number>): number =>
    name === 'value' && cell.spec.sense === 'min' ? -1 : 1;
  return {
    name,
    groups,
    figure: ({ values }) => meanOf(values),
    // Rounded, for equal means may be sums of different values.
    score: (group) => signOf(group) * Number(meanOf(group.values).toPrecision(13)),
    sample: (group) => sampleOf(group, (value) => signOf(group) * value),
  };
}

/** A run's number is its hitting time, or minus what it spent if it missed. */
async function byRunningTime(study: Study): Promise<Measure> {
  const timed = await runningTimes(study);
  const unequal = groupBy(timed, ({ cell }) => conditionsOf(study).keyOf(cell))
    .filter((alike) => new Set(alike.map(({ target }) => target)).size > 1)
    .map(([{ cell }]) => cell);
  if (unequal.length > 0) {
    study.notes.push(
      `The solvers have different targets on ${nameSome(study, unequal)}. Give one target to compare them.`,
    );
  }
  study.notes.push(
    `Solvers are compared by the ${timeUnit(study)} until the target. In a test, all runs that miss it tie for last.`,
  );
  const step = timeUnit(study) === 'seconds' ? TICK : 1;
  const figure = ({ values }: Measured<number>): number =>
    total(values.map(Math.abs)) / values.filter((value) => value > 0).length;
  return {
    name: 'ert',
    groups: timed.map((group) => ({
      ...group,
      values: group.values.map(({ hit, spent }) => (hit ? spent : -spent)),
    })),
    figure,
    score: (group) => -figure(group),
    sample: (group) =>
      sampleOf(group, (value) => (value > 0 ? -value : -timeAllowed(study, group.cell) - step)),
  };
}

function sampleOf(
  { cell, seeds, values }: Measured<number>,
  score: (value: number) => number,
): Sample {
  return { seeds, scores: values.map(score), sharesStarts: !cell.spec.foreign };
}

function tiesAtOptimum(study: Study, groups: readonly Measured<number>[]): string[] {
  const solved = groups.filter(
    ({ cell, values }) =>
      values.length > 0 && values.every((value) => value === cell.optimum?.value),
  );
  const tied = groupBy(
    solved.map(({ cell }) => cell),
    (cell) => conditionsOf(study).keyOf(cell),
  )
    .filter((cells) => new Set(cells.map((cell) => study.solver(cell))).size > 1)
    .flat();
  if (tied.length === 0) return [];
  return [
    `Several solvers always reach the optimum of ${nameSome(study, tied)}, and so tie. The measures ert and aocc compare their speed.`,
  ];
}
