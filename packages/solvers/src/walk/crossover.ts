import { type Bits, createBits, flipBit, type Gains, lowestBit, savable } from '@octs/core';
import { DONE } from './walk.ts';

/**
 * Partition crossover. The bits in which the current point differs from another fall into groups
 * that do not touch each other's gains. It flips each group, and flips it back unless that gained.
 */
export class Crossover {
  /** The differing bits that are in no group yet. The words before `word` have none. */
  private readonly left: Bits;
  private word = 0;
  private readonly group: Int32Array;
  private size = 0;
  private flipped = 0;
  private isUndoing = false;
  private scoreBefore = 0;

  constructor(dim: number) {
    this.left = createBits(dim);
    this.group = new Int32Array(dim);
  }

  start(current: Bits, other: Bits): void {
    for (let word = 0; word < current.length; word++) this.left[word] = current[word] ^ other[word];
    this.word = 0;
  }

  next(score: number, gains: Gains): number {
    const { group, left } = this;
    if (this.flipped > 0 && !this.isUndoing) {
      this.grow(gains, group[this.flipped - 1]);
      if (this.flipped < this.size) return group[this.flipped++];
      this.isUndoing = score <= this.scoreBefore;
    }
    if (this.isUndoing && this.flipped > 0) return group[--this.flipped];

    this.isUndoing = false;
    this.flipped = 0;
    while (this.word < left.length && left[this.word] === 0) this.word++;
    if (this.word === left.length) return DONE;
    this.size = 0;
    this.join(32 * this.word + lowestBit(left[this.word]));
    this.scoreBefore = score;
    return group[this.flipped++];
  }

  private grow(gains: Gains, bit: number): void {
    const count = gains.listTouched(bit);
    for (let i = 0; i < count; i++) {
      const other = gains.touched[i];
      if ((this.left[other >>> 5] >>> other) & 1) this.join(other);
    }
  }

  private join(bit: number): void {
    flipBit(this.left, bit);
    this.group[this.size++] = bit;
  }
}

savable(Crossover);
