import { InputError } from './errors.ts';
import type { Evaluator, FastProblem, Problem, Structure } from './problem.ts';
import type { SolverDefinition } from './solver.ts';
import type { StopRule } from './tally.ts';

const NEEDS = {
  gains: 'the gains of all flips, which only maxcut, qubo, mis, ising and the MaxSAT problems keep',
  clauses: 'clauses of positive weight, which only the problem maxsat has',
};

interface SolverSetup {
  readonly solver: SolverDefinition;
  readonly stop?: StopRule;
}

/** The problem's structure, if this run uses it. Throws an `InputError` if the solver needs more. */
export function structureFor(
  { structure }: Pick<Problem, 'structure'>,
  { solver, stop }: SolverSetup,
  name = 'this problem',
): Structure | undefined {
  const needs = solver.structure;
  if (needs === 'if-timed') return stop?.seconds === undefined ? undefined : structure;
  if (needs === undefined) return undefined;
  if (needs === 'gains' ? structure : structure?.clauses) return structure;
  throw new InputError(
    `this solver is not black-box: it needs ${NEEDS[needs]}. ` +
      `For ${name}, choose ${structure ? 'auto, cycling or gain-tabu' : 'a black-box solver, such as auto or anneal'}.`,
  );
}

/** The evaluator that this run needs. */
export function evaluatorFor(problem: FastProblem, setup: SolverSetup): Evaluator {
  return structureFor(problem, setup)?.gainEvaluator() ?? problem.evaluator();
}
