import { type Gains, type Move, savable } from '@octs/core';
import type { Thermostat } from '../parts/thermostat.ts';
import { DONE, type Walk } from './walk.ts';

/**
 * One pass over the bits, in order, that makes each flip which the thermostat accepts. It serves any
 * problem with gains, and is the reference implementation of `QuadraticSweep`.
 */
export class Sweep {
  /** Where it goes on. Set it to 0 for a new sweep. */
  bit = 0;

  constructor(
    protected readonly thermostat: Thermostat,
    /** Roughly the work of one sweep, in the units of `Effort`. */
    readonly work: number,
  ) {}

  next(_walk: Walk, { gains }: Gains, _move: Move): number {
    const { thermostat } = this;
    for (let bit = this.bit; bit < gains.length; bit++) {
      if (!thermostat.accepts(bit, gains[bit])) continue;
      thermostat.take(gains[bit]);
      this.bit = bit + 1;
      return bit;
    }
    return DONE;
  }
}

savable(Sweep);
