import { groupBy, NO_BUDGET, total } from '@octs/core';
import { isCode, runsCode } from './cell.ts';
import { type PlannedCell, SECONDS_A_RUN } from './plan.ts';
import type { RunKey, RunSummary } from './record.ts';
import type { LongRun } from './run-progress.ts';
import { countSeeds } from './seeds.ts';

/** A built-in estimate counts as this much measured time. Shorter runs mostly time the compiler. */
const TRUSTED_SECONDS = 0.05;
/** A run of a user's solver counts as at least this share of its budget. */
const LEAST_SHARE = 0.1;

type TimedRun = Pick<RunSummary, 'cell' | 'seconds' | 'evaluations'>;

/** The names under which a cell shares what its runs took, from the most alike cells to the least. */
interface Kinds {
  /** Its solver on its problem, at any dimension and budget. */
  readonly pair: string;
  /** Its users' code with these options, and with any. Both are empty if it has none. */
  readonly setting: string;
  readonly code: string;
}

/**
 * What runs take: the plan's estimates, corrected by finished runs. A cell goes by its own runs, or
 * else by those of the most similar cells. No result depends on it.
 */
export class RunTimes {
  private readonly kinds = new Map<string, Kinds>();
  /** Seconds for each run, by cell. */
  private readonly own = new Ratios();
  /** Seconds for each planned second, by pair. */
  private readonly scale = new Ratios();
  /** The same for all built-in runs that used their whole budget: this machine's speed. */
  private readonly speed = new Ratios();
  /** The seconds beyond the plan's for each evaluation, by setting and by code. */
  private readonly excess = new Ratios();
  private readonly tried = new Set<string>();

  /** Takes in the runs of these cells that have ended. */
  learn(
    cells: readonly PlannedCell[],
    records: readonly TimedRun[],
    failures: readonly RunKey[] = [],
  ): void {
    const byId = new Map(cells.map((cell) => [cell.cell, cell]));
    for (const runs of groupBy(records, ({ cell }) => cell)) {
      const cell = byId.get(runs[0].cell);
      if (cell && !cell.spec.foreign) this.learnCell(cell, runs);
    }
    // Code that only fails would otherwise stay untimed, and so be given out run by run.
    for (const failure of failures) {
      const cell = byId.get(failure.cell);
      if (cell) this.tried.add(this.kindsOf(cell).code);
    }
  }

  /** Whether a cell has users' code of which no run has ended. Its estimate is then only a floor. */
  isUntimed(cell: PlannedCell): boolean {
    return (
      runsCode(cell.spec) &&
      cell.spec.budget !== NO_BUDGET &&
      !this.tried.has(this.kindsOf(cell).code)
    );
  }

  /** The expected seconds of one run. */
  of(cell: PlannedCell): number {
    const { dim, budget, stop } = cell.spec;
    const own = this.own.get(cell.cell, dim);
    if (own !== undefined) return own;
    // Such a run takes its time limit, however fast the machine or the code is.
    if (budget === NO_BUDGET && cell.cost > (stop?.seconds ?? 0)) return cell.cost;
    const { pair, setting, code } = this.kindsOf(cell);
    const scale = this.scale.get(pair, dim);
    const excess = this.excess.get(setting, dim) ?? this.excess.get(code, dim) ?? 0;
    const planned = cell.cost - SECONDS_A_RUN;
    const seconds =
      scale === undefined
        ? planned * (this.speed.get('', 1) ?? 1) + budget * Math.max(0, excess)
        : planned * scale;
    return SECONDS_A_RUN + Math.min(seconds, stop?.seconds ?? seconds);
  }

  /** The expected seconds of all these runs on one thread. */
  total(cells: readonly PlannedCell[]): number {
    return cells.reduce((sum, cell) => sum + this.of(cell) * countSeeds(cell.seeds), 0);
  }

  /**
   * The same, unless some of them are untimed. Runs that have `begun` count for what is left of them, and
   * stand in for finished runs where their cell or their code has none.
   */
  known(cells: readonly PlannedCell[], begun: readonly LongRun[] = []): number | undefined {
    const moving = new Map(
      groupBy(
        begun.filter(({ progress }) => progress > 0),
        ({ cell }) => cell,
      ).map((runs) => [runs[0].cell, runs]),
    );
    const projected = new RunTimes();
    if (moving.size > 0) projected.learn(cells, [...moving.values()].flat().map(projectedRun));
    let sum = 0;
    for (const cell of cells) {
      const runs = moving.get(cell.cell) ?? [];
      const isNew = runs.length > 0 && this.own.get(cell.cell, cell.spec.dim) === undefined;
      const times = isNew || this.isUntimed(cell) ? projected : this;
      if (times.isUntimed(cell)) return undefined;
      sum += times.of(cell) * Math.max(0, countSeeds(cell.seeds) - runs.length);
      sum += total(runs.map(secondsLeftOf));
    }
    return sum;
  }

  /** What a run counts for in a job. An untimed one fills it, for it may take any time. */
  readonly weigh = (cell: PlannedCell): number =>
    this.isUntimed(cell) ? Number.POSITIVE_INFINITY : this.of(cell);

  /** The cells with users' code, grouped by that code, or by that code with its options. */
  byCode(cells: readonly PlannedCell[], kind: 'code' | 'setting' = 'code'): PlannedCell[][] {
    const withCode = cells.filter(({ spec }) => runsCode(spec));
    return groupBy(withCode, (cell) => this.kindsOf(cell)[kind]);
  }

  private learnCell(cell: PlannedCell, runs: readonly TimedRun[]): void {
    const { dim, budget } = cell.spec;
    const { pair, setting, code } = this.kindsOf(cell);
    const seconds = total(runs.map((run) => run.seconds));
    const evaluations = total(runs.map((run) => run.evaluations));
    const planned = (cell.cost - SECONDS_A_RUN) * runs.length;
    const share = evaluations / (budget * runs.length);
    this.own.add(cell.cell, dim, busySeconds(runs), runs.length);
    if (budget === NO_BUDGET) return;
    const trust = code === '' ? TRUSTED_SECONDS : 0;
    this.scale.add(pair, dim, seconds, planned, trust);
    if (code === '') {
      if (share === 1) this.speed.add('', 1, seconds, planned, trust);
      return;
    }
    // A solver that quits at once has mostly timed its own start.
    const least = isCode(cell.spec.solver) ? LEAST_SHARE * budget * runs.length : 0;
    for (const kind of new Set([setting, code]))
      this.excess.add(kind, dim, seconds - planned * share, Math.max(evaluations, least));
    this.tried.add(code);
  }

  private kindsOf({ cell, spec, solver, problem }: PlannedCell): Kinds {
    let kinds = this.kinds.get(cell);
    if (kinds) return kinds;
    // Options count as they were written, so that rate=2/d is one setting at every dimension.
    const parts = [
      { part: spec.solver, label: solver },
      { part: spec.problem, label: problem },
    ];
    const code = parts.filter(({ part }) => isCode(part));
    const named = (some: typeof parts): string =>
      some.map(({ part, label }) => JSON.stringify([label, part.files])).join();
    kinds = {
      pair: `${named(parts)} ${Object.keys(spec.stop ?? {})} ${spec.stop?.seconds}`,
      setting: named(code),
      code: code.map(({ part }) => JSON.stringify(part.files)).join(),
    };
    this.kinds.set(cell, kinds);
    return kinds;
  }
}

/** What is left of a run that goes on as it has so far. It must have made some progress. */
export function secondsLeftOf(run: LongRun): number {
  return projectedRun(run).seconds - run.seconds;
}

function projectedRun({ cell, seconds, evaluations, progress }: LongRun): TimedRun {
  return { cell, seconds: seconds / progress, evaluations: evaluations / progress };
}

/** The time that these runs took, in the units of `RunTimes`. */
export function busySeconds(runs: ReadonlyArray<{ readonly seconds?: number }>): number {
  return runs.reduce((sum, { seconds = 0 }) => sum + SECONDS_A_RUN + seconds, 0);
}

/** Ratios of sums, by name and dimension. A dimension that has none takes the nearest one's. */
class Ratios {
  private readonly sums = new Map<string, Map<number, [top: number, bottom: number]>>();

  /** A new ratio starts as 1, with the weight `prior`. */
  add(name: string, dim: number, top: number, bottom: number, prior = 0): void {
    const bySize = this.sums.get(name) ?? new Map();
    const [above, below] = bySize.get(sizeOf(dim)) ?? [prior, prior];
    this.sums.set(name, bySize.set(sizeOf(dim), [above + top, below + bottom]));
  }

  get(name: string, dim: number): number | undefined {
    let nearest = Number.POSITIVE_INFINITY;
    let ratio: number | undefined;
    for (const [size, [top, bottom]] of this.sums.get(name) ?? []) {
      const distance = Math.abs(size - sizeOf(dim));
      if (distance < nearest && bottom > 0) [nearest, ratio] = [distance, top / bottom];
    }
    return ratio;
  }
}

/** Four steps to a doubling, so that a look-up is short however many dimensions a grid has. */
function sizeOf(dim: number): number {
  return Math.round(4 * Math.log2(dim));
}
