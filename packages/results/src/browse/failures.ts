import { optionError, quote } from '@octs/core';
import type { FailureCause, PlannedCell, RunFailure } from '@octs/experiment';
import { describeCell, subtractRuns } from '@octs/experiment';
import { type Store, StoredSeeds } from '@octs/store';
import { poolId, ReasonIds } from './reason-id.ts';

/** The failures of one cell with one cause: the first of them, and how many they are. */
export interface FailureGroup extends RunFailure {
  /** The cell in words, such as `rs on labs, dim 30`. */
  readonly of: string;
  readonly count: number;
}

/** The runs, of any cells, whose failures differ only in details such as a point, a seed or a temporary path. */
export interface FailureReason {
  /** It stays the same for this reason. `retry` takes it. */
  readonly id: string;
  readonly cause: FailureCause;
  /** The whole text of its latest failure. */
  readonly reason: string;
  readonly count: number;
  /** How many different texts it covers, counted up to 50. */
  readonly variants: number;
  /** When its latest failure happened, in ISO 8601. */
  readonly lastAt: string;
  /** How many cells have such a run. */
  readonly cellCount: number;
  /** The first 20 of them, each in words, with its count and the id of one such run. */
  readonly cells: ReadonlyArray<{
    readonly cell: string;
    readonly of: string;
    readonly count: number;
    readonly run: string;
  }>;
}

export interface FailureSummary {
  /** The first ten groups, and at least one of each cause. */
  readonly groups: readonly FailureGroup[];
  /** All failures, counted by cause. */
  readonly causes: Partial<Record<FailureCause, number>>;
  /** All failures by reason, most runs first. After 100 reasons, one entry for each cause pools the rest. */
  readonly reasons: readonly FailureReason[];
}

const MOST_GROUPS = 10;
const MOST_REASONS = 100;
/** The reasons that are listed are the commonest among so many. */
const MOST_COUNTED_REASONS = 100_000;
const MOST_VARIANTS = 50;
const MOST_CELLS = 20;
const CAUSES: readonly FailureCause[] = ['error', 'timeout', 'memory', 'crash'];

export async function summariseFailures(
  store: Store,
  cells: readonly PlannedCell[],
): Promise<FailureSummary> {
  const first = await new FailureTally(cells).read(store);
  // Only a whole reading tells which reasons are the commonest.
  const tally = first.isPooling
    ? await new FailureTally(cells, first.commonest()).read(store)
    : first;
  return tally.summary();
}

/** The failed runs that the reasons of these ids count. Each id must count some. */
export async function failedFor(
  store: Store,
  cells: readonly PlannedCell[],
  wanted: readonly string[],
): Promise<PlannedCell[]> {
  const wantsPool = CAUSES.some((cause) => wanted.includes(poolId(cause)));
  const listed = wantsPool ? (await new FailureTally(cells).read(store)).commonest() : undefined;
  const [ids, chosen, unused] = [new ReasonIds(), new StoredSeeds(), new Set(wanted)];
  for await (const page of store.failures(cells)) {
    for (const failure of page) {
      const id = ids.of(failure);
      const own = listed && !listed.has(id) ? [id, poolId(failure.cause)] : [id];
      if (own.some((one) => wanted.includes(one))) chosen.add(failure.cell, failure.seed);
      for (const one of own) unused.delete(one);
    }
  }
  const [unknown] = unused;
  if (unknown === undefined) return subtractRuns(cells, chosen.missingFrom(cells));
  throw optionError(
    'reason',
    `no failed run has the reason ${quote(unknown)}. Its runs may have been retried already. ` +
      "Take an id from the experiment's present failures.",
  );
}

/** One reading of some cells' failures. */
class FailureTally {
  isPooling = false;
  private readonly cells: ReadonlyMap<string, PlannedCell>;
  private readonly groups = new Map<string, { first: RunFailure; count: number }>();
  private readonly causes: FailureSummary['causes'] = {};
  private readonly counts = new Map<string, number>();
  private readonly reasons = new Map<string, ReasonTally>();
  private readonly pools = new Map<string, ReasonTally>();

  constructor(
    cells: readonly PlannedCell[],
    /** The ids of the reasons to list. By default, those that come first. */
    private readonly listed?: ReadonlySet<string>,
  ) {
    this.cells = new Map(cells.map((cell) => [cell.cell, cell]));
  }

  async read(store: Store): Promise<this> {
    const ids = new ReasonIds();
    for await (const page of store.failures([...this.cells.values()])) {
      for (const failure of page) {
        this.addToGroup(failure);
        this.addToReason(failure, ids.of(failure));
      }
    }
    return this;
  }

  commonest(): Set<string> {
    const ranked = [...this.counts].sort(([, a], [, b]) => b - a);
    return new Set(ranked.slice(0, MOST_REASONS).map(([id]) => id));
  }

  summary(): FailureSummary {
    const describe = (cell: string): string => describeCell(this.cells.get(cell) as PlannedCell);
    const ranked = (tallies: ReadonlyMap<string, ReasonTally>): FailureReason[] =>
      [...tallies].map(([id, one]) => one.result(id, describe)).sort((a, b) => b.count - a.count);
    const pools = ranked(this.pools).map((pool) => ({
      ...pool,
      reason: `Other reasons than the ${MOST_REASONS} commonest. The latest:\n${pool.reason}`,
    }));
    const groups = [...this.groups.values()].map(({ first, count }) => {
      return { ...first, of: describe(first.cell), count };
    });
    return { groups, causes: this.causes, reasons: [...ranked(this.reasons), ...pools] };
  }

  private addToGroup(failure: RunFailure): void {
    const { groups, causes } = this;
    const key = `${failure.cell} ${failure.cause}`;
    const group = groups.get(key);
    if (group) group.count++;
    else if (groups.size < MOST_GROUPS || !causes[failure.cause])
      groups.set(key, { first: failure, count: 1 });
    causes[failure.cause] = (causes[failure.cause] ?? 0) + 1;
  }

  private addToReason(failure: RunFailure, id: string): void {
    const { counts, reasons, pools } = this;
    if (counts.has(id) || counts.size < MOST_COUNTED_REASONS)
      counts.set(id, (counts.get(id) ?? 0) + 1);
    const isListed = this.listed?.has(id) ?? (reasons.has(id) || reasons.size < MOST_REASONS);
    this.isPooling ||= !isListed;
    const [tallies, key] = isListed ? [reasons, id] : [pools, poolId(failure.cause)];
    const tally = tallies.get(key) ?? new ReasonTally(failure);
    tallies.set(key, tally);
    tally.add(failure);
  }
}

class ReasonTally {
  private count = 0;
  private readonly texts = new Set<string>();
  private readonly cellIds = new Set<string>();
  private readonly shown = new Map<string, { count: number; run: string }>();

  constructor(private latest: RunFailure) {}

  add(failure: RunFailure): void {
    const { texts, shown } = this;
    this.count++;
    if (failure.failedAt > this.latest.failedAt) this.latest = failure;
    if (texts.size < MOST_VARIANTS) texts.add(failure.reason);
    this.cellIds.add(failure.cell);
    const cell = shown.get(failure.cell);
    if (cell) cell.count++;
    else if (shown.size < MOST_CELLS) shown.set(failure.cell, { count: 1, run: failure.id });
  }

  result(id: string, describe: (cell: string) => string): FailureReason {
    const { cause, reason, failedAt } = this.latest;
    return {
      id,
      cause,
      reason,
      count: this.count,
      variants: this.texts.size,
      lastAt: failedAt,
      cellCount: this.cellIds.size,
      cells: [...this.shown].map(([cell, runs]) => ({ cell, of: describe(cell), ...runs })),
    };
  }
}
