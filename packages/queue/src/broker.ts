import type { Rate, WeighedRun } from '@octs/experiment';
import type { Redis } from 'ioredis';
import { type Capability, queueId } from './capability.ts';
import { Claimant } from './claims.ts';
import { RedisNamespace } from './connection.ts';
import { EndedJobs } from './ended-jobs.ts';
import { ExpiringList } from './expiring-list.ts';
import { JobSink } from './job-sink.ts';
import { JobSource } from './job-source.ts';
import { Turns } from './turns.ts';

/** A worker's heartbeat. */
export interface LiveWorker {
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  readonly version: string;
  readonly threads: number;
  readonly offers: Capability;
  /** For each job that it holds, the number of runs that are not stored yet. */
  readonly running: ReadonlyArray<{ readonly name: string; readonly runs: number }>;
  /** How many of its threads compute. */
  readonly busy?: number;
  /** For each experiment that it works on, its recent rate and its long runs. */
  readonly rates?: ReadonlyArray<
    Rate & { readonly name: string; readonly underWay?: readonly WeighedRun[] }
  >;
  /** ISO 8601. */
  readonly seenAt: string;
}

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
  readonly queues: ExpiringList<LiveQueue>;
  readonly jobs: JobSink;
  readonly ended: EndedJobs;
  readonly turns: Turns;
  private readonly namespace: RedisNamespace;

  constructor(redis: Redis, url: string, farmId: string) {
    this.namespace = new RedisNamespace(redis, url, farmId);
    this.workers = new ExpiringList(this.namespace, 'workers');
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
