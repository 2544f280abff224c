import { type Capability, queueId } from './capability.ts';
import { Claimant } from './claims.ts';
import type { RedisNamespace } from './connection.ts';
import { EndedJobs } from './ended-jobs.ts';
import { ExpiringList } from './expiring-list.ts';
import { JobSink } from './job-sink.ts';
import { JobSource } from './job-source.ts';
import { type LiveWorker, liveWorkersIn } from './live-workers.ts';
import { Turns } from './turns.ts';
import { WorkerHistory } from './worker-history.ts';

/** A queue that some unfinished experiment uses. */
export interface LiveQueue {
  readonly id: string;
  readonly needs: Capability;
  /** Absent where an older release has listed it. */
  readonly owner?: string;
  /** The total threads of the workers that can serve it. */
  readonly threads: number;
  /** The runs that its experiments have left, apart from the one that has the most. */
  readonly crowd?: number;
}

/** It outlasts a slow sweep, and one whose worker dies. */
const SWEPT_MS = 15_000;

/** All that a farm keeps in Redis. Any of it may be lost at any time. */
export class Broker {
  readonly workers: ExpiringList<LiveWorker>;
  readonly history: WorkerHistory;
  readonly queues: ExpiringList<LiveQueue>;
  readonly jobs: JobSink;
  readonly ended: EndedJobs;
  readonly turns: Turns;

  constructor(private readonly namespace: RedisNamespace) {
    this.workers = liveWorkersIn(namespace);
    this.history = new WorkerHistory(namespace);
    this.queues = new ExpiringList(this.namespace, 'queues', SWEPT_MS);
    this.ended = new EndedJobs(this.namespace);
    this.turns = new Turns(this.namespace);
    this.jobs = new JobSink(this.namespace);
  }

  newSource(): JobSource {
    return new JobSource(this.namespace, this.jobs);
  }

  newClaimant(): Claimant {
    return new Claimant(this.namespace);
  }

  /**
   * Workers of older releases serve every listed queue, but add jobs to one without an owner, where
   * each would be a second copy. So this takes their turn to sweep, and empties that queue.
   */
  async keepOlderWorkersOn({ needs }: LiveQueue): Promise<void> {
    const key = this.namespace.key('turn');
    await this.namespace.use((redis) => redis.set(key, '', 'PX', SWEPT_MS));
    await this.jobs.drain(queueId(needs));
  }
}
