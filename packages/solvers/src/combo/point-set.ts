import { type Bits, savable } from '@octs/core';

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
