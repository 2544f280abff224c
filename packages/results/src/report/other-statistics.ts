import { bestSoFar, quartileCurve } from '@octs/analysis';
import type { Trace } from '@octs/core';
import type { CellCurve, DataPoint, Statistic } from '@octs/report';

/** More lines than this for one solver would hide each other. */
const MOST_SINGLE_RUNS = 20;

/** Keeps what the median, or the single runs, of one cell need. */
export class OtherStatistic {
  private runs: Array<{ readonly seed: number; readonly trace: Trace }> = [];
  private made: CellCurve['instead'];

  constructor(
    private readonly statistic: Exclude<Statistic, 'mean'>,
    private readonly steps: readonly number[],
  ) {}

  add(seed: number, trace: Trace): void {
    if (this.statistic === 'runs' && this.runs.length === MOST_SINGLE_RUNS) return;
    const { steps } = this;
    const isLong = trace.length > steps.length;
    const end = steps[steps.length - 1];
    const kept: Trace = isLong
      ? steps.map((at) => [at, bestSoFar(trace, at)])
      : trace.filter(([at]) => at <= end);
    this.runs.push({ seed, trace: kept });
  }

  /** Call it once the cell's runs are added. It lets go of their traces. */
  lines(): CellCurve['instead'] {
    if (this.runs.length > 0) {
      this.made = this.statistic === 'median' ? [{ points: this.median() }] : this.singles();
    }
    this.runs = [];
    return this.made;
  }

  private median(): DataPoint[] {
    const traces = this.runs.map(({ trace }) => trace);
    return quartileCurve(traces, this.steps)
      .filter(({ median }) => Number.isFinite(median))
      .map(({ evaluations: x, median: y, low, high }) =>
        traces.length > 1 && Number.isFinite(low + high) ? { x, y, low, high } : { x, y },
      );
  }

  private singles(): CellCurve['instead'] {
    const budget = this.steps[this.steps.length - 1];
    return this.runs.map(({ seed, trace }) => {
      const points = trace.filter(([, y]) => Number.isFinite(y)).map(([x, y]) => ({ x, y }));
      return { seed, points: [...points, { x: budget, y: trace[trace.length - 1][1] }] };
    });
  }
}
