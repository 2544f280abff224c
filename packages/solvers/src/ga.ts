import type { Bits, Busy, Move, Random, Solver, SolverContext, SolverDefinition } from '@octs/core';
import { copyBits, createBits, defineSolver, flipBit, savable, wordCount } from '@octs/core';
import { Effort } from './parts/effort.ts';
import { Mutation } from './parts/mutation.ts';
import { SoftmaxArchive } from './parts/softmax-archive.ts';

const OPTIONS = {
  population: { kind: 'integer', default: '30', min: 2, max: 10_000, about: 'points a generation' },
  crossover: {
    kind: 'number',
    default: '0.37',
    min: 0,
    max: 1,
    about: 'the chance that a pair crosses',
  },
  rate: {
    kind: 'number',
    default: '1/(2*d)',
    min: 0,
    max: 1,
    about: 'the chance that a bit flips',
  },
} as const;

/** The genetic algorithm (Algorithm 6 of the paper). */
export const ga: SolverDefinition = defineSolver({
  name: 'ga',
  about: 'Genetic algorithm: softmax selection from all points so far, one-cut crossover, mutation',
  revision: 1,
  options: OPTIONS,
  cost: ({ dim, budget }) => ({
    asks: 'point',
    nanoseconds: 100 + dim / 4,
    bytes: budget * 6 * (1 + wordCount(dim)),
  }),
  create: (context) => new GeneticAlgorithm(context),
});

class GeneticAlgorithm implements Solver {
  private readonly dim: number;
  private readonly random: Random;
  private readonly crossover: number;
  private readonly mutation: Mutation;
  private readonly archive: SoftmaxArchive;
  private readonly size: number;
  /** It fills up during the first generation. */
  private readonly population: Bits[];
  private next = 1;

  /** The first generation is the start point and uniform points. */
  constructor({ dim, random, options, start, startValue }: SolverContext<typeof OPTIONS>) {
    this.dim = dim;
    this.random = random;
    this.crossover = options.crossover;
    this.mutation = new Mutation(dim, options.rate, random);
    this.archive = new SoftmaxArchive(options.population, random, new Effort());
    this.size = options.population;
    this.population = [start.slice()];
    this.archive.add(start, startValue);
  }

  ask(move: Move): Busy | undefined {
    if (this.next === this.size) {
      if (!this.archive.draw(this.population)) return 'busy';
      this.crossPairs();
      this.next = 0;
    }
    if (this.next === this.population.length) this.population.push(this.uniformPoint());
    else this.mutate(this.population[this.next]);
    copyBits(this.population[this.next], move.wholePoint());
    return undefined;
  }

  tell(value: number): boolean {
    this.archive.add(this.population[this.next++], value);
    return false;
  }

  private uniformPoint(): Bits {
    const point = createBits(this.dim);
    this.random.fill(point, this.dim);
    return point;
  }

  private crossPairs(): void {
    const { population, random } = this;
    const half = population.length >> 1;
    for (let i = 0; i < half; i++) {
      if (random.unit() >= this.crossover) continue;
      swapTails(population[i], population[i + half], 1 + random.below(this.dim));
    }
  }

  private mutate(point: Bits): void {
    const { mutation } = this;
    const count = mutation.draw();
    for (let i = 0; i < count; i++) flipBit(point, mutation.bits[i]);
  }
}

/** Exchanges all but the first `cut` variables of two points. */
function swapTails(a: Bits, b: Bits, cut: number): void {
  for (let word = cut >>> 5, mask = -1 << cut; word < a.length; word++, mask = -1) {
    const difference = (a[word] ^ b[word]) & mask;
    a[word] ^= difference;
    b[word] ^= difference;
  }
}

savable(GeneticAlgorithm);
