// An upper bound on the expected improvement. E max(Z − z, 0) is convex in z, so the chords between
// its values at z = 0, 1/256, 2/256, … lie above it. At the last of them it has underflowed to 0.

import { add, both, gather, mul, sub } from './vectors';

const STEPS_A_UNIT: f64 = 256;
const LAST_STEP: i32 = 9984;
const EXCESS: usize = memory.data(8 * (LAST_STEP + 2), 16);
/** Keeps the quotient defined when a variance has rounded to 0 or below. */
const LEAST_VARIANCE: f64 = 1e-300;

export function setExcess(step: i32, value: f64): void {
  store<f64>(EXCESS + 8 * step, value);
}

/** `gain` is the mean less the best value. */
export function improvementBound(gain: v128, variance: v128): v128 {
  const deviation = f64x2.sqrt(f64x2.pmax(both(LEAST_VARIANCE), variance));
  const z = f64x2.div(f64x2.abs(gain), deviation);
  const steps = f64x2.pmin(both(LAST_STEP), mul(z, both(STEPS_A_UNIT)));
  const whole = i32x4.trunc_sat_f64x2_s_zero(steps);
  const first = EXCESS + 8 * i32x4.extract_lane(whole, 0);
  const second = EXCESS + 8 * i32x4.extract_lane(whole, 1);
  const left = gather(first, second);
  const slope = sub(gather(first + 8, second + 8), left);
  const excess = add(left, mul(slope, sub(steps, f64x2.convert_low_i32x4_s(whole))));
  return add(f64x2.pmax(both(0), gain), mul(deviation, excess));
}
