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
  readonly id: string;
  readonly solver: string;
  readonly problem: string;
  readonly dim: number;
  readonly budget: number;
  /** The share of its budget, or of its time limit, that is spent, from 0 to 1. */
  readonly progress: number;
}

/** The same, with the estimated seconds that its progress stands for. */
export interface WeighedRun extends LongRun {
  readonly work: number;
}
