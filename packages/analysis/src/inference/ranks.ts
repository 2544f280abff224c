import { total } from '@octs/core';
import { normalCdf } from './distributions.ts';
import type { Tails } from './p-values.ts';

/** Ranks from 1, in the order of the values. Equal values share the mean of their ranks. */
export function midRanks(values: readonly number[]): number[] {
  if (values.some(Number.isNaN)) throw new RangeError('NaN has no rank.');
  const rising = Float64Array.from(values).sort();
  const ranks = new Map<number, number>();
  for (let start = 0, end = 0; start < rising.length; start = end) {
    while (end < rising.length && rising[end] === rising[start]) end++;
    ranks.set(rising[start], (start + 1 + end) / 2);
  }
  return values.map((value) => ranks.get(value) as number);
}

/** `ways[s]` counts the arrangements whose ranks add up to s / 2: mid-ranks come in halves. */
export function exactTails(ways: Float64Array, rankSum: number): Tails {
  const all = total(ways);
  return {
    less: total(ways.subarray(0, 2 * rankSum + 1)) / all,
    greater: total(ways.subarray(2 * rankSum)) / all,
  };
}

/** With a continuity correction of ½. */
export function normalTails(excess: number, variance: number): Tails {
  const deviation = Math.sqrt(variance);
  return {
    less: normalCdf((0.5 + excess) / deviation),
    greater: normalCdf((0.5 - excess) / deviation),
  };
}
