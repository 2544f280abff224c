import { quantile, type Trace } from '@octs/core';
import type { Horizon } from './checkpoint.ts';
import { TICK } from './clock.ts';

const EVEN_STEPS = 200;
/** About 24 counts a decade. */
const GROWTH = 1.1;

/** The best value so far, over some runs, after a number of evaluations, or by the clock of seconds. */
export interface CurvePoint {
  readonly evaluations: number;
  readonly mean: number;
  /** Divides by n − 1; 0 for one run. */
  readonly std: number;
}

/** Rising evaluation counts from 1 to the budget, dense on a linear axis and on a log axis. */
export function curveSteps(budget: number): number[] {
  const counts = new Set<number>();
  for (let count = 1; count < budget; count *= GROWTH) counts.add(Math.round(count));
  for (let step = 1; step <= EVEN_STEPS; step++) {
    counts.add(Math.ceil((budget * step) / EVEN_STEPS));
  }
  return [...counts].sort((a, b) => a - b);
}

/** The same in either unit. */
export function stepsTo({ unit, at }: Horizon): number[] {
  if (unit === 'evaluations') return curveSteps(at);
  const ticks = curveSteps(Math.ceil(at / TICK)).map((tick) => tick / (1 / TICK));
  return [...ticks.filter((seconds) => seconds < at), at];
}

/**
 * Mean and deviation of the best so far at rising evaluation counts, by Welford's update: it keeps
 * two numbers a count, however many runs it sees. A run that ended early keeps its last value.
 */
export class Curve {
  runs = 0;

  private readonly means: Float64Array;
  private readonly squares: Float64Array;

  constructor(private readonly counts: readonly number[]) {
    this.means = new Float64Array(counts.length);
    this.squares = new Float64Array(counts.length);
  }

  add(trace: Trace): void {
    const { counts, means, squares } = this;
    const runs = ++this.runs;
    let step = 0;
    for (let i = 0; i < counts.length; i++) {
      while (step + 1 < trace.length && trace[step + 1][0] <= counts[i]) step++;
      const best = trace[step][1];
      const offset = best - means[i];
      means[i] += offset / runs;
      squares[i] += offset * (best - means[i]);
    }
  }

  /** Empty until a run is added. It begins where every run has a finite value. */
  points(): CurvePoint[] {
    if (this.runs === 0) return [];
    const all = this.counts.map((evaluations, i) => ({
      evaluations,
      mean: this.means[i],
      std: Math.sqrt(this.squares[i] / Math.max(1, this.runs - 1)),
    }));
    return all.filter(({ mean }) => Number.isFinite(mean));
  }
}

/** The quartiles of the best so far at rising evaluation counts. Unlike `Curve`, it needs all traces at once. */
export function quartileCurve(
  traces: readonly Trace[],
  counts: readonly number[],
): Array<{ evaluations: number; low: number; median: number; high: number }> {
  const steps = new Uint32Array(traces.length);
  const values = new Float64Array(traces.length);
  let quartiles: number[] | undefined;
  return counts.map((evaluations) => {
    traces.forEach((trace, i) => {
      while (steps[i] + 1 < trace.length && trace[steps[i] + 1][0] <= evaluations) {
        steps[i]++;
        quartiles = undefined;
      }
      values[i] = trace[steps[i]][1];
    });
    if (!quartiles) values.sort();
    quartiles ??= [0.25, 0.5, 0.75].map((share) => quantile(values, share));
    const [low, median, high] = quartiles;
    return { evaluations, low, median, high };
  });
}
