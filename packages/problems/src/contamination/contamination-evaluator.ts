import { type Bits, type Evaluator, type KernelExports, popcount, SharedKernel } from '@octs/core';
import binary from '#kernels/contamination';
import { contaminationValue, type Scenarios, STAGES } from './model.ts';

interface ContaminationExports extends KernelExports {
  initialAddress(): number;
  spreadAddress(): number;
  remainingAddress(): number;
  advance(point: number, first: number, last: number): void;
  finish(point: number, first: number): number;
}

const kernel = new SharedKernel<ContaminationExports>(binary);
let scenariosInKernel: Scenarios | undefined;

/** A run remembers about 2¹⁴ points. */
const SLOTS_LOG = 14;

/**
 * A flip changes nothing before its stage, so a neighbour starts from the current point's levels.
 * Most searches come back to the same points, so recent results are kept.
 */
export class ContaminationEvaluator implements Evaluator {
  private readonly advance = kernel.exports.advance;
  private readonly finish = kernel.exports.finish;
  private current = 0;
  /** The kernel holds the current point's levels for this many stages. */
  private storedStages = 0;
  /** By a hash of the point: its complement, which is never 0, and its safe pairs. */
  private readonly known = new Int32Array(2 << SLOTS_LOG);

  constructor(
    private readonly scenarios: Scenarios,
    private readonly lambda: number,
  ) {}

  evaluate(point: Bits): number {
    return this.valueFrom(0, point[0]);
  }

  load(point: Bits): void {
    this.current = point[0];
    this.storedStages = 0;
  }

  value(): number {
    return this.valueFrom(STAGES, this.current);
  }

  peek(index: number): number {
    return this.valueFrom(index, this.current ^ (1 << index));
  }

  flip(index: number): void {
    this.current ^= 1 << index;
    this.storedStages = Math.min(this.storedStages, index);
  }

  /** The value of a point that equals the current one before `stage`. */
  private valueFrom(stage: number, point: number): number {
    const { known } = this;
    const slot = 2 * (Math.imul(point, 0x9e3779b1) >>> (32 - SLOTS_LOG));
    if (known[slot] !== ~point) {
      known[slot] = ~point;
      known[slot + 1] = this.safePairsFrom(stage, point);
    }
    return contaminationValue(popcount(point), known[slot + 1], this.lambda);
  }

  private safePairsFrom(stage: number, point: number): number {
    if (kernel.holder !== this) this.takeKernel();
    if (this.storedStages < stage) {
      this.advance(this.current, this.storedStages, stage);
      this.storedStages = stage;
    }
    return this.finish(point, stage);
  }

  private takeKernel(): void {
    const { scenarios } = this;
    kernel.holder = this;
    this.storedStages = 0;
    if (scenariosInKernel === scenarios) return;
    const { memory, initialAddress, spreadAddress, remainingAddress } = kernel.exports;
    new Float64Array(memory.buffer, initialAddress()).set(scenarios.initial);
    new Float64Array(memory.buffer, spreadAddress()).set(scenarios.spread);
    new Float64Array(memory.buffer, remainingAddress()).set(scenarios.remaining);
    scenariosInKernel = scenarios;
  }
}
