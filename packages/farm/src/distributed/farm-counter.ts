import { RecentMap } from '@octs/core';
import type { Experiment, Lane, LongRun, PlannedCell, Window } from '@octs/experiment';
import { countRuns, distinctRuns, estimateSeconds, RunTimes } from '@octs/experiment';
import { previewLanes } from '@octs/scheduler';
import {
  type Checkpointed,
  learnTimes,
  readCheckpointed,
  readPlan,
  type Store,
  underLimits,
  unlessDamaged,
  weighCheckpointed,
  withoutFailed,
} from '@octs/store';
import type { RunCounts } from '../run-counts.ts';

/** Up to this many runs, the store is asked. Beyond it that takes too long, and the window counts. */
const EXACTLY_COUNTED_RUNS = 50_000;
/** The same for a list with more unfinished experiments than this. */
const EXACTLY_COUNTED_EXPERIMENTS = 50;
const SHARED_MS = 200;
const REMEMBERED_EXPERIMENTS = 64;

export type Counts = RunCounts & { readonly lanes: readonly Lane[] };

/** What one count leaves to the next. */
interface Known {
  readonly seconds: number;
  /** A superset of the runs that have no record. Absent where the window counts. */
  missing?: readonly PlannedCell[];
  /** It has seen a sample of the other runs. */
  readonly times: RunTimes;
}

/**
 * Counts an experiment's runs from MongoDB only, because an emptied Redis looks as if all were
 * finished. An experiment is counted the same way in every state, so that its counts never jump.
 */
export class FarmCounter {
  private readonly known = new RecentMap<Known>(REMEMBERED_EXPERIMENTS);
  private reading?: { readonly at: number; readonly runs: Promise<Checkpointed[]> };

  constructor(private readonly store: Store) {}

  async count(experiment: Experiment, underWay: readonly LongRun[] = []): Promise<Counts> {
    const { total, window } = experiment;
    if (window && (window.done === total || total > EXACTLY_COUNTED_RUNS))
      return this.byWindow(experiment, window);
    const known = await this.recall(experiment);
    const { seconds } = known;
    const missing = await this.store.missing(
      known.missing ?? (await readPlan(this.store, experiment.plan)).cells,
    );
    const { times, missing: before } = known;
    if (before && missing.length > 0) await learnTimes(this.store, times, before, missing);
    if (total <= EXACTLY_COUNTED_RUNS) known.missing = missing;
    // Another experiment may have cleared failures that they share. This one has given them up.
    const hasEnded = window && window.done + window.failed === total;
    const pending = hasEnded
      ? []
      : (await withoutFailed(underLimits(this.store, experiment), missing)).pending;
    const checkpointed =
      pending.length > 0 ? weighCheckpointed(await this.checkpointed(), pending) : [];
    return {
      checkpointed,
      done: total - countRuns(missing),
      failed: countRuns(missing) - countRuns(pending),
      seconds,
      secondsLeft: estimateSeconds(pending),
      learnedLeft:
        before && (times.known(pending, distinctRuns([...underWay, ...checkpointed])) ?? null),
      lanes: window && pending.length > 0 ? window.lanes : previewLanes(pending),
    };
  }

  /** Those of a list that their windows count. It leaves out any whose plan is damaged. */
  async countByWindows(experiments: readonly Experiment[]): Promise<Map<Experiment, Counts>> {
    const isDone = ({ window, total }: Experiment): boolean => window?.done === total;
    const isLong = experiments.filter((one) => !isDone(one)).length > EXACTLY_COUNTED_EXPERIMENTS;
    const counted = new Map<Experiment, Counts>();
    for (const experiment of experiments) {
      const { window } = experiment;
      if (!window || !(isLong || isDone(experiment))) continue;
      const counts = await unlessDamaged(this.byWindow(experiment, window));
      if (counts) counted.set(experiment, counts);
    }
    return counted;
  }

  private async byWindow(experiment: Experiment, window: Window): Promise<Counts> {
    if (window.done === experiment.total) return { ...window, secondsLeft: 0 };
    // A window estimates only the runs that were left when it began.
    const hasAll = window.lanes.reduce((sum, { size }) => sum + size, 0) === experiment.total;
    const { seconds } = hasAll ? window : await this.recall(experiment);
    return { ...window, seconds, secondsLeft: window.seconds - window.secondsOver };
  }

  /** One reading serves all the experiments that are counted at about the same time. */
  private checkpointed(): Promise<Checkpointed[]> {
    if (!this.reading || performance.now() - this.reading.at > SHARED_MS)
      this.reading = { at: performance.now(), runs: readCheckpointed(this.store) };
    return this.reading.runs;
  }

  private async recall({ name, createdAt, plan, total }: Experiment): Promise<Known> {
    const key = JSON.stringify([name, createdAt, plan]);
    let known = this.known.get(key);
    if (!known) {
      const { cells } = await readPlan(this.store, plan);
      known = {
        seconds: estimateSeconds(cells),
        times: new RunTimes(),
        missing: total <= EXACTLY_COUNTED_RUNS ? cells : undefined,
      };
    }
    this.known.set(key, known);
    return known;
  }
}
