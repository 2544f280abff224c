import type { Broker, Capability, JobSource, LiveQueue, QueueHead, TakenJob } from '@octs/queue';
import { canServe } from '@octs/queue';
import { BUNDLE_JOBS, FairShares, lastTinyPriority } from '@octs/scheduler';

/** While it finds jobs, a worker looks for new queues only this often. */
const LIST_MS = 1000;

type OwnedQueue = LiveQueue & { readonly owner: string };

/** The work for one thread. */
export interface Picked {
  /** One job, or a bundle of tiny ones. */
  readonly jobs: readonly TakenJob[];
  readonly queue: LiveQueue;
  /** Call it once, when the jobs need their thread no longer. */
  leaveThread(): void;
}

/** Takes the jobs that a worker's free threads should compute next. */
export class JobPicker {
  private readonly shares = new FairShares();
  /** The threads of this worker that compute, by queue. */
  private readonly threads = new Map<string, number>();
  private queues: OwnedQueue[] = [];
  private servable = new Set<string>();
  /** It doubles while every try finds a job, so an idle worker asks little and a new one fills fast. */
  private tries = 1;
  private listedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly broker: Broker,
    private readonly source: JobSource,
    private readonly offers: Capability,
  ) {}

  /** Work for up to so many threads. It rejects only if it has taken none. */
  async pick(most: number): Promise<Picked[]> {
    if (performance.now() - this.listedAt > LIST_MS) await this.list();
    const { queues, servable, source } = this;
    const heads = servable.size > 1 ? await source.heads(queues.map(({ id }) => id)) : undefined;
    const length = Math.min(most, this.tries);
    const tries = await Promise.allSettled(Array.from({ length }, () => this.takeOne(heads)));
    const picked = tries.flatMap((one) => (one.status === 'fulfilled' && one.value) || []);
    this.tries = picked.length === length ? 2 * length : 1;
    if (picked.length > 0) return picked;
    this.listedAt = Number.NEGATIVE_INFINITY;
    for (const one of tries) if (one.status === 'rejected') throw one.reason;
    return [];
  }

  private async takeOne(heads?: readonly QueueHead[]): Promise<Picked | undefined> {
    const queue = this.choose(heads);
    if (!queue) return undefined;
    // The next choice must see this thread, and comes before the job.
    this.count(queue.id, 1);
    let job: TakenJob | undefined;
    try {
      job = await this.source.take(queue.id);
    } finally {
      if (!job) this.count(queue.id, -1);
    }
    if (!job) return undefined;
    const takenAt = performance.now();
    const leaveThread = (): void => {
      this.count(queue.id, -1);
      this.shares.charge(queue.owner, (performance.now() - takenAt) / 1000);
    };
    return { jobs: [job, ...(await this.companions(job, queue))], queue, leaveThread };
  }

  /**
   * A tiny experiment's job would spend most of its time waiting for the servers, so a thread takes
   * several, which share their requests. Users' code may take any time, and is left out.
   */
  private async companions(first: TakenJob, { id, needs }: LiveQueue): Promise<TakenJob[]> {
    const last = lastTinyPriority(first.priority);
    if (first.priority > last || needs.includes('code')) return [];
    // The first job is held, and must reach the caller. The next `pick` reports an outage.
    const waiting = await this.broker.jobs.waiting(id, last).catch(() => 0);
    const length = Math.min(waiting, BUNDLE_JOBS - 1);
    const taken = await Promise.all(
      Array.from({ length }, async () => {
        const job = await this.source.take(id).catch(() => undefined);
        if (job && job.priority <= lastTinyPriority(job.priority)) return [job];
        await job?.handBack();
        return [];
      }),
    );
    return taken.flat();
  }

  /** A queue without an owner is an older release's. The next sweep gives its jobs to one with. */
  private async list(): Promise<void> {
    const all = await this.broker.queues.list();
    this.listedAt = performance.now();
    this.queues = all.filter((queue): queue is OwnedQueue => queue.owner !== undefined);
    const servable = this.queues.filter(({ needs }) => canServe(this.offers, needs));
    this.servable = new Set(servable.map(({ id }) => id));
    await this.source.keepOnly(this.queues.map(({ id }) => id));
  }

  /** With one queue to serve, it needs no `heads`. */
  private choose(heads?: readonly QueueHead[]): OwnedQueue | undefined {
    const { queues, servable } = this;
    if (!heads) return queues.find(({ id }) => servable.has(id));
    const contenders = queues.map((queue, at) => ({
      queue,
      id: queue.id,
      owner: queue.owner,
      priority: servable.has(queue.id) ? heads[at].priority : Number.POSITIVE_INFINITY,
      threads: heads[at].elsewhere + (this.threads.get(queue.id) ?? 0),
    }));
    return this.shares.choose(contenders)?.queue;
  }

  private count(id: string, change: number): void {
    const threads = (this.threads.get(id) ?? 0) + change;
    if (threads > 0) this.threads.set(id, threads);
    else this.threads.delete(id);
  }
}
