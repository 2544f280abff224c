import type { Move, Random } from '@octs/core';
import { savable } from '@octs/core';
import { indices } from '../parts/indices.ts';
import { type Done, type Phase, Sequence } from '../parts/phases.ts';

/** One in this many flips that change nothing is refused, so that sweeps of a plateau do not repeat. */
const LEVEL_REFUSALS = 4;

/**
 * The first steps of `auto`: a climb that remembers what each flip cost, and from the top a path
 * through the cheapest flips. It ends when neither gains.
 */
export class Opening extends Sequence {
  private readonly losses: Float64Array;

  constructor(
    dim: number,
    private readonly random: Random,
    value: number,
    private readonly withPath: boolean,
  ) {
    super(value);
    this.losses = new Float64Array(dim);
  }

  protected after(done: Phase | undefined): Phase | undefined {
    const { losses, random, value } = this;
    if (done instanceof Sweeps) return this.withPath ? new Path(losses, random, value) : undefined;
    if (done instanceof Path && done.steps === 0) return undefined;
    return new Sweeps(losses, random, value);
  }
}

/**
 * Sweeps the bits and keeps any flip that does not lose. A bit that lost waits until the rest stall,
 * and the climb ends when the whole sweep after that gains nothing either.
 */
class Sweeps implements Phase {
  private bit = 0;
  private isFirst = true;
  private stalled = 0;
  /** The value when this sweep began. */
  private before: number;

  constructor(
    private readonly losses: Float64Array,
    private readonly random: Random,
    public value: number,
  ) {
    this.before = value;
  }

  ask(move: Move): Done | undefined {
    const { losses } = this;
    for (;;) {
      const whole = this.isFirst || this.stalled > 0;
      while (!whole && this.bit < losses.length && losses[this.bit] > 0) this.bit++;
      if (this.bit < losses.length) break;
      this.stalled = this.value > this.before ? 0 : this.stalled + 1;
      if (this.stalled === 2) return 'done';
      this.bit = 0;
      this.isFirst = false;
      this.before = this.value;
    }
    move.flip(this.bit);
    return undefined;
  }

  tell(value: number, move: Move): void {
    const bit = this.bit++;
    this.losses[bit] = Math.abs(this.value - value);
    if (value < this.value) return;
    if (value === this.value && !this.isFirst && this.random.below(LEVEL_REFUSALS) === 0) return;
    move.shift(bit);
    this.value = value;
  }
}

/**
 * Flips one bit after another, from the cheapest up, and stays at the best point on the way. It
 * crosses a valley whose first steps each lose less than steps in other directions.
 */
class Path implements Phase {
  /** From its start to its best point. */
  steps = 0;
  private taken = 0;
  private readonly bits: readonly number[];

  constructor(
    losses: Float64Array,
    random: Random,
    public value: number,
  ) {
    const order = indices(losses.length);
    random.shuffle(order);
    this.bits = Array.from(order).sort((a, b) => losses[a] - losses[b]);
  }

  ask(move: Move): Done | undefined {
    if (this.taken < this.bits.length) return void move.flip(this.bits[this.taken]);
    for (const bit of this.bits.slice(this.steps)) move.shift(bit);
    return 'done';
  }

  tell(value: number, move: Move): void {
    move.shift(this.bits[this.taken++]);
    if (value > this.value) [this.value, this.steps] = [value, this.taken];
  }
}

savable(Opening, Sweeps, Path);
