import type { Bits, Gains, Move, QuadraticForm } from '@octs/core';
import { copyBits, savable, wordCount } from '@octs/core';
import binary from '#kernels/sweep';
import { KernelMemory } from '../parts/kernel-memory.ts';
import { type Thermostat, tolerances } from '../parts/thermostat.ts';
import { Sweep } from './sweep.ts';
import { DONE, type Walk } from './walk.ts';

interface SweepExports {
  shownAddress(): number;
  tolerancesAddress(): number;
  outcomeAddress(): number;
  clear(): void;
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
  readonly form: QuadraticForm;
  readonly memory: KernelMemory;
  readonly point: Bits;
  readonly outcome: Float64Array;
}

/** The kernel's tables for the variables fit in this. Its links come after them. */
const FIXED_BYTES = 2 ** 21;
const BYTES_A_LINK = 12;

/** One form at a time serves the thread. A run with another loads its own again. */
let loaded: Loaded | undefined;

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
    if (loaded?.form !== form) loaded = load(form, loaded?.memory);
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

function load(form: QuadraticForm, spare: KernelMemory | undefined): Loaded {
  const { linear, starts, partners, weights } = form;
  const bytes = FIXED_BYTES + BYTES_A_LINK * partners.length;
  const memory = spare && spare.buffer.byteLength >= bytes ? spare : new KernelMemory(bytes);
  const { clear, addLink, addVariable, sweep, ...addresses } = memory.callsOf(
    binary,
  ) as SweepExports;
  clear();
  for (let bit = 0; bit < linear.length; bit++) {
    for (let at = starts[bit]; at < starts[bit + 1]; at++) addLink(partners[at], weights[at]);
    addVariable(bit, linear[bit]);
  }
  new Float64Array(memory.buffer, addresses.tolerancesAddress()).set(tolerances());
  return {
    form,
    memory,
    sweep,
    point: new Int32Array(memory.buffer, addresses.shownAddress(), wordCount(linear.length)),
    outcome: new Float64Array(memory.buffer, addresses.outcomeAddress(), 4),
  };
}

savable(QuadraticSweep);
