import { setImmediate } from 'node:timers/promises';
import type { Measured, PairResult } from '@octs/analysis';
import {
  comparePair,
  holm,
  leastP,
  parseName,
  runsNeeded,
  SIGNIFICANCE,
  withSpecs,
} from '@octs/analysis';
import { atOption, counted, formatCount, formatSpec, InputError, quote, total } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import type { Study } from '../study.ts';
import type { Contest } from './contests.ts';
import type { Measure } from './measures.ts';

const MOST_PAIRS = 200_000;

export interface PairTest extends PairResult {
  readonly a: Measured<number>;
  readonly b: Measured<number>;
  /** p after Holm's correction over the tests of its contest. */
  readonly holm: number;
  /** The one that is significantly better. */
  readonly winner?: Measured<number>;
}

/** The name in tables of the solver that the option `against` means. */
export function chosenSolver(study: Study): string | undefined {
  const { against } = study.options;
  if (against === undefined) return undefined;
  const solver = findSolver(study, against);
  study.state('against', () => [
    `Pairwise tests are only of ${study.mentionSolver(solver)} against each other solver.`,
  ]);
  return solver;
}

function findSolver(study: Study, against: string): string {
  const { cells } = study.whole;
  const namesOf = (some: readonly PlannedCell[]): string[] => [
    ...new Set(some.map((cell) => study.solver(cell))),
  ];
  if (namesOf(cells).includes(against)) return against;
  const named = cells.find((cell) => study.names.of('solver', cell).text === against);
  if (named) return study.solver(named);
  return atOption('against', () => {
    const spec = parseName(against);
    const family = cells.filter((cell) => study.names.of('solver', cell).base === against);
    const matched = family.length > 0 ? family : withSpecs(cells, 'solver', [spec]);
    const plain = matched.filter(({ solver }) => formatSpec(solver) === formatSpec(spec));
    const names = namesOf(plain.length > 0 ? plain : matched);
    if (names.length === 1) return names[0];
    const shown = [
      ...new Set((plain.length > 0 ? plain : matched).map((cell) => study.mention('solver', cell))),
    ];
    throw new InputError(
      `${quote(against)} fits ${names.length} solvers. Choose from: ${shown.slice(0, 20).join('; ')}.`,
    );
  });
}

/** For each contest, the tests of all its pairs, or of `against` with each other solver. */
export async function testPairs(
  study: Study,
  contests: ReadonlyArray<Contest<number>>,
  measure: Measure,
  against: string | undefined,
): Promise<PairTest[][]> {
  const count = total(contests.map(({ length: k }) => (against ? k - 1 : (k * (k - 1)) / 2)));
  if (count > MOST_PAIRS) {
    throw new InputError(
      `these runs make ${formatCount(count)} pairs. Choose fewer solvers or problems.`,
    );
  }
  const all: PairTest[][] = [];
  for (const contest of contests) {
    const entries = contest.map((group) => ({ group, sample: measure.sample(group) }));
    const pairs = entries.flatMap((a, i) => {
      if (against === undefined) return entries.slice(i + 1).map((b) => [a, b]);
      return study.solver(a.group.cell) === against
        ? entries.toSpliced(i, 1).map((b) => [a, b])
        : [];
    });
    const results = [];
    for (const [a, b] of pairs) {
      results.push({ a: a.group, b: b.group, ...comparePair(a.sample, b.sample) });
      // The tests may take many seconds, in which a server must go on answering.
      await setImmediate();
    }
    for (const { test } of results) study.tests.add(test);
    if (results.length > 1) study.tests.add('holm');
    const adjusted = holm(results.map(({ p }) => p));
    const tests = results.map((result, at): PairTest => {
      const decided = adjusted[at] <= SIGNIFICANCE && result.effect !== 0.5;
      const winner = result.effect > 0.5 ? result.a : result.b;
      return { ...result, holm: adjusted[at], ...(decided && { winner }) };
    });
    all.push(tests);
  }
  const untested = contests.filter(
    (contest, at) => contest.length > 1 && all[at].length === 0,
  ).length;
  if (against !== undefined && untested > 0) {
    study.notes.push(
      `${study.mentionSolver(against)} has no finished run on ${counted(untested, 'problem')}, so nothing is tested there.`,
    );
  }
  study.notes.push(...powerless(all, against));
  return all;
}

/** Tells of contests that have too few runs for any test to pass. */
function powerless(all: readonly PairTest[][], against: string | undefined): string[] {
  const tested = all.filter((tests) => tests.length > 0);
  const weak = tested.filter((tests) =>
    tests.every((one) => tests.length * leastP(one) > SIGNIFICANCE),
  );
  if (weak.length === 0) return [];
  const largest = weak.reduce((a, b) => (b.length > a.length ? b : a));
  const test = largest.some((one) => one.test === 'signed-rank') ? 'signed-rank' : 'rank-sum';
  const runs = largest.reduce((most, one) => Math.max(most, Math.min(...one.runs)), 0);
  const rivals = new Set(largest.map(({ b }) => b)).size;
  const where =
    weak.length < tested.length ? ` on ${weak.length} of ${tested.length} problems` : '';
  const fewer =
    against === undefined && rivals < largest.length
      ? ` Testing one solver against the others needs ${runsNeeded(test, rivals)}.`
      : '';
  return [
    `No difference can be significant${where}, however large: ${counted(runs, 'seed')} ${runs === 1 ? 'is' : 'are'} too few for ` +
      `${counted(largest.length, 'test')} a problem. That needs at least ${runsNeeded(test, largest.length)} seeds.${fewer}`,
  ];
}
