import { formatSpec } from '@octs/core';
import { isPenalised, type PlannedCell, type RunRecord, runId } from '@octs/experiment';
import type { Names } from '@octs/report';

export const RUN_STATES = ['done', 'failed', 'unfinished'] as const;
export type RunState = 'done' | 'failed' | 'unfinished';

/** One run of an experiment, finished or not. */
export interface RunRow {
  readonly id: string;
  /** The id of its cell. */
  readonly cell: string;
  readonly solver: string;
  readonly problem: string;
  /** For each of those specs, the user's label or title, or else the spec again. */
  readonly names: Readonly<Record<'solver' | 'problem', string>>;
  readonly dim: number;
  /** `Number.MAX_SAFE_INTEGER` if it has none. */
  readonly budget: number;
  /** Its time limit in seconds, if it has one. */
  readonly timeLimit?: number;
  readonly seed: number;
  readonly state: RunState;
  readonly best?: number;
  /** For a finished run of a problem that has constraints. */
  readonly feasible?: boolean;
}

/** The row of a run that has not ended. */
export function runRow(planned: PlannedCell, seed: number, names: Names): RunRow {
  const { cell, solver, problem, spec } = planned;
  return {
    id: runId(cell, seed),
    cell,
    solver: formatSpec(solver),
    problem: formatSpec(problem),
    names: {
      solver: listedName(names, 'solver', planned),
      problem: listedName(names, 'problem', planned),
    },
    dim: spec.dim,
    budget: spec.budget,
    ...(spec.stop?.seconds && { timeLimit: spec.stop.seconds }),
    seed,
    state: 'unfinished',
  };
}

/** The user's label or title, or else the spec. */
export function listedName(names: Names, role: 'solver' | 'problem', cell: PlannedCell): string {
  const { given, text } = names.of(role, cell);
  return given ? text : formatSpec(cell[role]);
}

/** What a finished run adds to its row. As in the analyses, a penalised value is infeasible unless its record says otherwise. */
export function finished(
  cell: PlannedCell,
  { best, feasible }: Pick<RunRecord, 'best' | 'feasible'>,
): Pick<RunRow, 'state' | 'best' | 'feasible'> {
  const byValue = typeof cell.penaltyFrom === 'number' ? !isPenalised(cell, best) : undefined;
  return { state: 'done', best, feasible: feasible ?? byValue };
}
