import { Curve, floorAbovePenalties, type RunValues, runValues } from '@octs/analysis';
import { groupBy, meanOf, type Trace } from '@octs/core';
import type { PlannedCell, RunRecord } from '@octs/experiment';
import { isPenalised } from '@octs/experiment';
import type { Penalties } from '@octs/report';
import { functionOf } from '../like-runs.ts';
import { mayHidePenalties } from '../penalties.ts';

/** Follows when the runs of one cell leave the penalties of its problem. */
export class PenaltyTally {
  /** The share of the runs that is infeasible. */
  private readonly share: Curve;
  private readonly feasible = { runs: 0, sum: 0 };
  /** Kept only for a function that says nothing of penalties. */
  private readonly values: RunValues[] = [];
  private floor?: number;

  constructor(
    private readonly cell: PlannedCell,
    steps: readonly number[],
  ) {
    this.share = new Curve(steps);
  }

  /** `trace` is the run's, in the unit of the steps. */
  add({ best, feasible }: RunRecord, trace: Trace): void {
    const [bestAt] = trace[trace.length - 1];
    const { penaltyFrom, spec } = this.cell;
    if (typeof penaltyFrom === 'number') {
      const since = trace.find(([, value]) => !isPenalised(this.cell, value))?.[0];
      // The empty set is feasible, though it has the value of a penalised one.
      this.count(best, since ?? (feasible && spec.problem.files ? bestAt : undefined));
    } else if (mayHidePenalties(this.cell)) {
      this.values.push(runValues(trace, spec.sense));
    }
  }

  /** Call it once all runs are added. A function's cells share one guess at its penalties. */
  static settle(all: readonly PenaltyTally[]): void {
    for (const alike of groupBy(all, ({ cell }) => functionOf(cell))) {
      const floor = floorAbovePenalties(alike.flatMap(({ values }) => values));
      for (const tally of alike) tally.floor = floor;
    }
  }

  /** How many runs are infeasible, by evaluation. It is empty unless the problem states that. */
  infeasible(): Map<number, number> {
    const { runs } = this.share;
    return new Map(this.share.points().map((at) => [at.evaluations, Math.round(at.mean * runs)]));
  }

  penalties(): Penalties | undefined {
    const { cell, feasible, floor } = this;
    if (typeof cell.penaltyFrom === 'number') {
      const othersMean = feasible.runs > 0 ? feasible.sum / feasible.runs : undefined;
      const runs = this.share.runs - feasible.runs;
      return { from: cell.penaltyFrom, guessed: false, runs, othersMean };
    }
    if (floor === undefined) return undefined;
    const sign = cell.spec.sense === 'max' ? 1 : -1;
    const others = this.values.flatMap(({ end }) => (end >= floor ? [sign * end] : []));
    const othersMean = others.length > 0 ? meanOf(others) : undefined;
    const runs = this.values.length - others.length;
    return { from: sign * floor, guessed: true, runs, othersMean };
  }

  /** `since` is the run's first evaluation with a feasible best, if it has one. */
  private count(best: number, since: number | undefined): void {
    const flags: Trace = [[0, 1]];
    if (since !== undefined) {
      flags.push([since, 0]);
      this.feasible.runs++;
      this.feasible.sum += best;
    }
    this.share.add(flags);
  }
}
