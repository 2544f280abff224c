import { type Bits, getBit, log, savable } from '@octs/core';
import type { Effort, Work } from '../parts/effort.ts';

/** How often each variable, and each pair, is 1 among some points. */
export class PairStatistics {
  size = 0;
  /** Row i holds the pairs (i, j) for j ≤ i, so the diagonal counts single variables. */
  private readonly counts: Int32Array;
  private readonly ones: Int32Array;
  /** n · ln n for each count so far. */
  private readonly weights: number[] = [0];

  constructor(
    readonly dim: number,
    private readonly effort: Effort,
  ) {
    this.counts = new Int32Array(dim * dim);
    this.ones = new Int32Array(dim);
  }

  *add(point: Bits): Work {
    const { dim, ones, effort } = this;
    let count = 0;
    for (let i = 0; i < dim; i++) {
      if (getBit(point, i) === 0) continue;
      ones[count++] = i;
      this.countPairs(i, count);
      if (effort.spend(count)) yield 'busy';
    }
    this.size++;
    this.weights.push(this.size * log(this.size));
  }

  /** Whether every point has this value at this variable. */
  allHave(variable: number, bit: number): boolean {
    return this.counts[variable * (this.dim + 1)] === bit * this.size;
  }

  /** 2 − (H(i) + H(j)) / H(i, j) for each pair: 0 where either decides the other, 1 if independent. */
  *distances(): Work<Float64Array> {
    const { dim, counts, size, weights, effort } = this;
    const entropies = new Float64Array(dim).map((_, i) => {
      const ones = counts[i * (dim + 1)];
      return weights[size] - weights[ones] - weights[size - ones];
    });
    const distances = new Float64Array(dim * dim);
    for (let i = 0; i < dim; i++) {
      this.measurePairs(i, entropies, distances);
      if (effort.spend(4 * i)) yield 'busy';
    }
    return distances;
  }

  /** Counts the pairs of variable i with the first `count` of `ones`. */
  private countPairs(i: number, count: number): void {
    const { dim, counts, ones } = this;
    for (let at = 0; at < count; at++) counts[i * dim + ones[at]]++;
  }

  /** Writes the distances between variable i and those before it. */
  private measurePairs(i: number, entropies: Float64Array, distances: Float64Array): void {
    const { dim, counts, size, weights } = this;
    for (let j = 0; j < i; j++) {
      const both = counts[i * dim + j];
      const first = counts[i * (dim + 1)] - both;
      const second = counts[j * (dim + 1)] - both;
      const neither = size - both - first - second;
      const joint =
        weights[size] - weights[both] - weights[first] - weights[second] - weights[neither];
      const distance = joint > 0 ? 2 - (entropies[i] + entropies[j]) / joint : 0;
      distances[i * dim + j] = distance;
      distances[j * dim + i] = distance;
    }
  }
}

savable(PairStatistics);
