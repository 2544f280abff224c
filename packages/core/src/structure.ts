import type { ClauseIndex } from './clause-gains.ts';
import { InputError } from './errors.ts';
import type { Evaluator, FastProblem, Problem } from './problem.ts';
import type { RunSetup } from './run-setup.ts';

/** What a problem shows of its inside. A solver that uses it is not black-box. */
export interface Structure {
  gainEvaluator(): GainEvaluator;
  /** Only for a polynomial of degree 2. Its gains are those of the evaluator. */
  quadratic?(): QuadraticForm;
  /** Only for a problem that is to satisfy clauses of positive weight. */
  clauses?(): ClauseIndex;
}

/** Σ linearᵢ xᵢ + Σ w xᵢ xⱼ. Variable i's partners j, and their w, stand from `starts[i]` up to the next start. */
export interface QuadraticForm {
  readonly linear: Float64Array;
  readonly starts: Int32Array;
  readonly partners: Int32Array;
  readonly weights: Float64Array;
}

/** The gain of every flip of the current point. A solver may `load` that point, and no other. */
export interface Gains extends Pick<Evaluator, 'load'> {
  /** What each flip would add to the score, in the problem's own whole units. Above 0 is better. */
  readonly gains: Float64Array;
  readonly touched: Int32Array;
  /**
   * After a flip of `index`, lists at the front of `touched` the other variables whose gains it may
   * have changed, some perhaps twice. Returns their number.
   */
  listTouched(index: number): number;
}

/** An evaluator that keeps all gains up to date. A flip costs as much as its variable's degree. */
export interface GainEvaluator extends Evaluator, Gains {}

const NEEDS = {
  gains: 'the gains of all flips, which only maxcut, qubo, mis, ising and the MaxSAT problems keep',
  clauses: 'clauses of positive weight, which only the problem maxsat has',
};

type SolverSetup = Pick<RunSetup, 'solver' | 'stop'>;

/** The problem's structure, if this run uses it. Throws an `InputError` if the solver needs more. */
export function structureFor(
  { structure }: Pick<Problem, 'structure'>,
  { solver, stop }: SolverSetup,
): Structure | undefined {
  const needs = solver.structure;
  if (needs === 'if-timed') return stop?.seconds === undefined ? undefined : structure;
  if (needs === undefined) return undefined;
  if (needs === 'gains' ? structure : structure?.clauses) return structure;
  throw new InputError(
    `${solver.name} is not black-box: it needs ${NEEDS[needs]}. ` +
      'Choose a black-box solver, such as auto or anneal.',
  );
}

/** The evaluator that this run needs. */
export function evaluatorFor(problem: FastProblem, setup: SolverSetup): Evaluator {
  return structureFor(problem, setup)?.gainEvaluator() ?? problem.evaluator();
}
