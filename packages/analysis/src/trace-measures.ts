import { type Sense, type Trace, worstValue } from '@octs/core';
import type { Cell } from '@octs/experiment';
import type { Horizon } from './checkpoint.ts';

/**
 * A trace from evaluation 1, or from 0 s: until a point had a value, the run is infinitely bad. Another tool's
 * trace stays as it is, for that tool may just not have logged its first values.
 */
export function fromStart(trace: Trace, { sense, foreign }: Cell, unit: Horizon['unit']): Trace {
  if (unit === 'seconds') return [[0, worstValue(sense)], ...trace];
  return foreign || trace[0][0] === 1 ? trace : [[1, worstValue(sense)], ...trace];
}

/**
 * A run's best value within its first `evaluations` (1 or more). A trace holds improvements only,
 * so that is its last entry by then, whichever way the problem is optimised.
 */
export function bestSoFar(trace: Trace, evaluations: number): number {
  let low = 0;
  let high = trace.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (trace[middle][0] <= evaluations) low = middle;
    else high = middle - 1;
  }
  return trace[low][1];
}

/** The first evaluation at least as good as `target`, or Infinity. */
export function hittingTime(trace: Trace, target: number, sense: Sense): number {
  let low = 0;
  let high = trace.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const value = trace[middle][1];
    if (sense === 'max' ? value >= target : value <= target) high = middle;
    else low = middle + 1;
  }
  return low < trace.length ? trace[low][0] : Number.POSITIVE_INFINITY;
}

/**
 * The mean of the best so far, integrated from evaluation 0 to the budget, where the first value
 * counts from 0. `scale` turns each value first.
 */
export function areaUnderCurve(
  trace: Trace,
  budget: number,
  scale: (value: number) => number = (value) => value,
): number {
  let area = 0;
  for (let i = 0, from = 0; i < trace.length && from < budget; i++) {
    const to = i + 1 < trace.length ? Math.min(trace[i + 1][0], budget) : budget;
    area += (to - from) * scale(trace[i][1]);
    from = to;
  }
  return area / budget;
}
