/** Values such as fifths are rounded, and three that lie on a line may miss it by this much. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * Algorithm 3 of the paper. From the value of each level's best open node (−∞ for none), it finds
 * the levels whose node maximises f + k·(d − l) for some k ≥ 0. They go into `chosen`, from shallow
 * to deep, and their number is returned.
 *
 * This is the reference implementation. Tests check that the tree's kernel chooses the same levels.
 */
export function potentiallyOptimal(levelBest: Float64Array, chosen: Int32Array): number {
  let count = 0;
  let highest = -Number.MAX_VALUE;
  for (let level = 0; level < levelBest.length; level++) {
    // A node below a shallower one loses for every k.
    if (levelBest[level] < highest) continue;
    highest = levelBest[level];
    // What stays is the upper hull, with its collinear points.
    while (count >= 2 && liesUnderHull(levelBest, chosen[count - 2], chosen[count - 1], level))
      count--;
    chosen[count++] = level;
  }
  return count;
}

/** Whether the slope from `middle` to `deep` is steeper than that from `shallow` to `middle`. */
function liesUnderHull(f: Float64Array, shallow: number, middle: number, deep: number): boolean {
  const excess =
    (f[deep] - f[middle]) * (middle - shallow) - (f[middle] - f[shallow]) * (deep - middle);
  return excess > ROUNDING * (Math.abs(f[shallow]) + Math.abs(f[deep])) * (deep - shallow);
}
