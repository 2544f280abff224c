import type { Experiment, PlannedCell, RunKey } from '@octs/experiment';
import {
  busySeconds,
  countRuns,
  distinctRuns,
  estimateSeconds,
  RunTimes,
  withoutRuns,
} from '@octs/experiment';
import type { Outcome } from '@octs/runner';
import {
  learnTimes,
  readCheckpointed,
  readPlan,
  type Store,
  underLimits,
  weighCheckpointed,
  withoutFailed,
} from '@octs/store';
import { type Activity, IDLE, type RunCounts, statusOf } from '../run-counts.ts';
import type { Status } from '../status.ts';

/** The time left is summed afresh after one batch for each so many cells that are left. */
const CELLS_A_BATCH = 200;

/** Counts an experiment's runs: read from the store once, then kept up as batches end. */
export class RunCounter {
  /** The runs that were left at the last sum, and the batches that have ended since. */
  private left: readonly PlannedCell[];
  private since: RunKey[][] = [];

  private constructor(
    readonly experiment: Experiment,
    readonly cells: readonly PlannedCell[],
    /** The runs that had neither a record nor a failure when the store was read. */
    readonly pending: readonly PlannedCell[],
    readonly times: RunTimes,
    private counts: RunCounts,
  ) {
    this.left = pending;
  }

  /** With `timed`, it also reads what the stored runs took. */
  static async read(store: Store, experiment: Experiment, timed: boolean): Promise<RunCounter> {
    const { cells } = await readPlan(store, experiment.plan);
    const missing = await store.missing(cells);
    const { pending, failed } = await withoutFailed(underLimits(store, experiment), missing);
    const checkpointed =
      pending.length > 0 ? weighCheckpointed(await readCheckpointed(store), pending) : [];
    const times = new RunTimes();
    if (timed && pending.length > 0) await learnTimes(store, times, cells, missing);
    return new RunCounter(experiment, cells, pending, times, {
      done: experiment.total - countRuns(missing),
      failed,
      seconds: estimateSeconds(cells),
      secondsLeft: estimateSeconds(pending),
      checkpointed,
      learnedLeft: timed ? (times.known(pending, checkpointed) ?? null) : undefined,
    });
  }

  /** Counts pending runs that are now stored. */
  add(outcome: Outcome, work: number): void {
    const { records, failures } = outcome;
    const { done, failed, seconds, secondsLeft, learnedLeft, checkpointed = [] } = this.counts;
    const ended = new Set(
      checkpointed.length > 0 ? [...records, ...failures].map(({ id }) => id) : [],
    );
    this.counts = {
      done: done + records.length,
      failed: failed + failures.length,
      seconds,
      secondsLeft: secondsLeft - work,
      checkpointed: checkpointed.filter(({ id }) => !ended.has(id)),
      learnedLeft,
    };
    this.counts = { ...this.counts, learnedLeft: this.learnedLeftAfter(outcome) };
  }

  /** Takes in the checkpoints that runs have written since the store was read. */
  async readCheckpoints(store: Store): Promise<void> {
    this.sumLeft();
    this.counts = {
      ...this.counts,
      checkpointed: weighCheckpointed(await readCheckpointed(store), this.left),
    };
  }

  /** The status while threads work on the experiment. Each holds one run. */
  status(activity: Activity = IDLE): Status {
    const { experiment, counts } = this;
    const { underWay, running } = activity;
    const learnedLeft = underWay.length > 0 ? this.sumLeft(underWay) : counts.learnedLeft;
    const isActive = experiment.state === 'active';
    return statusOf(
      experiment,
      { ...counts, learnedLeft },
      { ...activity, running: isActive ? running : 0 },
    );
  }

  private learnedLeftAfter(outcome: Outcome): RunCounts['learnedLeft'] {
    const { learnedLeft } = this.counts;
    const keysOf = (runs: readonly RunKey[]): RunKey[] =>
      runs.map(({ cell, seed }) => ({ cell, seed }));
    this.since.push(keysOf([...outcome.records, ...outcome.failures]));
    if (this.since.length * CELLS_A_BATCH < this.left.length)
      return learnedLeft && learnedLeft - busySeconds(outcome.records);
    return this.sumLeft();
  }

  private sumLeft(underWay: Activity['underWay'] = []): number | null {
    if (this.since.length > 0) this.left = withoutRuns(this.left, this.since.flat());
    this.since = [];
    const begun = distinctRuns([...underWay, ...(this.counts.checkpointed ?? [])]);
    return this.times.known(this.left, begun) ?? null;
  }
}
