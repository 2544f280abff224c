import { defineSolver, type Move, type Solver, type SolverDefinition, savable } from '@octs/core';

/** The greedy hill climber (Algorithm 8 of the paper): evaluation t flips bit t mod d. */
export const ghc: SolverDefinition = defineSolver({
  name: 'ghc',
  about: 'Greedy hill climber: flips each bit in turn, and keeps it if not worse',
  revision: 1,
  lowestFor: 'infinite',
  options: {},
  cost: () => ({ asks: 'flip', nanoseconds: 5 }),
  create: ({ dim, startValue }) => new GreedyHillClimber(dim, startValue),
});

class GreedyHillClimber implements Solver {
  private bit: number;

  constructor(
    private readonly dim: number,
    private currentValue: number,
  ) {
    this.bit = 1 % dim; // The start point was evaluation 1.
  }

  ask(move: Move): undefined {
    if (++this.bit === this.dim) this.bit = 0;
    move.flip(this.bit);
  }

  tell(value: number): boolean {
    if (value < this.currentValue) return false;
    this.currentValue = value;
    return true;
  }
}

savable(GreedyHillClimber);
