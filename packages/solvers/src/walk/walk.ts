import type { Bits, Busy, Ending, Gains, Move, RunSize, Solver } from '@octs/core';
import { savable } from '@octs/core';
import { Countdown } from '../parts/countdown.ts';

/** What `next` may answer in place of a bit: to be asked again, or that no point is better. */
export const PAUSE = -1;
export const SOLVED = -2;
/** What a part of a walker answers at its end. */
export const DONE = -3;

/** A search that reads the gains, and goes everywhere by single flips. */
export interface Walker {
  /** The bit to flip now. */
  next(walk: Walk, gains: Gains, move: Move): number;
}

/** A solver from a walker. Each flip that it makes is one evaluation; reading a gain is none. */
export class Walk implements Solver {
  /** The sum of the gains so far: the current point's score, less the start's. */
  score = 0;
  best = 0;
  readonly countdown: Countdown;
  private bestAt = 1;
  private hasSkipped = false;
  /** An answer of the walker that waits until the driver has counted what was skipped. */
  private waiting = PAUSE;

  constructor(
    size: Omit<RunSize, 'options'>,
    private readonly walker: Walker,
  ) {
    this.countdown = new Countdown(size);
  }

  get flipsSinceBest(): number {
    return this.countdown.evaluations - this.bestAt;
  }

  ask(move: Move, gains?: Gains): Ending | Busy | undefined {
    const known = gains as Gains;
    const bit = this.waiting === PAUSE ? this.walker.next(this, known, move) : this.waiting;
    this.waiting = this.hasSkipped ? bit : PAUSE;
    this.hasSkipped = false;
    if (bit === PAUSE || this.waiting !== PAUSE) return 'busy';
    if (bit === SOLVED) return 'certified';
    if (move.stale) known.load(move.current);
    this.score += known.gains[bit];
    this.countdown.evaluations++;
    if (this.score > this.best) {
      this.best = this.score;
      this.bestAt = this.countdown.evaluations;
    }
    move.flip(bit);
    return undefined;
  }

  tell(): boolean {
    return true;
  }

  /** For flips that a walker has made on a table of its own. None may have passed the best score. */
  skipTo(move: Move, point: Bits, flips: number, gain: number): void {
    if (flips === 0) return;
    move.skipTo(point, flips);
    this.score += gain;
    this.countdown.evaluations += flips;
    this.hasSkipped = true;
  }
}

savable(Walk);
