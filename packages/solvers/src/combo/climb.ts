import { type Bits, flipBit, savable } from '@octs/core';
import type { Work } from '../parts/effort.ts';
import type { Acquisition, Scored } from './acquisition.ts';

export function neighbour(point: Bits, variable: number): Bits {
  const result = point.slice();
  flipBit(result, variable);
  return result;
}

/** Steepest ascent from each start, through points not yet seen. Returns the highest summit. */
export function* climb(
  acquisition: Acquisition,
  starts: readonly Scored[],
  dim: number,
  seen: PointSet,
): Work<Bits | undefined> {
  const climbed = new PointSet();
  let highest: Scored | undefined;
  for (const start of starts) {
    // A path that meets an earlier one would only follow it.
    for (let at: Scored | undefined = start; at && climbed.add(at.point); ) {
      if (!highest || at.score > highest.score) highest = at;
      const { point, score }: Scored = at;
      const around: Bits[] = Array.from({ length: dim }, (_, variable) =>
        neighbour(point, variable),
      );
      const unseen = around.filter((next) => !seen.has(next));
      [at] = yield* acquisition.top(unseen, 1, score);
    }
  }
  return highest?.point;
}

/** A set of points, by their bits. */
export class PointSet {
  private readonly keys = new Set<number | string>();

  has(point: Bits): boolean {
    return this.keys.has(keyOf(point));
  }

  /** Returns whether the point is new. */
  add(point: Bits): boolean {
    const { size } = this.keys;
    return this.keys.add(keyOf(point)).size > size;
  }
}

function keyOf(point: Bits): number | string {
  return point.length === 1 ? point[0] : point.join();
}

savable(PointSet);
