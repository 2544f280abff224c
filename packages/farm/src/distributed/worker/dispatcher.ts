import { canServe, type JobSource, type LiveWorker, type TakenJob } from '@octs/queue';
import { Attempt } from './attempt.ts';
import type { WorkerContext } from './context.ts';

/** Bounds the results that wait for a slow store. */
const JOBS_A_THREAD = 3;
const SHORTEST_WAIT_MS = 5;
const LONGEST_WAIT_MS = 250;

/** Takes a job whenever a thread is free, and only then: a job held back could run elsewhere. */
export class Dispatcher {
  /** The runs of all jobs that are over. */
  computed = 0;
  private readonly attempts = new Map<Attempt, Promise<void>>();
  private readonly onThreads = new Set<Attempt>();
  private readonly source: JobSource;
  private waitMs = SHORTEST_WAIT_MS;
  private wake: () => void = () => {};

  constructor(private readonly context: WorkerContext) {
    this.source = context.broker.newSource();
  }

  /** Its part of a heartbeat. It also forgets the headway of experiments that it has left. */
  load(): Pick<LiveWorker, 'running' | 'busy' | 'rates'> {
    const { headways } = this.context;
    const running = [...this.attempts.keys()].map(({ job, running: runs }) => ({
      name: job.data.name,
      runs,
    }));
    for (const name of headways.keys()) {
      if (!running.some((job) => job.name === name)) headways.delete(name);
    }
    const rates = [...headways].map(([name, headway]) => ({
      name,
      ...headway.rate(),
      underWay: headway.underWay(),
    }));
    return { running, busy: this.onThreads.size, rates };
  }

  /** Serves until the worker stops, and then until every job is stored or handed back. */
  async serve(): Promise<void> {
    const { stopping, logError } = this.context;
    stopping.addEventListener('abort', () => this.wake());
    while (!stopping.aborted) {
      const job = this.hasRoom() ? await this.take().catch(logError) : undefined;
      if (job) this.start(job);
      else await this.wait();
    }
    for (const attempt of this.attempts.keys()) attempt.abort();
    await Promise.all(this.attempts.values());
    await this.source.close();
  }

  private hasRoom(): boolean {
    const { threads } = this.context.pool;
    return this.onThreads.size < threads && this.attempts.size < JOBS_A_THREAD * threads;
  }

  private async take(): Promise<TakenJob | undefined> {
    const { broker, offers } = this.context;
    const queues = (await broker.queues.list()).filter(({ needs }) => canServe(offers, needs));
    return this.source.take(queues.map(({ id }) => id));
  }

  private start(job: TakenJob): void {
    this.waitMs = SHORTEST_WAIT_MS;
    const attempt: Attempt = new Attempt(this.context, job, () => {
      if (this.onThreads.delete(attempt)) this.wake();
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
  private wait(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.waitMs);
      this.waitMs = Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
