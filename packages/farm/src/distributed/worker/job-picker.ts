import type { Broker, Capability, JobSource, LiveQueue, TakenJob } from '@octs/queue';
import { canServe } from '@octs/queue';
import { FairShares } from '@octs/scheduler';

/** While it finds jobs, a worker looks for new queues only this often. */
const LIST_MS = 1000;

type OwnedQueue = LiveQueue & { readonly owner: string };

export interface Picked {
  readonly job: TakenJob;
  readonly queue: LiveQueue;
  /** Call it once, when the job needs its thread no longer. */
  leaveThread(): void;
}

/** Takes the job that a worker's free thread should compute next. */
export class JobPicker {
  private readonly shares = new FairShares();
  /** The threads of this worker that compute, by queue. */
  private readonly threads = new Map<string, number>();
  private queues: OwnedQueue[] = [];
  private servable = new Set<string>();
  private listedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly broker: Broker,
    private readonly source: JobSource,
    private readonly offers: Capability,
  ) {}

  async pick(): Promise<Picked | undefined> {
    if (performance.now() - this.listedAt > LIST_MS) await this.list();
    const queue = await this.choose();
    const job = queue && (await this.source.take(queue.id));
    if (!job) {
      this.listedAt = Number.NEGATIVE_INFINITY;
      return undefined;
    }
    const takenAt = performance.now();
    this.count(queue.id, 1);
    const leaveThread = (): void => {
      this.count(queue.id, -1);
      this.shares.charge(queue.owner, (performance.now() - takenAt) / 1000);
    };
    return { job, queue, leaveThread };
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

  private async choose(): Promise<OwnedQueue | undefined> {
    const { queues, servable } = this;
    const heads =
      servable.size > 1
        ? await this.source.heads(queues.map(({ id }) => id))
        : queues.map(() => ({ priority: 1, elsewhere: 0 }));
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
