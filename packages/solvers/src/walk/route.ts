import { type Bits, forEachDifference, savable } from '@octs/core';

/** The flips that lead to a known point. */
export class Route {
  length = 0;
  private readonly bits: Int32Array;

  constructor(dim: number) {
    this.bits = new Int32Array(dim);
  }

  plan(from: Bits, to: Bits): void {
    this.length = 0;
    forEachDifference(from, to, (bit) => {
      this.bits[this.length++] = bit;
    });
  }

  next(): number {
    return this.bits[--this.length];
  }
}

savable(Route);
