import type { Busy } from '@octs/core';
import { savable } from '@octs/core';

/** A unit is about one turn of an inner loop, so this many take about a millisecond. */
const UNITS_BETWEEN_PAUSES = 2 ** 19;

/** A long computation that needs no evaluation. It pauses with `yield 'busy'`. */
export type Work<Result = void> = Generator<Busy, Result, unknown>;

/**
 * Counts a solver's own work, to say when the driver should get to look at the clock:
 * `if (effort.spend(units)) yield 'busy'`. All parts of a solver share one, so short loops add up.
 */
export class Effort {
  private spent = 0;

  /** Returns whether it is time to pause. */
  spend(units: number): boolean {
    this.spent += units;
    if (this.spent < UNITS_BETWEEN_PAUSES) return false;
    this.spent = 0;
    return true;
  }
}

/** Work that a solver does now and then, over as many asks as it takes. */
export class LongStep {
  private work: Work | undefined = undefined;

  /** Starts the work, or goes on with it, up to its next pause. Returns whether it is done. */
  advance(start: () => Work): boolean {
    this.work ??= start();
    if (!this.work.next().done) return false;
    this.work = undefined;
    return true;
  }
}

savable(Effort, LongStep);
