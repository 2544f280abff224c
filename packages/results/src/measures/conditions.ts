import { groupBy } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { functionOf, stopOf } from '../like-runs.ts';
import type { Study } from '../study.ts';
import { nameSome, once } from './per-problem.ts';

/** The columns that tell apart runs of one function which must not be compared. */
export interface Tier {
  readonly budget?: string;
  readonly stop?: string;
}

const known = new WeakMap<Study, Conditions>();

export function conditionsOf(study: Study): Conditions {
  return once(known, study, () => new Conditions(study));
}

export function tierName({ budget, stop }: Tier): string {
  return [budget && `budget ${budget}`, stop && `stop ${stop}`].filter(Boolean).join(', ');
}

/** Which cells are compared: those of one function, read at one point, under one stop rule. */
class Conditions {
  /** The budget rule, and the stop rules, of each function at each place where it is read. */
  private readonly sizes = new Map<string, { rule: string; stops: string[]; split: boolean }>();
  private readonly severalBudgets: boolean;
  private readonly severalStops: boolean;
  private readonly severalTargets: boolean;

  constructor(private readonly study: Study) {
    const unequal: PlannedCell[] = [];
    for (const cells of groupBy(study.cells, (cell) => this.sizeOf(cell))) {
      const stops = [...new Set(cells.map(stopOf))].sort();
      const bySolver = stops.length > 1 ? groupBy(cells, (cell) => study.solver(cell)) : [];
      const split = bySolver.some((own) => new Set(own.map(stopOf)).size > 1);
      if (stops.length > 1 && !split) unequal.push(cells[0]);
      // Two rules may give one budget, as an imported number and our arithmetic do.
      const rule = study.horizons.rule(cells.findLast(({ budgetRule }) => budgetRule) ?? cells[0]);
      this.sizes.set(this.sizeOf(cells[0]), { rule, stops, split });
    }
    const split = [...this.sizes.values()].filter((size) => size.split);
    this.severalBudgets = this.sizes.size > new Set(study.cells.map(functionOf)).size;
    this.severalStops = split.length > 0;
    this.severalTargets = split.some(
      ({ stops }) => new Set(stops.map(withoutValue)).size < stops.length,
    );
    if (unequal.length > 0) {
      study.notes.push(
        `The solvers have different stop rules on ${nameSome(study, unequal)}, so a difference may be the rule's.`,
      );
    }
  }

  /** The same for the cells that are compared with each other. */
  keyOf(cell: PlannedCell): string {
    const size = this.sizeOf(cell);
    return this.sizes.get(size)?.split ? `${size} ${stopOf(cell)}` : size;
  }

  /** A budget or a target that follows from the dimension is no mixture, and gets no column. */
  tierOf(cell: PlannedCell): Tier {
    const budget = this.severalBudgets ? this.sizes.get(this.sizeOf(cell))?.rule : undefined;
    return { ...(budget && { budget }), ...this.stopColumn(cell) };
  }

  stopColumn(cell: PlannedCell): Pick<Tier, 'stop'> {
    if (!this.severalStops) return {};
    const { stops = [], split } = this.sizes.get(this.sizeOf(cell)) ?? {};
    const own = split ? stopOf(cell) : stops.join(' | ');
    return { stop: this.severalTargets ? own : withoutValue(own) };
  }

  private sizeOf(cell: PlannedCell): string {
    return `${functionOf(cell)} ${this.study.horizons.written(cell)}`;
  }
}

function withoutValue(stop: string): string {
  return stop.replace(/target=\S+/g, 'target');
}
