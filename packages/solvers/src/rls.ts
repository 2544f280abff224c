import type { Move, Random, Solver, SolverDefinition } from '@octs/core';
import { defineSolver, savable } from '@octs/core';

/** Randomised local search (Algorithm 9 of the paper). */
export const rls: SolverDefinition = defineSolver({
  name: 'rls',
  about: 'Randomised local search: flips one uniform bit, and keeps it if not worse',
  revision: 1,
  lowestFor: 'infinite',
  options: {},
  cost: () => ({ asks: 'flip', nanoseconds: 8 }),
  create: ({ dim, random, startValue }) => new RandomisedLocalSearch(dim, random, startValue),
});

class RandomisedLocalSearch implements Solver {
  constructor(
    private readonly dim: number,
    private readonly random: Random,
    private currentValue: number,
  ) {}

  ask(move: Move): undefined {
    move.flip(this.random.below(this.dim));
  }

  tell(value: number): boolean {
    if (value < this.currentValue) return false;
    this.currentValue = value;
    return true;
  }
}

savable(RandomisedLocalSearch);
