import { total } from '@octs/core';
import type { Experiment } from '@octs/experiment';
import type { LiveWorker } from '@octs/queue';
import { sumRates } from '@octs/runner';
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
  const jobs = live.flatMap(({ running }) => running.filter(isOwn));
  const told = live.flatMap(({ host, pid, rates = [] }) =>
    rates.filter(isOwn).map((own) => ({ ...own, worker: `${host}:${pid}` })),
  );
  return {
    running: total(jobs.map(({ runs }) => runs)),
    rate: sumRates(told),
    underWay: longRunsOf(told),
  };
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
