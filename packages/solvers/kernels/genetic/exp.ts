// This file is AssemblyScript.

/** The `exp` of `@octs/core`, to the last bit, for −700 < x ≤ 0. */
export function exp(x: f64): f64 {
  const k = floor(x * Math.LOG2E + 0.5);
  const r = x - k * (2977044471.0 / 4294967296) - k * 1.9082149292705877e-10;
  const square = r * r;
  let even = square * (1.0 / 479001600) + 1.0 / 3628800;
  let odd = square * (1.0 / 6227020800) + 1.0 / 39916800;
  even = ((even * square + 1.0 / 40320) * square + 1.0 / 720) * square + 1.0 / 24;
  odd = ((odd * square + 1.0 / 362880) * square + 1.0 / 5040) * square + 1.0 / 120;
  even = even * square + 1.0 / 2;
  odd = odd * square + 1.0 / 6;
  const powerOfTwo = reinterpret<f64>(i64(1023 + i32(k)) << 52);
  return (1 + (r + square * (even + r * odd))) * powerOfTwo;
}
