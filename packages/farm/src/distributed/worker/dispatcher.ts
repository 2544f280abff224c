import type { Claimant, JobSource, LiveWorker } from '@octs/queue';
import { longestJob } from '@octs/scheduler';
import { repeat } from '../../repeat.ts';
import { Attempt } from './attempt.ts';
import type { WorkerContext } from './context.ts';
import { JobPicker, type Picked } from './job-picker.ts';

/** Bounds the results that wait for a slow store. */
const JOBS_A_THREAD = 3;
const RENEW_MS = 2000;
const SHORTEST_WAIT_MS = 5;
const LONGEST_WAIT_MS = 250;

/** Takes a job whenever a thread is free, and only then: a job held back could run elsewhere. */
export class Dispatcher {
  /** The runs of all jobs that are over. */
  computed = 0;
  private readonly attempts = new Map<Attempt, Promise<void>>();
  private readonly onThreads = new Set<Attempt>();
  private readonly source: JobSource;
  private readonly claimant: Claimant;
  private readonly picker: JobPicker;
  private waitMs = SHORTEST_WAIT_MS;
  private wake: () => void = () => {};

  constructor(private readonly context: WorkerContext) {
    this.source = context.broker.newSource();
    this.claimant = context.broker.newClaimant();
    this.picker = new JobPicker(context.broker, this.source, context.offers);
  }

  /** Its part of a heartbeat. It also forgets the pace of experiments that it has left. */
  load(): Pick<LiveWorker, 'running' | 'busy' | 'rates'> {
    const { paces } = this.context;
    const running = [...this.attempts.keys()].map(({ job, running: runs }) => ({
      name: job.data.name,
      runs,
    }));
    for (const name of paces.keys()) {
      if (!running.some((job) => job.name === name)) paces.delete(name);
    }
    const rates = [...paces].map(([name, pace]) => ({ name, ...pace.rate() }));
    return { running, busy: this.onThreads.size, rates };
  }

  /** Serves until the worker stops, and then until every job is stored or handed back. */
  async serve(): Promise<void> {
    const { stopping, logError } = this.context;
    stopping.addEventListener('abort', () => this.wake());
    const over = new AbortController();
    const upkeep = [
      repeat(RENEW_MS, over.signal, () => this.renew().catch(logError)),
      repeat(RENEW_MS, over.signal, () => this.abortUnwanted().catch(logError)),
    ];
    while (!stopping.aborted) {
      const room = this.room();
      const picked = room > 0 ? await this.picker.pick(room).catch(logError) : [];
      for (const one of picked ?? []) this.start(one);
      if (!picked?.length) await this.wait(room > 0);
    }
    for (const attempt of this.attempts.keys()) attempt.abort();
    await Promise.all(this.attempts.values());
    over.abort();
    await Promise.all(upkeep);
    await this.source.close();
  }

  private room(): number {
    const { threads } = this.context.pool;
    return Math.min(threads - this.onThreads.size, JOBS_A_THREAD * threads - this.attempts.size);
  }

  private async renew(): Promise<void> {
    await Promise.all([this.source.renew(), this.claimant.renew()]);
  }

  /** A new generation is no reason to stop: it most likely needs these runs too. */
  private async abortUnwanted(): Promise<void> {
    const attempts = [...this.onThreads];
    if (attempts.length === 0) return;
    const names = new Set(attempts.map(({ job }) => job.data.name));
    const active = await this.context.scheduler.activeAmong([...names]);
    for (const attempt of attempts) if (!active.has(attempt.job.data.name)) attempt.abort();
  }

  private start({ job, queue, leaveThread }: Picked): void {
    this.waitMs = SHORTEST_WAIT_MS;
    const [claims, seconds] = [this.claimant.newClaims(), longestJob(queue.threads)];
    const attempt: Attempt = new Attempt(this.context, job, claims, seconds, () => {
      if (!this.onThreads.delete(attempt)) return;
      leaveThread();
      this.wake();
    });
    this.onThreads.add(attempt);
    const ended = attempt.run().then(() => {
      this.attempts.delete(attempt);
      this.computed += attempt.computed;
      this.wake();
    });
    this.attempts.set(attempt, ended);
  }

  /** Waits until a job frees a thread or ends, or until the next poll. Polls back off when idle. */
  private wait(polls: boolean): Promise<void> {
    return new Promise((resolve) => {
      const timer = polls ? setTimeout(resolve, this.waitMs) : undefined;
      this.waitMs = Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
