import type { Rate, WeighedRun } from '@octs/experiment';
import type { Redis } from 'ioredis';
import type { Capability } from './capability.ts';
import { Claims } from './claims.ts';
import { RedisNamespace } from './connection.ts';
import { ExpiringList } from './expiring-list.ts';
import { JobSink } from './job-sink.ts';
import { JobSource } from './job-source.ts';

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
  /** The total threads of the workers that can serve it. */
  readonly threads: number;
}

/** All that a farm keeps in Redis. Any of it may be lost at any time. */
export class Broker {
  readonly workers: ExpiringList<LiveWorker>;
  readonly queues: ExpiringList<LiveQueue>;
  readonly jobs: JobSink;
  private readonly namespace: RedisNamespace;

  constructor(redis: Redis, url: string, farmId: string) {
    this.namespace = new RedisNamespace(redis, url, farmId);
    this.workers = new ExpiringList(this.namespace, 'workers');
    this.queues = new ExpiringList(this.namespace, 'queues');
    this.jobs = new JobSink(this.namespace);
  }

  newSource(): JobSource {
    return new JobSource(this.namespace, this.jobs);
  }

  newClaims(): Claims {
    return new Claims(this.namespace);
  }

  /** True for only one caller every `ms`, so that the workers do not all sweep at once. */
  async claimSweep(ms: number): Promise<boolean> {
    const key = this.namespace.key('turn');
    return (await this.namespace.use((redis) => redis.set(key, '', 'PX', ms, 'NX'))) !== null;
  }
}
