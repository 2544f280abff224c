import { log, type Random, savable } from '@octs/core';
import { indices } from './indices.ts';

/**
 * Flips each bit with probability `rate`, at a cost that grows with the flips, not the dimension:
 * it draws their number from the binomial law, then that many different bits.
 */
export class Mutation {
  /** After `draw`, the bits to flip stand at the front. */
  readonly bits: Int32Array;
  private readonly atMost: Float64Array;

  constructor(
    dim: number,
    rate: number,
    private readonly random: Random,
  ) {
    this.bits = indices(dim);
    this.atMost = binomialDistribution(dim, rate);
  }

  /** Returns the number of bits to flip. */
  draw(): number {
    const u = this.random.unit();
    let count = 0;
    while (u > this.atMost[count]) count++;
    this.random.shuffle(this.bits, count);
    return count;
  }
}

/** P(X ≤ k) for X ~ Binomial(n, p). Built outwards from the mode, since (1 − p)ⁿ may underflow. */
export function binomialDistribution(n: number, p: number): Float64Array {
  const mass = new Float64Array(n + 1);
  const mode = Math.min(n, Math.floor((n + 1) * p));
  mass[mode] = 1;
  for (let k = mode; k < n; k++) mass[k + 1] = (mass[k] * (n - k) * p) / ((k + 1) * (1 - p));
  for (let k = mode; k > 0; k--) mass[k - 1] = (mass[k] * k * (1 - p)) / ((n - k + 1) * p);
  for (let k = 1; k <= n; k++) mass[k] += mass[k - 1];
  for (let k = 0; k <= n; k++) mass[k] /= mass[n];
  return mass;
}

/** Draws Bin(n, p) given that it is not 0, from a table. */
export class PositiveBinomial {
  private readonly atMost: Float64Array;

  constructor(n: number, p: number) {
    const all = binomialDistribution(n, p);
    this.atMost = all.slice(0, all.indexOf(1) + 1).map((sum) => (sum - all[0]) / (1 - all[0]));
  }

  draw(random: Random): number {
    const u = random.unit();
    let count = 1;
    while (u > this.atMost[count]) count++;
    return count;
  }
}

/** The same with no table, for a p that keeps changing. It jumps from success to success. */
export function drawPositiveBinomial(n: number, p: number, random: Random): number {
  if (p >= 1) return n;
  const perTrial = log(1 - p);
  for (;;) {
    let count = -1;
    for (let trial = 0; trial <= n; count++) trial += 1 + Math.floor(log(random.unit()) / perTrial);
    if (count > 0) return count;
  }
}

savable(Mutation, PositiveBinomial);
