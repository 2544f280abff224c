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
  evaluate(dim: number): number;
  load(dim: number): number;
  peek(dim: number, index: number): number;
  flip(dim: number, index: number): number;
}

const kernel = new SharedKernel<LabsExports>(binary);
let input: Bits | undefined;

export function meritFactor(dim: number, energy: number): number {
  return (dim * dim) / (2 * energy);
}

export class LabsEvaluator implements Evaluator {
  /** A copy, because V8 looks up the properties of an exports object slowly. */
  private readonly calls: LabsExports;
  private readonly input: Bits;
  private readonly current: Bits;
  private energy = 0;

  constructor(private readonly dim: number) {
    const { memory, inputAddress, evaluate, load, peek, flip } = kernel.exports;
    input ??= new Int32Array(memory.buffer, inputAddress(), wordCount(LONGEST_SEQUENCE));
    this.calls = { memory, inputAddress, evaluate, load, peek, flip };
    this.input = input;
    this.current = createBits(dim);
  }

  evaluate(point: Bits): number {
    copyBits(point, this.input);
    return meritFactor(this.dim, this.calls.evaluate(this.dim));
  }

  load(point: Bits): void {
    copyBits(point, this.current);
    this.takeKernel();
  }

  value(): number {
    return meritFactor(this.dim, this.energy);
  }

  peek(index: number): number {
    if (kernel.holder !== this) this.takeKernel();
    return meritFactor(this.dim, this.calls.peek(this.dim, index));
  }

  flip(index: number): void {
    if (kernel.holder !== this) this.takeKernel();
    this.energy = this.calls.flip(this.dim, index);
    flipBit(this.current, index);
  }

  private takeKernel(): void {
    kernel.holder = this;
    copyBits(this.current, this.input);
    this.energy = this.calls.load(this.dim);
  }
}
