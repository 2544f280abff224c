import { paddedRows } from './covariance';
import { size } from './observations';

/**
 * What is left of the covariance matrix once some observations are eliminated: the covariance of
 * its members, plus a correction.
 */
export class Remainder {
  parent: Remainder | null = null;
  /** Kept for its memory. */
  child: Remainder | null = null;
  count: i32 = 0;
  members: usize = heap.alloc(4 * size);
  /** Square, with the extra rows, and `stride` bytes a row. */
  correction: usize = heap.alloc(8 * paddedRows(size) * paddedRows(size));
  stride: i32 = 0;
  /** The eliminated pivots multiply to fraction · 2^exponent. */
  fraction: f64 = 1;
  exponent: i32 = 0;

  member(row: i32): i32 {
    return load<i32>(this.members + 4 * row);
  }

  setMember(row: i32, observation: i32): void {
    store<i32>(this.members + 4 * row, observation);
  }

  /** A child that starts with this one's determinant. */
  nextChild(): Remainder {
    if (!this.child) this.child = new Remainder();
    const child = this.child as Remainder;
    child.parent = this;
    child.fraction = this.fraction;
    child.exponent = this.exponent;
    return child;
  }

  /** Multiplies the determinant by a positive number, and brings its fraction back to [1, 2). */
  multiply(factor: f64): void {
    const bits = reinterpret<i64>(this.fraction * factor);
    const exponent = (bits >> 52) - 1023;
    this.fraction = reinterpret<f64>(bits - (exponent << 52));
    this.exponent += i32(exponent);
  }
}
