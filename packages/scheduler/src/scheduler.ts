import type { PlannedCell, RunKey, RunSummary } from '@octs/experiment';
import { estimateSeconds } from '@octs/experiment';
import type { Broker, Capability, RangeJob } from '@octs/queue';
import type { ActiveLane, Scheduled, Store, Windowed, Windows } from '@octs/store';
import { readPlan } from '@octs/store';
import { firstWindow } from './first-window.ts';
import { NumberingCache } from './numbering-cache.ts';
import { announce, restore, settleAll } from './restore.ts';
import { WindowMover } from './window-mover.ts';

/** The runs of a job. */
export interface Work extends ActiveLane {
  readonly tasks: PlannedCell[];
}

/**
 * Keeps a job in Redis for each open range in MongoDB. It has no state that matters: any number of
 * processes may run it at once, and any of them may die between two steps. Each sizes the ranges that
 * it opens by the runs that it has seen end.
 */
export class Scheduler {
  private readonly numberings: NumberingCache;
  private readonly mover: WindowMover;

  constructor(
    private readonly store: Store,
    private readonly windows: Windows,
    private readonly broker: Broker,
  ) {
    this.numberings = new NumberingCache(store);
    this.mover = new WindowMover(windows, broker, this.numberings);
  }

  /** Gives a new generation its window and its first jobs. */
  async start(experiment: Scheduled, missing: readonly PlannedCell[]): Promise<void> {
    const window = await firstWindow(this.store, experiment, missing);
    if ((await this.windows.start(experiment, window)) && experiment.state === 'active') {
      await announce(this.broker, { ...experiment, window });
      await this.mover.move({ ...experiment, window }, []);
    }
  }

  /** Does whatever another process left undone. This alone recovers from an empty Redis. */
  async sweep(): Promise<void> {
    const names = await this.broker.ended.names();
    const closing = settleAll(names.map((name) => this.mover.closeEnded(name)));
    await closing.catch(() => {});
    const experiments = await this.windows.unfinished();
    const windowed = experiments.filter((one): one is Windowed => one.window !== undefined);
    // The process that submitted such a one has not created the window yet, and may have died.
    const starting = experiments
      .filter(({ window }) => !window)
      .map(async (experiment) => {
        const { cells } = await readPlan(this.store, experiment.plan);
        return this.start(experiment, await this.store.missing(cells));
      });
    await settleAll([closing, restore(this.broker, this.mover, windowed), ...starting]);
  }

  /** The runs of a job; nothing if its generation is old or its experiment idle. */
  async workOf(job: RangeJob): Promise<Work | undefined> {
    const lane = await this.windows.activeLane(job);
    return lane && { ...lane, tasks: (await this.numberings.of(lane.plan)).tasks(job) };
  }

  /** Takes in what some of a job's runs took. */
  learn({ plan, tasks }: Work, records: readonly RunSummary[], failures: readonly RunKey[]): void {
    this.numberings.timesOf(plan)?.learn(tasks, records, failures);
  }

  /** Has a range whose runs have all ended closed and counted once, and more ranges opened. */
  async finish(job: RangeJob, { createdAt, tasks }: Work, failed: number): Promise<void> {
    await this.broker.ended.put({ ...job, createdAt, failed, seconds: estimateSeconds(tasks) });
    await this.mover.closeEnded(job.name);
  }

  /** Those of these experiments that are active. */
  activeAmong(names: readonly string[]): Promise<Set<string>> {
    return this.windows.activeAmong(names);
  }

  /** Whether an active experiment has runs left that a worker with these offers may take. */
  hasWorkFor(offers: Capability): Promise<boolean> {
    return this.windows.hasRunsFor(offers);
  }
}
