import type { Move, Solver, SolverContext, SolverDefinition } from '@octs/core';
import { defineSolver, savable, wordCount } from '@octs/core';
import { NoRepeats } from './auto/no-repeats.ts';
import { Portfolio } from './auto/portfolio.ts';
import { Climber, MutationStrategy, PyramidStrategy, TabuStrategy } from './auto/strategies.ts';
import { memoryBytes } from './auto/value-memory.ts';
import { PhasedSolver } from './parts/phases.ts';

const PARTS = ['opening', 'path', 'mutation', 'tabu', 'pyramid'] as const;
/** Past this, the tables of pairs cost more memory and time than linkage gains. */
const MOST_LINKED = 1000;

const OPTIONS = {
  without: {
    kind: 'choice',
    choices: PARTS,
    optional: true,
    about: 'a part to leave out, for an ablation',
  },
} as const;

const BOTH_FORMS = {
  name: 'auto',
  about:
    'The default: a quick climb, then heavy-tailed mutation, tabu search and linkage learning in turns',
  options: OPTIONS,
};

/**
 * Our own solver. It sees only the dimension and the values. docs/league.md has the evidence.
 * A change to the search gives both forms a new revision: 3 and 4 come next.
 */
export const auto: SolverDefinition = defineSolver({
  ...BOTH_FORMS,
  revision: 1,
  lowestFor: 'infinite',
  cost: ({ dim }) => ({ asks: 'flip', nanoseconds: stepNanoseconds(dim) }),
  create: (context) => new Auto(context, context.startValue),
  withoutRepeats: {
    ...BOTH_FORMS,
    revision: 2,
    // A stand-in near the values so far would stay in its memory, above later ones.
    lowestFor: 'infinite-or-failed',
    cost: ({ dim, budget }) => ({
      asks: 'flip',
      nanoseconds: 2 * (stepNanoseconds(dim) + 100 + 4 * wordCount(dim)),
      bytes: memoryBytes(budget),
    }),
    create: (context) => new NoRepeats(context, Auto),
  },
});

function stepNanoseconds(dim: number): number {
  return 100 + Math.min(dim, MOST_LINKED);
}

/** Climbs from the current point, which is worth `value`, and then runs its strategies in turns. */
class Auto extends PhasedSolver {
  private readonly climber: Climber;

  constructor(
    private readonly context: SolverContext<typeof OPTIONS>,
    value: number,
  ) {
    const climber = new Climber(context.dim, context.random, context.options.without);
    super(climber.from(value));
    this.climber = climber;
  }

  protected override handOver(value: number, move: Move): Solver {
    const { dim, random, options } = this.context;
    const strategies = Object.entries({
      mutation: new MutationStrategy(dim, random),
      tabu: new TabuStrategy(dim, random),
      pyramid: new PyramidStrategy(dim, random, this.climber),
    })
      .filter(([name]) => name !== options.without && (name !== 'pyramid' || dim <= MOST_LINKED))
      .map(([, strategy]) => strategy);
    return new Portfolio(strategies, move, value, 2 * dim);
  }
}

savable(Auto);
