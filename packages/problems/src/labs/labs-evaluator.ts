import {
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

/** The kernel's arrays are sized for this. */
export const LONGEST_SEQUENCE = 65_536;

interface LabsExports extends KernelExports {
  inputAddress(): number;
  flipsAddress(): number;
  evaluate(dim: number): number;
  load(dim: number): number;
  peek(dim: number, index: number): number;
  peekMany(dim: number, count: number): number;
  flip(dim: number, index: number): number;
}

const kernel = new SharedKernel<LabsExports>(binary);
let views: { readonly input: Bits; readonly flips: Int32Array } | undefined;

export function meritFactor(dim: number, energy: number): number {
  return (dim * dim) / (2 * energy);
}

/** A search that is stuck tries the same flips again, so their values are kept until it moves. */
export class LabsEvaluator implements Evaluator {
  /** A copy, because V8 looks up the properties of an exports object slowly. */
  private readonly calls: LabsExports = { ...kernel.exports };
  private readonly input: Bits;
  private readonly flips: Int32Array;
  private readonly current: Bits;
  private energy = 0;
  private moves = 0;
  /** For each variable, the number of `moves` when its flip was last valued, and that value. */
  private readonly peeked: Float64Array;

  constructor(private readonly dim: number) {
    const { memory, inputAddress, flipsAddress } = this.calls;
    views ??= {
      input: new Int32Array(memory.buffer, inputAddress(), wordCount(LONGEST_SEQUENCE)),
      flips: new Int32Array(memory.buffer, flipsAddress(), LONGEST_SEQUENCE),
    };
    this.input = views.input;
    this.flips = views.flips;
    this.current = createBits(dim);
    this.peeked = new Float64Array(2 * dim);
  }

  evaluate(point: Bits): number {
    copyBits(point, this.input);
    return meritFactor(this.dim, this.calls.evaluate(this.dim));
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
    for (let i = 0; i < count; i++) this.flips[i] = indices[i];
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
    copyBits(this.current, this.input);
    this.energy = this.calls.load(this.dim);
  }
}
