import { liveWorkersIn, type RedisNamespace, WorkerHistory } from '@octs/queue';
import type { FarmActivity } from '../activity.ts';
import { byAddress, loadOf, lostWhen, secondsIn, tasksOf, throughputOf } from '../activity.ts';
import { workerStatus } from './farm-status.ts';

export async function readActivity(namespace: RedisNamespace): Promise<FarmActivity> {
  // In this order, a worker that falls silent between the two is not missed by both.
  const [live, { now, lost, steps }] = await Promise.all([
    liveWorkersIn(namespace).listWithAges(),
    new WorkerHistory(namespace).read(),
  ]);
  const liveIds = new Set(live.map(({ entry }) => entry.id));
  const workers = live.map(({ entry, ageMs }) => ({
    ...workerStatus(entry),
    silentSeconds: secondsIn(ageMs),
    tasks: (entry.rates ?? []).flatMap(({ name, cells }) => tasksOf(name, cells)),
  }));
  const past = steps.map(({ ms, evaluations, busyMs }) => ({
    evaluationsPerSecond: (1000 * evaluations) / ms,
    busy: busyMs / ms,
  }));
  return {
    workers: workers.sort(byAddress),
    lost: lost
      .filter(({ id }) => !liveIds.has(id))
      .map(({ id, seenAt, ...worker }) => ({ ...worker, ...lostWhen(seenAt, now) })),
    throughput: throughputOf([...past, loadOf(workers)]),
  };
}
