import { formatSpec } from '@octs/core';
import { runId } from './cell.ts';
import type { PlannedCell } from './plan.ts';
import type { RunKey } from './record.ts';

/** How far a run has come, over all its tries. */
export interface RunProgress {
  readonly evaluations: number;
  /** Null until a point has had a value. */
  readonly best: number | null;
  readonly seconds: number;
}

/** A run that has been computing for over a second. */
export interface LongRun extends RunKey, RunProgress {
  /** `CELL-SEED`, as its record will have. */
  readonly id: string;
  /** Both as the grid wrote them. */
  readonly solver: string;
  readonly problem: string;
  readonly dim: number;
  /** `Number.MAX_SAFE_INTEGER` if it has none. */
  readonly budget: number;
  /** The share of its budget, or of its time limit, that is spent, from 0 to 1. */
  readonly progress: number;
}

/** The same, with the estimated seconds that its progress stands for. */
export interface WeighedRun extends LongRun {
  readonly work: number;
}

/** So many threads compute this cell. It is a list, to keep heartbeats short. */
export type ThreadsOnCell = readonly [
  cell: string,
  solver: string,
  problem: string,
  dim: number,
  threads: number,
];

export function weighRun(
  { cell, solver, problem, cost, spec: { dim, budget, stop } }: PlannedCell,
  { seed, evaluations, best, seconds }: RunProgress & Pick<RunKey, 'seed'>,
): WeighedRun {
  const ofTime = stop?.seconds ? seconds / stop.seconds : 0;
  const progress = Math.min(1, Math.max(evaluations / budget, ofTime));
  const labels = { solver: formatSpec(solver), problem: formatSpec(problem) };
  const facts = { id: runId(cell, seed), cell, ...labels, dim, seed, budget };
  return { ...facts, evaluations, best, seconds, progress, work: progress * cost };
}

/** Each run once, as it is first given. */
export function distinctRuns<Run extends LongRun>(runs: readonly Run[]): Run[] {
  const seen = new Set<string>();
  return runs.filter(({ id }) => !seen.has(id) && seen.add(id));
}
