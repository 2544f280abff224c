import type { Move, Random, Solver } from '@octs/core';
import { savable } from '@octs/core';
import { indices } from './indices.ts';

/** How many bits the next child flips. */
export interface FlipCounts {
  draw(random: Random): number;
}

/** One child at a time, with some uniform bits flipped. It replaces its parent unless it is worse. */
export class OnePlusOneScheme implements Solver {
  private readonly bits: Int32Array;

  constructor(
    dim: number,
    private readonly counts: FlipCounts,
    private readonly random: Random,
    private parentValue: number,
  ) {
    this.bits = indices(dim);
  }

  ask(move: Move): undefined {
    const count = this.counts.draw(this.random);
    this.random.shuffle(this.bits, count);
    for (let i = 0; i < count; i++) move.flip(this.bits[i]);
  }

  tell(value: number): boolean {
    if (value < this.parentValue) return false;
    this.parentValue = value;
    return true;
  }
}

savable(OnePlusOneScheme);
