import type { Move, Random, Solver, SolverDefinition } from '@octs/core';
import { defineSolver, savable } from '@octs/core';

/** Random search (Algorithm 4 of the paper). */
export const rs: SolverDefinition = defineSolver({
  name: 'rs',
  about: 'Random search: uniform points',
  revision: 1,
  options: {},
  cost: ({ dim }) => ({ asks: 'point', nanoseconds: 8 + dim / 12 }),
  create: ({ dim, random }) => new RandomSearch(dim, random),
});

class RandomSearch implements Solver {
  constructor(
    private readonly dim: number,
    private readonly random: Random,
  ) {}

  ask(move: Move): undefined {
    this.random.fill(move.wholePoint(), this.dim);
  }

  tell(): boolean {
    return false;
  }
}

savable(RandomSearch);
