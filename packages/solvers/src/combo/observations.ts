import type { Bits } from '@octs/core';

/** Evaluated points and their values, as a Gaussian process reads them. */
export interface Observations {
  readonly dim: number;
  readonly points: readonly Bits[];
  /** With mean 0 and variance 1, so that the priors suit a function of any scale. */
  readonly values: Float64Array;
}

/** Values that are all equal have no scale, and give no observations. */
export function standardise(
  dim: number,
  points: readonly Bits[],
  raw: readonly number[],
): Observations | undefined {
  if (raw.every((value) => value === raw[0])) return undefined;
  // Dividing by the largest first keeps sums and squares from overflowing or vanishing.
  const largest = Math.max(...raw.map(Math.abs));
  const scaled = raw.map((value) => value / largest);
  const mean = average(scaled);
  const deviation = Math.sqrt(average(scaled.map((value) => (value - mean) * (value - mean))));
  return {
    dim,
    points: [...points],
    values: Float64Array.from(scaled, (value) => (value - mean) / deviation),
  };
}

function average(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
