// Runs as the clock sees them. Every measure of a trace works on seconds as it does on evaluations.

import type { Trace } from '@octs/core';
import type { PlannedCell, TracedRun } from '@octs/experiment';
import { timeLimitOf } from './checkpoint.ts';

/** Records keep times to this many seconds. */
export const TICK = 1e-6;

/**
 * A run's improvements as [seconds, value], or nothing if it kept no times. What it found while it
 * overshot its time limit counts at the limit, so that the trace ends at the run's best.
 */
export function clockTrace({ trace, times }: TracedRun, cell: PlannedCell): Trace | undefined {
  const limit = timeLimitOf(cell);
  return times && trace.map(([, value], i) => [Math.min(Math.max(times[i], TICK), limit), value]);
}
