import type { Solver, SolverContext, SolverDefinition, Structure } from '@octs/core';
import { wordCount } from '@octs/core';
import { BlackBoxSearch, CountingSearch, MOST_LINKED, PARTS, SMALL } from './auto/black-box.ts';
import { NoRepeats } from './auto/no-repeats.ts';
import { Race } from './auto/race.ts';
import { memoryBytes } from './auto/value-memory.ts';
import { Cycling, LONG_CYCLE } from './cycling.ts';
import { GainTabu } from './gain-tabu.ts';
import { Countdown } from './parts/countdown.ts';
import { Walk } from './walk/walk.ts';
import { Weighting } from './weighting.ts';

const ALL_FORMS = {
  name: 'auto',
  about:
    'The default: a quick climb, then mutation, tabu search, linkage learning and annealing in turns. Under a time limit it uses the structure of a problem that has some',
  options: {
    without: {
      kind: 'choice',
      choices: PARTS,
      optional: true,
      about: 'a part of the black-box search to leave out, for an ablation',
    },
  },
} as const;

/**
 * Our own solver. docs/league.md has the evidence. A change to the search gives both forms a new
 * revision: 5 and 6 come next.
 */
export const auto: SolverDefinition = {
  ...usualForm(3, true),
  structure: 'if-timed',
  withoutRepeats: formWithoutRepeats(4, true),
  // These read neither the budget nor the clock. They finish and verify the experiments that have them.
  earlier: [{ ...usualForm(1, false), withoutRepeats: formWithoutRepeats(2, false) }],
};

function usualForm(revision: number, fitsRun: boolean): SolverDefinition {
  return {
    ...ALL_FORMS,
    revision,
    lowestFor: 'infinite',
    plansAhead: (dim) => fitsRun && dim > SMALL,
    cost: ({ dim }) => ({
      asks: 'flip',
      nanoseconds: stepNanoseconds(fitsRun ? Math.min(dim, SMALL) : dim),
    }),
    create(context: SolverContext): Solver {
      if (context.structure) return byStructure(context, context.structure);
      const countdown = new Countdown(context);
      const situation = { ...context, countdown, isThrifty: fitsRun, anneals: fitsRun };
      return new CountingSearch(situation, context.startValue);
    },
  };
}

/** A user's function reads all d bits, so the search need not be thrifty. */
function formWithoutRepeats(revision: number, anneals: boolean): SolverDefinition {
  return {
    ...ALL_FORMS,
    revision,
    // A stand-in near the values so far would stay in its memory, above later ones.
    lowestFor: 'infinite-or-failed',
    plansAhead: (dim) => anneals && dim > SMALL,
    cost: ({ dim, budget }) => ({
      asks: 'flip',
      nanoseconds: 2 * (stepNanoseconds(dim) + 100 + 4 * wordCount(dim)),
      bytes: memoryBytes(budget),
    }),
    create(context: SolverContext): Solver {
      const situation = {
        ...context,
        countdown: new Countdown(context),
        isThrifty: false,
        anneals,
      };
      return new NoRepeats(situation, BlackBoxSearch);
    },
  };
}

function byStructure(context: SolverContext, { clauses }: Structure): Solver {
  const rival = clauses ? new Weighting(context) : new GainTabu(context);
  return new Walk(context, new Race(new Cycling(context), rival, LONG_CYCLE.to, context));
}

function stepNanoseconds(dim: number): number {
  return 100 + Math.min(dim, MOST_LINKED);
}
