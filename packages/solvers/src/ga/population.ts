import {
  type Batch,
  type Bits,
  type RunSize,
  type SolverContext,
  savable,
  wordCount,
} from '@octs/core';
import binary from '#kernels/genetic';
import { InKernel } from '../parts/in-kernel.ts';
import { binomialDistribution } from '../parts/mutation.ts';

interface GeneticCalls {
  start(dim: number, size: number, memberWords: number): number;
  streamIndex(): number;
  valuesIndex(): number;
  makeUniform(index: number): void;
  archive(to: number): number;
  draw(from: number, to: number): void;
  cross(from: number, to: number, chance: number): void;
  mutate(from: number, to: number): void;
}

type Start = Pick<SolverContext, 'dim' | 'budget' | 'random' | 'start' | 'startValue'>;

export interface Breeding {
  readonly population: number;
  readonly crossover: number;
  readonly rate: number;
}

/**
 * One generation of the genetic algorithm, and the archive of all earlier ones. The first individual
 * is the start point. A step works on the individuals from `from` to before `to`.
 */
export class Population extends InKernel<GeneticCalls> {
  static override readonly binary = binary;
  private readonly crossover: number;
  private readonly stride: number;
  /** Where the individuals are, in `words` and in `floats`. */
  private readonly pointsAt: number;
  private readonly valuesAt: number;

  /** It takes over the random stream. */
  constructor({ dim, budget, random, start, startValue }: Start, breeding: Breeding) {
    super(archiveBytes({ dim, budget: budget + breeding.population }));
    const size = breeding.population;
    this.crossover = breeding.crossover;
    this.stride = memberWords(dim);
    this.pointsAt = this.state.withRoom((calls) => calls.start(dim, size, this.stride));
    this.valuesAt = this.state.calls.valuesIndex();
    this.state.words.set(random.state(), this.state.calls.streamIndex());
    this.state.floats.set(binomialDistribution(dim, breeding.rate), this.valuesAt + size);
    this.state.words.set(start, this.pointsAt);
    this.setValue(0, startValue);
  }

  makeUniform(index: number): void {
    this.state.calls.makeUniform(index);
  }

  read(index: number, point: Bits): void {
    this.state.readPoint(this.pointsAt + Math.imul(index, this.stride), point);
  }

  show(from: number, to: number, batch: Batch): void {
    this.state.showPoints(this.pointsAt, this.stride, from, to, batch);
  }

  setValue(index: number, value: number): void {
    this.state.floats[this.valuesAt + index] = value;
  }

  /** Adds the individuals before `to` to the archive, unless they are there. */
  archive(to: number): void {
    this.state.withRoom((calls) => calls.archive(to));
  }

  /** Replaces them by different points of the archive, drawn with weight e^value. */
  draw(from: number, to: number): void {
    this.state.calls.draw(from, to);
  }

  /** Each of the first half may cross with its partner in the second half, at one uniform cut. */
  cross(from: number, to: number): void {
    this.state.calls.cross(from, to, this.crossover);
  }

  mutate(from: number, to: number): void {
    this.state.calls.mutate(from, to);
  }
}

/** A point and one more word, in whole vectors. */
function memberWords(dim: number): number {
  return 4 * Math.ceil((wordCount(dim) + 1) / 4);
}

/** The memory of the archive at the end of a run: its members, and rows of up to 5 bytes for each. */
export function archiveBytes({ dim, budget }: Pick<RunSize, 'dim' | 'budget'>): number {
  return budget * (4 * memberWords(dim) + 5);
}

savable(Population);
