import type { Bits } from '@octs/core';
import binary from '#kernels/combo';
import type { Work } from '../parts/effort.ts';
import { KernelMemory } from '../parts/kernel-memory.ts';
import { normalExcess } from './expected-improvement.ts';
import type { Observations } from './observations.ts';

/** What `kernels/combo.ts` exports. A point goes in or out word by word, as the _staged_ point. */
export interface Kernel {
  setWord(word: number, bits: number): void;
  stagedWord(word: number): number;
  setExcess(step: number, value: number): void;
  /** Forgets all that the calls below have set. */
  startObservations(dim: number, size: number): void;
  /** Sets an observation at the staged point. They must come in order. */
  observe(index: number, value: number): void;

  startCovariance(): void;
  /** Sets a factor for the next `rebase`. */
  presetFactor(variable: number, factor: number): void;
  /** Only while nothing is narrowed, like `rebase`. */
  setDiagonal(value: number): void;
  /** Updates the matrix. Its entries drift apart with each change, until `rebase` computes them afresh. */
  setFactor(variable: number, factor: number): void;
  rebase(): void;

  startElimination(): void;
  vary(variable: number): void;
  /**
   * Eliminates observations on the promise that only the variables just named by `vary` will
   * change. Returns how many are left. If that is fewer than before, `widen` ends the promise.
   */
  narrow(): number;
  widen(): void;
  /** Computes what the next three give: (y − mean)ᵀK⁻¹(y − mean), and det K = fraction · 2^exponent. */
  eliminateAll(): void;
  quadraticForm(mean: number): number;
  determinantFraction(): number;
  determinantExponent(): number;

  startProcesses(pairs: number): void;
  setProcess(process: number, mean: number, signal: number, diagonal: number): void;
  setProcessFactor(process: number, variable: number, factor: number): void;
  /** Conditions a pair of processes on the next observation. */
  addObservation(pair: number, index: number): void;
  /** Needs all observations. The neighbours' bounds need all columns. */
  invertColumn(pair: number, column: number): void;
  /** Computes what the next two give, for the staged point. */
  predict(): void;
  predictedMean(process: number): number;
  predictedVariance(process: number): number;

  startScreening(capacity: number, processes: number, best: number): void;
  /** Adds the staged point. `boundCandidates` must then cover it for each pair. */
  addCandidate(): void;
  boundCandidates(pair: number, from: number, to: number): void;
  /** Replaces the candidates by the neighbours of the staged point, which was just predicted. */
  addNeighbours(): void;
  rankCandidates(): void;
  /** No candidate's score is above this. It is −∞ when none is left. */
  highestBound(): number;
  /** Tightens the highest bound and returns 0, or if that is tight, removes and stages its candidate. */
  takeOrTighten(): 0 | 1;
}

/** The table of `kernels/combo/improvement.ts`. */
const STEPS_A_UNIT = 256;
const LAST_STEP = 9984;

/** Room for the default options at the largest size. Past that, the kernel grows its memory itself. */
const BYTES = 64 * 2 ** 20;

let idle: Kernel | undefined;

/**
 * Lends `work` an instance that holds the observations. It is the borrower's alone until the work
 * ends, so a search that runs during a pause gets another. An abandoned one is simply collected.
 */
export function* withKernel<Result>(
  data: Observations,
  work: (kernel: Kernel) => Work<Result>,
): Work<Result> {
  const kernel = idle ?? instantiate();
  idle = undefined;
  kernel.startObservations(data.dim, data.points.length);
  for (const [index, point] of data.points.entries()) {
    stage(kernel, point);
    kernel.observe(index, data.values[index]);
  }
  const result = yield* work(kernel);
  idle = kernel;
  return result;
}

export function stage(kernel: Kernel, point: Bits): void {
  for (let word = 0; word < point.length; word++) kernel.setWord(word, point[word]);
}

function instantiate(): Kernel {
  const kernel = new KernelMemory(BYTES).callsOf(binary) as Kernel;
  for (let step = 0; step <= LAST_STEP; step++) {
    kernel.setExcess(step, normalExcess(step / STEPS_A_UNIT));
  }
  return kernel;
}
