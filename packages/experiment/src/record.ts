import type { RunResult, Trace } from '@octs/core';
import type { Cell } from './cell.ts';
import type { Seeds } from './seeds.ts';

/** The version of everything stored: records, failures, plans and experiments. */
export const FORMAT_VERSION = 1;

/** Some runs of one cell. */
export interface CellRuns {
  readonly cell: string;
  readonly seeds: Seeds;
}

/** What identifies a run. */
export interface RunKey {
  readonly cell: string;
  readonly seed: number;
}

/** The part of a record that tables need. A store reads it without the trace. */
export interface RunSummary {
  readonly cell: string;
  readonly seed: number;
  readonly best: number;
  readonly bestAt: number;
  readonly evaluations: number;
  readonly seconds: number;
}

/** A summary with its trace: what curves and hitting times need. */
export interface TracedRun extends RunSummary {
  readonly trace: Trace;
  /** As in a record. */
  readonly times?: number[];
}

/** One finished run. It never changes, and names no experiment. */
export interface RunRecord extends RunSummary, RunResult {
  readonly format: typeof FORMAT_VERSION;
  readonly id: string;
  readonly spec: Cell;
  /** False where running it again may give another result, as after a time limit. */
  readonly replayable: boolean;
  /** The tool that made the run. */
  readonly origin: string;
  /** That tool's version. */
  readonly version: string;
  readonly host: string;
  /** ISO 8601. */
  readonly finishedAt: string;
}

export type FailureCause = 'error' | 'timeout' | 'memory' | 'crash';

/** A run that gave no record. Failures live apart from records, and a record overrides one. */
export interface RunFailure {
  readonly format: typeof FORMAT_VERSION;
  readonly id: string;
  readonly cell: string;
  readonly seed: number;
  readonly cause: FailureCause;
  readonly reason: string;
  readonly attempts: number;
  readonly host: string;
  /** ISO 8601. */
  readonly failedAt: string;
}
