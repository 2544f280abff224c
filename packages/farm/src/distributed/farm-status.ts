import { groupBy, total } from '@octs/core';
import { type Experiment, type Lane, runsLeft } from '@octs/experiment';
import { type Capability, canServe, type LiveWorker, lacking } from '@octs/queue';
import { sumRates } from '@octs/runner';
import { type Activity, longRunsOf, roundRate, statusOf } from '../run-counts.ts';
import type { Status, WorkerStatus } from '../status.ts';
import type { Counts } from './farm-counter.ts';

/** Redis only tells what is running, up to a heartbeat ago. `live` is absent while it is down. */
export function farmStatus(
  experiment: Experiment,
  counts: Counts,
  live?: readonly LiveWorker[],
  activity: Activity = activityOf(experiment.name, live),
): Status {
  return {
    ...statusOf(experiment, counts, activity),
    ...(live && workerCoverage(counts.lanes, live)),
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

function workerCoverage(
  lanes: readonly Lane[],
  live: readonly LiveWorker[],
): Pick<Status, 'workers' | 'unserved'> {
  const unfinished = lanes.filter((lane) => runsLeft(lane) > 0);
  const kinds = kindsOf(live);
  const serves = ({ offers }: LiveWorker): boolean =>
    unfinished.length === 0 || unfinished.some(({ needs }) => canServe(offers, needs));
  const unserved = unfinished
    .map((lane) => ({
      runs: runsLeft(lane),
      lacks: fewestMissingNeeds(
        lane,
        kinds.map(([first]) => first),
      ),
    }))
    .filter(({ lacks }) => lacks.length > 0);
  const workers = total(kinds.map((alike) => (serves(alike[0]) ? alike.length : 0)));
  return { workers, ...(unserved.length > 0 && { unserved }) };
}

const KINDS = new WeakMap<readonly LiveWorker[], LiveWorker[][]>();

/** The workers, grouped by what they offer: once for all the experiments of a list. */
function kindsOf(live: readonly LiveWorker[]): LiveWorker[][] {
  const kinds = KINDS.get(live) ?? groupBy(live, ({ offers }) => offers.join(' '));
  KINDS.set(live, kinds);
  return kinds;
}

/** What the closest worker lacks. With no worker, the permissions that a new one would need. */
function fewestMissingNeeds({ needs }: Lane, live: readonly LiveWorker[]): Capability {
  const gaps = live.map(({ offers }) => lacking(offers, needs));
  return gaps.sort((a, b) => a.length - b.length)[0] ?? needs.filter(isPermission);
}

function isPermission(word: string): boolean {
  return word === 'code' || word.startsWith('tag:');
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
