// This file is AssemblyScript.

import { Row } from './state';

/** Packed bits at an address, as in `Bits`. */
@unmanaged
export class Point {
  /** Flips a variable if `bit` is 1, and does nothing if it is 0. */
  @inline
  flip(variable: i32, bit: i32 = 1): void {
    changetype<Row<i32>>(this)[variable >> 5] ^= bit << variable;
  }

  /** Exchanges all but the first `cut` variables with another point. */
  swapTails(other: Point, cut: i32, dim: i32): void {
    const a = changetype<Row<i32>>(this);
    const b = changetype<Row<i32>>(other);
    for (let word = cut >> 5, mask = -1 << cut; 32 * word < dim; word++, mask = -1) {
      const difference = (a[word] ^ b[word]) & mask;
      a[word] ^= difference;
      b[word] ^= difference;
    }
  }
}
