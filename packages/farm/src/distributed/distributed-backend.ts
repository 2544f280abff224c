import { ServiceError } from '@octs/core';
import type { CellRuns, Experiment } from '@octs/experiment';
import { type LiveWorker, liveWorkersIn, type RedisNamespace } from '@octs/queue';
import { findExperiment, type MongoStore, openMongoStore } from '@octs/store';
import type { Backend, CompleteOptions, Reporter, Submission, Submitted } from '../backend.ts';
import type { FarmAddresses } from '../location.ts';
import { type Saved, saveRetry, saveSubmission, submitted } from '../operations/submit.ts';
import { poll } from '../repeat.ts';
import { hasEnded, type Status, type WorkerStatus } from '../status.ts';
import type { Servers } from './connect-servers.ts';
import { FarmCounter } from './farm-counter.ts';
import { activityOf, farmStatus, workerStatus } from './farm-status.ts';

const POLL_MS = 200;
/** While the end is further off than this, a command that waits looks less often. */
const FAR_SECONDS = 4;
const FAR_POLL_MS = 1000;

/** The farm on Redis and MongoDB. It computes nothing itself: workers do. */
export async function openDistributedBackend(
  { redisUrl, mongoUri }: FarmAddresses,
  reporter: Reporter,
): Promise<Backend> {
  return new DistributedBackend(await openMongoStore(mongoUri, reporter.warn), redisUrl, reporter);
}

class DistributedBackend implements Backend {
  readonly mode = 'farm';
  private readonly counter: FarmCounter;
  private connecting: Promise<RedisNamespace> | undefined;
  private connected: Servers | undefined;

  constructor(
    readonly store: MongoStore,
    private readonly redisUrl: string,
    private readonly reporter: Reporter,
  ) {
    this.counter = new FarmCounter(store);
  }

  submit(submission: Submission): Promise<Submitted> {
    return this.start(() => saveSubmission(this.store, submission));
  }

  retry(name: string, only?: readonly CellRuns[]): Promise<Submitted> {
    return this.start(() => saveRetry(this.store, name, only));
  }

  async queues(): Promise<unknown[]> {
    const { queues, jobs } = (await this.servers()).broker;
    return (await queues.list()).map(({ id }) => jobs.queue(id));
  }

  async isServed(): Promise<boolean> {
    return true;
  }

  async workers(): Promise<WorkerStatus[] | undefined> {
    const live = await this.liveWorkers();
    return live?.map(workerStatus).sort((a, b) => a.host.localeCompare(b.host) || a.pid - b.pid);
  }

  /** Waits through pauses and outages. */
  async complete(name: string, { signal, onProgress }: CompleteOptions = {}): Promise<Status> {
    let last: Status | undefined;
    const ms = (): number => ((last?.secondsLeft ?? 0) > FAR_SECONDS ? FAR_POLL_MS : POLL_MS);
    for await (last of poll(() => this.status(name), ms, this.reporter, signal)) {
      if (hasEnded(last)) break;
      onProgress?.(last);
    }
    return last as Status;
  }

  async status(name: string): Promise<Status> {
    const [experiment, live] = await Promise.all([
      findExperiment(this.store, name),
      this.liveWorkers(),
    ]);
    const activity = activityOf(name, live);
    const counts = await this.counter.count(experiment, activity.underWay);
    return farmStatus(experiment, counts, live, activity);
  }

  async overview(experiments: readonly Experiment[]): Promise<Map<string, Status>> {
    const statuses = new Map<string, Status>();
    if (experiments.length === 0) return statuses;
    const live = await this.liveWorkers();
    for (const [experiment, counts] of await this.counter.countByWindows(experiments))
      statuses.set(experiment.name, farmStatus(experiment, counts, live));
    return statuses;
  }

  async close(): Promise<void> {
    (await this.connecting?.catch(() => undefined))?.redis.disconnect();
    await this.store.close();
  }

  /** Redis is connected at its first use, so all that needs only the store works without it. */
  private namespace(): Promise<RedisNamespace> {
    this.connecting ??= import('./connect-namespace.ts')
      .then(({ connectNamespace }) =>
        connectNamespace(this.store, this.redisUrl, this.reporter.warn),
      )
      .catch((error) => {
        this.connecting = undefined;
        throw error;
      });
    return this.connecting;
  }

  private async servers(): Promise<Servers> {
    const [namespace, { serversOf }] = await Promise.all([
      this.namespace(),
      import('./connect-servers.ts'),
    ]);
    this.connected ??= serversOf(this.store, namespace);
    return this.connected;
  }

  /** Undefined while Redis is down, if it was connected before. */
  private async liveWorkers(): Promise<LiveWorker[] | undefined> {
    return liveWorkersIn(await this.namespace())
      .list()
      .catch(() => undefined);
  }

  private async start(save: () => Promise<Saved>): Promise<Submitted> {
    const { scheduler } = await this.servers();
    const saved = await save();
    await scheduler.start(saved.experiment, saved.missing).catch((error) => {
      if (!(error instanceof ServiceError)) throw error;
      this.reporter.warn(
        `${this.reporter.describe(error)} The experiment is stored, and workers will find it.`,
      );
    });
    return submitted(saved);
  }
}
