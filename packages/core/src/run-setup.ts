import type { Bits } from './bits.ts';
import type { InputFiles } from './definition.ts';
import type { Move } from './move.ts';
import type { OptionValues } from './options.ts';
import type { Problem } from './problem.ts';
import { solverStream, startPoint } from './random.ts';
import type { Solver, SolverDefinition } from './solver.ts';
import { structureFor } from './structure.ts';
import { type SavedTally, type StopRule, Tally, type TallyLimits } from './tally.ts';

/** A run between two evaluations. It shares its objects with that run, so copy it before that goes on. */
export interface SavedRun {
  readonly tally: SavedTally;
  readonly move: Move;
  readonly solver: Solver;
  /** The evaluator's `state`. */
  readonly evaluator?: object;
  readonly faults?: Faults;
}

/** The points that had no finite value. */
export interface Faults {
  failedPoints: number;
  firstFailure?: string;
  sawInfinity: boolean;
}

/** Everything that a driver needs, apart from the problem. */
export interface RunSetup {
  readonly solver: SolverDefinition;
  readonly options: OptionValues;
  readonly files?: InputFiles;
  readonly budget: number;
  readonly seed: number;
  /** By default, the seed's start point. */
  readonly start?: Bits;
  /** Makes the run go on from here. Any driver can take up what another saved. */
  readonly saved?: SavedRun;
  readonly stop?: StopRule;
  readonly onImprove?: TallyLimits['onImprove'];
}

export function startOf(setup: RunSetup, dim: number): Bits {
  return setup.start ?? startPoint(dim, setup.seed);
}

export function createSolver(
  problem: Pick<Problem, 'dim' | 'structure'>,
  setup: RunSetup,
  start: Bits,
  startValue: number,
): Solver {
  const { dim } = problem;
  const { solver, options, files = {}, budget, stop, seed } = setup;
  const size = { dim, budget, seconds: stop?.seconds, options };
  const random = solverStream(dim, seed);
  const structure = structureFor(problem, setup);
  return solver.create({ ...size, files, start, startValue, random, seed, structure });
}

export function tallyFor(
  { dim, sense }: Pick<TallyLimits, 'dim' | 'sense'>,
  { solver: { lowestFor }, budget, stop, onImprove, saved }: RunSetup,
): Tally {
  return new Tally({ dim, sense, lowestFor, budget, stop, onImprove }, saved?.tally);
}
