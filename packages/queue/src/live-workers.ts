import type { Rate, ThreadsOnCell, WeighedRun } from '@octs/experiment';
import type { Capability } from './capability.ts';
import type { RedisNamespace } from './connection.ts';
import { ExpiringList } from './expiring-list.ts';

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
  /** For each experiment that it works on, its recent rate, its long runs and its threads' cells. */
  readonly rates?: ReadonlyArray<
    Rate & {
      readonly name: string;
      readonly priority?: number;
      readonly underWay?: readonly WeighedRun[];
      readonly cells?: readonly ThreadsOnCell[];
    }
  >;
  /** ISO 8601. */
  readonly seenAt: string;
}

export function liveWorkersIn(namespace: RedisNamespace): ExpiringList<LiveWorker> {
  return new ExpiringList(namespace, 'workers');
}
