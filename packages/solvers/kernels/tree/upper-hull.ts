// Algorithm 3 of the paper. `potentially-optimal.ts` is its reference implementation.
// This file is AssemblyScript.

import { Row } from '../parts/state';

const ROUNDING: f64 = 4 * F64.EPSILON;

/**
 * Puts the potentially optimal levels from `first` to before `end` into `hull`, and counts them.
 * `f[first]` is finite, `f[end]` is −∞, and `rises` is scratch.
 *
 * Many levels only equal the best value above them. Such a plateau lies under the hull once a level
 * is clearly higher, so only the levels that rise are tried.
 */
export function upperHull(f: Row<f64>, first: i32, end: i32, rises: Row<i32>, hull: Row<i32>): i32 {
  const riseCount = findRises(f, first, end, rises);
  const greatest = max(abs(f[first]), abs(f[rises[riseCount - 1]]));
  const clearly = ROUNDING * (2 * greatest) * f64(end - first);
  let last = first;
  let count = 1;
  hull[0] = first;
  for (let i = 1; i < riseCount; i++) {
    const level = rises[i];
    if (!(f[level] - f[last] > clearly)) count = addPlateau(f, last, level, hull, count);
    while (count >= 2 && liesUnderHull(f, hull[count - 2], hull[count - 1], level)) count--;
    hull[count++] = level;
    last = level;
  }
  return addPlateau(f, last, end, hull, count);
}

/** Lists the levels that are above all shallower ones. It has no branch that depends on a value. */
function findRises(f: Row<f64>, first: i32, end: i32, rises: Row<i32>): i32 {
  // Unlike `max` on numbers, `pmax` on vectors is one instruction.
  let highest = f64x2.splat(-Infinity);
  let count = 0;
  for (let level = first; level < end; level += 2) {
    const one = v128.load64_zero(changetype<usize>(f) + 8 * level);
    const next = v128.load64_zero(changetype<usize>(f) + 8 * level, 8);
    rises[count] = level;
    count += isAbove(one, highest);
    highest = f64x2.pmax(highest, one);
    rises[count] = level + 1;
    count += isAbove(next, highest);
    highest = f64x2.pmax(highest, next);
  }
  return count;
}

function isAbove(a: v128, b: v128): i32 {
  return i32(f64x2.extract_lane(a, 0) > f64x2.extract_lane(b, 0));
}

/** Adds the levels after `rise`, and before `end`, that have its value. None has a higher one. */
function addPlateau(f: Row<f64>, rise: i32, end: i32, hull: Row<i32>, count: i32): i32 {
  const height = f[rise];
  for (let level = rise + 1; level < end; level++) {
    hull[count] = level;
    count += i32(f[level] >= height);
  }
  return count;
}

function liesUnderHull(f: Row<f64>, shallow: i32, middle: i32, deep: i32): bool {
  const excess =
    (f[deep] - f[middle]) * f64(middle - shallow) - (f[middle] - f[shallow]) * f64(deep - middle);
  return excess > 0 && excess > ROUNDING * (abs(f[shallow]) + abs(f[deep])) * f64(deep - shallow);
}
