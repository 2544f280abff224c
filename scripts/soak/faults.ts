import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@octs/core';
import { type Cluster, WORKERS } from './cluster.ts';

interface Fault {
  /** By default, it strikes a worker's host. */
  readonly server?: 'redis' | 'mongodb';
  readonly mostMs: number;
  inject(cluster: Cluster, target: string, host: number): void;
  repair(cluster: Cluster, target: string, host: number): void;
}

const FULL_DISK: Fault = {
  mostMs: 10_000,
  inject: (cluster, target) => cluster.disk(target).fill(),
  repair: (cluster, target) => cluster.disk(target).makeRoom(),
};

const FAULTS: Readonly<Record<string, Fault>> = {
  'worker killed': {
    mostMs: 20_000,
    inject: (cluster, worker) => cluster.signal(worker, 'SIGKILL'),
    repair: (cluster, _, host) => cluster.startWorker(host),
  },
  'worker frozen': {
    mostMs: 20_000,
    inject: (cluster, worker) => cluster.signal(worker, 'SIGSTOP'),
    repair: (cluster, worker) => cluster.signal(worker, 'SIGCONT'),
  },
  'host cut off': {
    mostMs: 20_000,
    inject: ({ network }, _, host) => network.plug(host, false),
    repair: ({ network }, _, host) => network.plug(host, true),
  },
  'Redis killed and emptied': {
    server: 'redis',
    mostMs: 4000,
    inject: (cluster, server) => cluster.killServer(server),
    repair(cluster, server) {
      cluster.disk(server).wipe();
      cluster.restartServer(server);
    },
  },
  'MongoDB killed': {
    server: 'mongodb',
    mostMs: 4000,
    inject: (cluster, server) => cluster.killServer(server),
    repair: (cluster, server) => cluster.restartServer(server),
  },
  "worker's disk full": { ...FULL_DISK, mostMs: 20_000 },
  "Redis's disk full": { ...FULL_DISK, server: 'redis' },
  "MongoDB's disk full": { ...FULL_DISK, server: 'mongodb' },
};

/**
 * Strikes with each kind once before any kind comes again, and counts them. Faults may overlap, but
 * a target gets no new fault until it is repaired.
 */
export async function injectFaults(
  cluster: Cluster,
  seconds: number,
  random: Random,
): Promise<Record<string, number>> {
  const struck: Record<string, number> = {};
  const repairs = new Map<string, Promise<unknown>>();
  let due: string[] = [];
  for (const end = performance.now() + 1000 * seconds; performance.now() < end; ) {
    await sleep(2000 + random.below(4000));
    if (due.length === 0) due = Object.keys(FAULTS);
    const [kind, host] = [due[random.below(due.length)], random.below(WORKERS)];
    const { server, mostMs, inject, repair } = FAULTS[kind];
    const [target, lasts] = [server ?? `worker${host}`, 500 + random.below(mostMs)];
    if (repairs.has(target)) continue;
    due = due.filter((other) => other !== kind);
    console.error(`${kind}${server ? '' : ` (${host})`} for ${lasts} ms`);
    inject(cluster, target, host);
    struck[kind] = (struck[kind] ?? 0) + 1;
    repairs.set(
      target,
      sleep(lasts)
        .then(() => repair(cluster, target, host))
        .finally(() => repairs.delete(target)),
    );
  }
  await Promise.all(repairs.values());
  return struck;
}
