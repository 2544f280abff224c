import { exp } from '@octs/core';

const PEAK = 1 / Math.sqrt(2 * Math.PI);
const ODD_RECIPROCALS = Float64Array.from({ length: 32 }, (_, n) => 1 / (2 * n + 1));

/** E max(g, 0) for a normal gain g. It grows with both the mean and the variance. */
export function expectedImprovement(mean: number, variance: number): number {
  const certain = Math.max(mean, 0);
  if (!(variance > 0)) return certain;
  const deviation = Math.sqrt(variance);
  return certain + deviation * normalExcess(Math.abs(mean) / deviation);
}

/** E max(Z − z, 0) = φ(z) − z·(1 − Φ(z)) for a standard normal Z and z ≥ 0. */
export function normalExcess(z: number): number {
  const square = z * z;
  const density = PEAK * exp(-square / 2);
  if (density === 0) return 0;
  if (z < 3) {
    // Φ(z) = 1/2 + φ(z)·(z + z³/3 + z⁵/(3·5) + …)
    let series = 1;
    for (let n = (10 + 7 * z) | 0; n > 0; n--) series = 1 + series * (square * ODD_RECIPROCALS[n]);
    return density * (1 + square * series) - z / 2;
  }
  // 1 − Φ(z) = φ(z) / (z + c) with c = 1/(z + 2/(z + 3/…)), so that nothing cancels in the tail.
  let above = 0;
  let below = 1;
  for (let n = (12 + 300 / square) | 0; n > 0; n--) {
    const next = z * below + above;
    above = n * below;
    below = next;
  }
  return (density * above) / (z * below + above);
}
