import type { Move, Random } from '@octs/core';
import { savable } from '@octs/core';
import type { Done, Phase } from '../parts/phases.ts';

/** Evaluates a uniform point, and makes it the current one. */
export class Restart implements Phase {
  value = Number.NaN;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
  ) {}

  ask(move: Move): Done | undefined {
    if (!Number.isNaN(this.value)) return 'done';
    const point = move.wholePoint();
    this.random.fill(point, this.dim);
    move.rebase(point);
    return undefined;
  }

  tell(value: number): void {
    this.value = value;
  }
}

/** First improvement, in a random order, until no single flip gains. */
export class HillClimb implements Phase {
  private at = 0;
  private untried: number;

  constructor(
    private readonly order: Int32Array,
    random: Random,
    public value: number,
  ) {
    random.shuffle(order);
    this.untried = order.length;
  }

  ask(move: Move): Done | undefined {
    if (this.untried === 0) return 'done';
    move.flip(this.order[this.at]);
    return undefined;
  }

  tell(value: number, move: Move): void {
    const { order } = this;
    if (value > this.value) {
      move.shift(order[this.at]);
      this.value = value;
      this.untried = order.length;
    }
    this.untried--;
    if (++this.at === order.length) this.at = 0;
  }
}

savable(Restart, HillClimb);
