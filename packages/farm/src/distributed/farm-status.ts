import { total } from '@octs/core';
import type { Experiment } from '@octs/experiment';
import type { LiveWorker } from '@octs/queue';
import { sumRates } from '@octs/runner';
import { tasksOf } from '../activity.ts';
import { type Activity, longRunsOf, roundRate, statusOf } from '../run-counts.ts';
import type { Status, WorkerStatus } from '../status.ts';
import type { Counts } from './farm-counter.ts';
import { isPermission, workerCoverage } from './worker-coverage.ts';

/** Redis only tells what is running, up to a heartbeat ago. `live` is absent while it is down. */
export function farmStatus(
  experiment: Experiment,
  counts: Counts,
  live?: readonly LiveWorker[],
  activity: Activity = activityOf(experiment.name, live),
): Status {
  return {
    ...statusOf(experiment, counts, activity),
    ...(live ? workerCoverage(experiment, counts.lanes, live) : { redisAway: true }),
  };
}

export function activityOf(name: string, live: readonly LiveWorker[] = []): Activity {
  const isOwn = (entry: { readonly name: string }): boolean => entry.name === name;
  const told = live.flatMap(({ host, pid, rates = [] }) =>
    rates.filter(isOwn).map((own) => ({ ...own, worker: `${host}:${pid}` })),
  );
  return {
    running: total(live.map((worker) => runningOn(worker, name))),
    rate: sumRates(told),
    underWay: longRunsOf(told),
  };
}

/** A thread computes one run at a time, and the rest of its job waits. Older workers tell of no cells. */
function runningOn({ running, rates, threads }: LiveWorker, name: string): number {
  const held = total(running.filter((job) => job.name === name).map(({ runs }) => runs));
  const cells = rates?.find((rate) => rate.name === name)?.cells;
  return Math.min(held, cells ? total(tasksOf(name, cells).map((task) => task.threads)) : threads);
}

export function workerStatus(worker: LiveWorker): WorkerStatus {
  const { host, pid, version, threads, busy = 0, running, offers, rates = [], seenAt } = worker;
  return {
    host,
    pid,
    version,
    threads,
    busy,
    experiments: [...new Set(running.map(({ name }) => name))],
    permissions: offers.filter(isPermission),
    evaluationsPerSecond: roundRate(sumRates(rates).evaluations),
    seenAt,
  };
}
