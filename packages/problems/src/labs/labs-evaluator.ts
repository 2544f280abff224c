import {
  type Batch,
  type Bits,
  copyBits,
  createBits,
  type Evaluator,
  flipBit,
  type KernelExports,
  SharedKernel,
  wordCount,
} from '@octs/core';
import binary from '#kernels/labs';

/** The kernel's arrays are sized for these. */
export const LONGEST_SEQUENCE = 65_536;
const MOST_POINTS = 32;

interface LabsExports extends KernelExports {
  inputAddress(): number;
  flipsAddress(): number;
  pointsAddress(): number;
  energiesAddress(): number;
  evaluate(dim: number): number;
  evaluateBatch(dim: number, count: number): void;
  load(dim: number): number;
  peek(dim: number, index: number): number;
  peekMany(dim: number, count: number): number;
  flip(dim: number, index: number): number;
}

interface Views {
  readonly input: Bits;
  readonly flips: Int32Array;
  readonly points: Int32Array;
  readonly energies: Float64Array;
}

const kernel = new SharedKernel<LabsExports>(binary);
let views: Views | undefined;

export function meritFactor(dim: number, energy: number): number {
  return (dim * dim) / (2 * energy);
}

/** A search that is stuck tries the same flips again, so their values are kept until it moves. */
export class LabsEvaluator implements Evaluator {
  /** A copy, because V8 looks up the properties of an exports object slowly. */
  private readonly calls: LabsExports = { ...kernel.exports };
  private readonly views: Views;
  private readonly current: Bits;
  private energy = 0;
  private moves = 0;
  /** For each variable, the number of `moves` when its flip was last valued, and that value. */
  private readonly peeked: Float64Array;

  constructor(private readonly dim: number) {
    views ??= viewsOf(this.calls);
    this.views = views;
    this.current = createBits(dim);
    this.peeked = new Float64Array(2 * dim);
  }

  evaluate(point: Bits): number {
    copyBits(point, this.views.input);
    return meritFactor(this.dim, this.calls.evaluate(this.dim));
  }

  evaluateBatch(batch: Batch): Float64Array {
    const { points, energies } = this.views;
    const { words, stride } = batch;
    const width = this.current.length;
    const count = Math.min(batch.count, MOST_POINTS);
    batch.count = count;
    for (let from = batch.at, to = 0, end = count * width; to < end; from += stride) {
      for (let word = 0; word < width; word++) points[to++] = words[from + word];
    }
    this.calls.evaluateBatch(this.dim, count);
    for (let i = 0; i < count; i++) energies[i] = meritFactor(this.dim, energies[i]);
    return energies;
  }

  load(point: Bits): void {
    copyBits(point, this.current);
    this.moves++;
    this.takeKernel();
  }

  value(): number {
    return meritFactor(this.dim, this.energy);
  }

  peek(index: number): number {
    const { peeked, moves } = this;
    if (peeked[2 * index] === moves) return peeked[2 * index + 1];
    if (kernel.holder !== this) this.takeKernel();
    const value = meritFactor(this.dim, this.calls.peek(this.dim, index));
    peeked[2 * index] = moves;
    peeked[2 * index + 1] = value;
    return value;
  }

  peekMany(indices: Int32Array, count: number): number {
    if (kernel.holder !== this) this.takeKernel();
    for (let i = 0; i < count; i++) this.views.flips[i] = indices[i];
    return meritFactor(this.dim, this.calls.peekMany(this.dim, count));
  }

  flip(index: number): void {
    if (kernel.holder !== this) this.takeKernel();
    this.energy = this.calls.flip(this.dim, index);
    flipBit(this.current, index);
    this.moves++;
  }

  private takeKernel(): void {
    kernel.holder = this;
    copyBits(this.current, this.views.input);
    this.energy = this.calls.load(this.dim);
  }
}

function viewsOf(calls: LabsExports): Views {
  const { buffer } = calls.memory;
  const words = wordCount(LONGEST_SEQUENCE);
  return {
    input: new Int32Array(buffer, calls.inputAddress(), words),
    flips: new Int32Array(buffer, calls.flipsAddress(), LONGEST_SEQUENCE),
    points: new Int32Array(buffer, calls.pointsAddress(), MOST_POINTS * words),
    energies: new Float64Array(buffer, calls.energiesAddress(), MOST_POINTS),
  };
}
