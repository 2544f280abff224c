import type { Bits, Gains, KernelExports, Move, QuadraticForm } from '@octs/core';
import { copyBits, SharedKernel, savable, wordCount } from '@octs/core';
import binary from '#kernels/sweep';
import { type Thermostat, tolerances } from '../parts/thermostat.ts';
import { Sweep } from './sweep.ts';
import { DONE, type Walk } from './walk.ts';

interface SweepExports extends KernelExports {
  shownAddress(): number;
  tolerancesAddress(): number;
  outcomeAddress(): number;
  clear(links: number): void;
  addLink(partner: number, weight: number): void;
  addVariable(bit: number, linear: number): void;
  sweep(
    dim: number,
    from: number,
    temperature: number,
    offset: number,
    stride: number,
    mostFlips: number,
    mostGain: number,
  ): number;
}

/** The kernel, while it holds one form. */
interface Loaded extends Pick<SweepExports, 'sweep'> {
  readonly point: Bits;
  readonly outcome: Float64Array;
}

const kernel = new SharedKernel<SweepExports>(binary);
let loaded: Loaded;

/** A sweep in WebAssembly. It skips the driver past every flip that is no new best. */
export class QuadraticSweep extends Sweep {
  constructor(
    thermostat: Thermostat,
    private readonly form: QuadraticForm,
  ) {
    super(thermostat, form.linear.length + (form.partners.length >> 3));
  }

  override next(walk: Walk, gains: Gains, move: Move): number {
    // New bests come in rows, and each way into the kernel and out costs passes over the point's words.
    if (walk.flipsSinceBest < move.current.length) return super.next(walk, gains, move);
    const { thermostat, form } = this;
    const { temperature, offset, stride } = thermostat;
    const dim = form.linear.length;
    if (kernel.holder !== form) loaded = load(form);
    const { point, outcome, sweep } = loaded;
    const mostFlips = Math.min(dim, walk.countdown.evaluationsLeft);
    copyBits(move.current, point);
    const bit = sweep(
      dim,
      this.bit,
      temperature,
      offset,
      stride,
      mostFlips,
      walk.best - walk.score,
    );
    walk.skipTo(move, point, outcome[0], outcome[1]);
    thermostat.takeLosses(outcome[2], outcome[3]);
    if (bit === dim) return DONE;
    this.bit = bit;
    gains.load(move.current);
    return super.next(walk, gains, move);
  }
}

function load(form: QuadraticForm): Loaded {
  const { linear, starts, partners, weights } = form;
  const { clear, addLink, addVariable, sweep, memory, ...addresses } = kernel.exports;
  kernel.holder = form;
  clear(partners.length);
  for (let bit = 0; bit < linear.length; bit++) {
    for (let at = starts[bit]; at < starts[bit + 1]; at++) addLink(partners[at], weights[at]);
    addVariable(bit, linear[bit]);
  }
  new Float64Array(memory.buffer, addresses.tolerancesAddress()).set(tolerances());
  return {
    sweep,
    point: new Int32Array(memory.buffer, addresses.shownAddress(), wordCount(linear.length)),
    outcome: new Float64Array(memory.buffer, addresses.outcomeAddress(), 4),
  };
}

savable(QuadraticSweep);
