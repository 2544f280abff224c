import { total } from '@octs/core';
import { SIGNIFICANCE } from '../inference/p-values.ts';
import { rankSumTest } from '../inference/rank-sum-test.ts';
import { midRanks } from '../inference/ranks.ts';
import { signedRankTest } from '../inference/signed-rank-test.ts';

/** One solver's finished runs on one problem. A higher score is better. */
export interface Sample {
  readonly seeds: readonly number[];
  readonly scores: readonly number[];
  /** False for imported runs. Our seeds give every solver the same start, so runs can be paired. */
  readonly sharesStarts: boolean;
}

export interface PairResult {
  readonly test: 'signed-rank' | 'rank-sum';
  /** The runs of each that the test used. */
  readonly runs: readonly [number, number];
  /** Two-sided. */
  readonly p: number;
  /** Vargha and Delaney's A: the chance that a run of `a` beats one of `b`, with a tie as ½. */
  readonly effect: number;
}

/** Runs are paired by seed, unless that would drop over half of the smaller sample. */
export function comparePair(a: Sample, b: Sample): PairResult {
  const differences = pairedDifferences(a, b);
  const [m, n] = [a.scores.length, b.scores.length];
  const ranks = midRanks(a.scores.concat(b.scores));
  const effect = (total(ranks.slice(0, m)) - (m * (m + 1)) / 2) / (m * n);
  if (a.sharesStarts && b.sharesStarts && 2 * differences.length >= Math.min(m, n)) {
    const { p } = signedRankTest(differences, 'two-sided');
    return { test: 'signed-rank', runs: [differences.length, differences.length], p, effect };
  }
  return {
    test: 'rank-sum',
    runs: [m, n],
    p: rankSumTest(a.scores, b.scores, 'two-sided').p,
    effect,
  };
}

function pairedDifferences(a: Sample, b: Sample): number[] {
  if (a.seeds.length === b.seeds.length && a.seeds.every((seed, i) => seed === b.seeds[i]))
    return a.scores.map((score, i) => score - b.scores[i]);
  const ofB = new Map(b.seeds.map((seed, i) => [seed, b.scores[i]]));
  return a.seeds.flatMap((seed, i) => {
    const rival = ofB.get(seed);
    return rival === undefined ? [] : [a.scores[i] - rival];
  });
}

/** The lowest two-sided p that a test of so many runs can give. */
export function leastP({ test, runs: [m, n] }: Pick<PairResult, 'test' | 'runs'>): number {
  if (test === 'signed-rank') return Math.min(1, 2 ** (1 - m));
  let p = 2;
  for (let i = 1; i <= m; i++) p *= i / (n + i);
  return Math.min(1, p);
}

/** The fewest runs of each solver with which one of `tests` tests can pass Holm's correction. */
export function runsNeeded(test: PairResult['test'], tests: number): number {
  let runs = 1;
  while (tests * leastP({ test, runs: [runs, runs] }) > SIGNIFICANCE) runs++;
  return runs;
}

/** `wins[a][b]` counts the problems on which a's score is above b's. */
export function winMatrix(scores: ReadonlyArray<readonly number[]>): number[][] {
  const solvers = [...scores[0].keys()];
  return solvers.map((a) => solvers.map((b) => scores.filter((row) => row[a] > row[b]).length));
}
