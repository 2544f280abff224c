import type { ClauseIndex } from './clause-gains.ts';
import type { Evaluator, FastProblem, Problem } from './problem.ts';
import type { RunSetup } from './run-setup.ts';

/** What a problem shows of its inside. A solver that uses it is not black-box. */
export interface Structure {
  gainEvaluator(): GainEvaluator;
  /** Only for a problem that is to satisfy clauses of positive weight. */
  clauses?(): ClauseIndex;
}

/** The gain of every flip of the current point. A solver only reads it. */
export interface Gains {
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

type SolverSetup = Pick<RunSetup, 'solver' | 'stop'>;

/** The problem's structure, if this run uses it. */
export function structureFor(
  { structure }: Pick<Problem, 'structure'>,
  { solver, stop }: SolverSetup,
): Structure | undefined {
  const uses = solver.structure === 'if-timed' ? stop?.seconds : solver.structure;
  return uses === undefined ? undefined : structure;
}

/** The evaluator that this run needs. */
export function evaluatorFor(problem: FastProblem, setup: SolverSetup): Evaluator {
  return structureFor(problem, setup)?.gainEvaluator() ?? problem.evaluator();
}
