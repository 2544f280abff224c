import { RecentMap, total } from '@octs/core';
import { incompleteBeta, normalCdf } from '../inference/distributions.ts';
import { SIGNIFICANCE } from '../inference/p-values.ts';
import { midRanks } from '../inference/ranks.ts';
import { shuffledRanks } from '../inference/shuffled-ranks.ts';

/** With more ranks than this, the approximations keep their level. */
const MOST_SHUFFLED = 1000;

const quantiles = new RecentMap<number>(100);

export interface Ranking {
  /** For each solver. The best on a problem has rank 1, and ties share theirs. */
  readonly meanRanks: number[];
  /** Nemenyi's, at the 5% level: mean ranks that lie closer are not told apart. */
  readonly criticalDifference: number;
  /** Whether a permutation test has made it wider than Nemenyi's. */
  readonly widened?: boolean;
  /** Friedman's test that all are alike, in Iman and Davenport's form. One problem gives none. */
  readonly p: number | null;
}

type Scores = ReadonlyArray<readonly number[]>;

/** `scores[problem][solver]`, where higher is better. */
export function meanRanksOf(scores: Scores): number[] {
  const ranks = scores.map(ranksOf);
  return scores[0].map((_, solver) => total(ranks.map((row) => row[solver])) / scores.length);
}

/**
 * Follows Demšar (JMLR 7, 2006). Over few problems his approximations find equal solvers different
 * up to 20% of the time, so there a difference counts only if a permutation test finds it too.
 */
export function rankSolvers(scores: Scores): Ranking {
  const [n, k] = [scores.length, scores[0].length];
  const [ranks, meanRanks] = [scores.map(ranksOf), meanRanksOf(scores)];
  const p = n > 1 ? friedman(ranks, meanRanks) : null;
  const quantile = quantiles.recall(String(k), () => rangeQuantile(1 - SIGNIFICANCE, k));
  const nemenyi = quantile * Math.sqrt((k * (k + 1)) / (12 * n));
  if (p === null || n * k > MOST_SHUFFLED) return { meanRanks, criticalDifference: nemenyi, p };

  const { squares, ranges } = shuffledRanks(ranks);
  // Three standard errors more, so that the noise of the shuffles overrules nothing.
  const tooOften =
    SIGNIFICANCE + 3 * Math.sqrt((SIGNIFICANCE * (1 - SIGNIFICANCE)) / ranges.length);
  const seen = total(meanRanks.map((rank) => (Math.round(2 * n * rank) / 2) ** 2));
  const permuted = squares.filter((sum) => sum >= seen).length / squares.length;
  const byChance = ranges[Math.floor((1 - tooOften) * ranges.length)];
  const widened = nemenyi <= byChance / n;
  return {
    meanRanks,
    widened,
    // Sums of ranks differ by halves, so a quarter more parts this range from the next.
    criticalDifference: widened ? (byChance + 0.25) / n : nemenyi,
    p: p <= SIGNIFICANCE && permuted > tooOften ? permuted : p,
  };
}

/** The fewest problems over which the best of k solvers can be told from the worst. */
export function problemsNeeded(k: number): number {
  const agreeing = (n: number): Scores => Array(n).fill([...Array(k).keys()]);
  let n = 2;
  while (rankSolvers(agreeing(n)).criticalDifference > k - 1) n++;
  return n;
}

function friedman(ranks: Scores, meanRanks: readonly number[]): number {
  const [n, k] = [ranks.length, meanRanks.length];
  const spread = (values: readonly number[]): number =>
    total(values.map((rank) => (rank - (k + 1) / 2) ** 2));
  const all = total(ranks.map(spread));
  // The share of the ranks' variance that the solvers explain. It allows for ties.
  const explained = all === 0 ? 0 : Math.min(1, (n * spread(meanRanks)) / all);
  // The least possible p is that of all problems agreeing. The approximation may go lower.
  const least = meanRanks.reduce((chance, _, i) => chance / (i + 1) ** (n - 1), 1);
  const degrees = (k - 1) / 2;
  return Math.max(least, incompleteBeta(1 - explained, explained, degrees * (n - 1), degrees));
}

function ranksOf(scores: readonly number[]): number[] {
  return midRanks(scores.map((score) => -score));
}

/** The quantile of the range of k standard normal draws, by bisection over its integral. */
export function rangeQuantile(p: number, k: number): number {
  const step = 0.05;
  const below = (range: number): number => {
    let sum = 0;
    for (let z = -9; z <= 9; z += step) {
      sum += Math.exp((-z * z) / 2) * (normalCdf(z + range) - normalCdf(z)) ** (k - 1);
    }
    return (k * sum * step) / Math.sqrt(2 * Math.PI);
  };
  let [low, high] = [0, 20];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (below(middle) < p) low = middle;
    else high = middle;
  }
  return low;
}

/** The longest stretches of these rising ranks that lie within the critical difference. */
export function cliques(ranks: readonly number[], difference: number): Array<[number, number]> {
  const found: Array<[number, number]> = [];
  for (const [first, rank] of ranks.entries()) {
    const last = ranks.findLastIndex((other) => other - rank < difference);
    if (last > first && last > (found.at(-1)?.[1] ?? -1)) found.push([first, last]);
  }
  return found;
}
