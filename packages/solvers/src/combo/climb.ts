import type { Bits } from '@octs/core';
import type { Work } from '../parts/effort.ts';
import type { Acquisition, Scored } from './acquisition.ts';
import { PointSet } from './point-set.ts';

/** Steepest ascent from each start, through points not yet seen. Returns the highest summit. */
export function* climb(
  acquisition: Acquisition,
  starts: readonly Scored[],
): Work<Bits | undefined> {
  const climbed = new PointSet();
  let highest: Scored | undefined;
  for (const start of starts) {
    // A path that meets an earlier one would only follow it.
    for (let at: Scored | undefined = start; at && climbed.add(at.point); ) {
      if (!highest || at.score > highest.score) highest = at;
      at = yield* acquisition.stepUp(at);
    }
  }
  return highest?.point;
}
