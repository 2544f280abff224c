import { total } from '@octs/core';
import type { Metric } from '@octs/http';
import { type Farm, hasEnded, type Status, type WorkerStatus } from '@octs/library';

const STATES = ['active', 'paused', 'cancelled', 'finished'] as const;
const RUN_STATES = ['done', 'failed', 'running', 'waiting'] as const;
/** Names are users' text, so only this many become labels. The farm's totals cover all. */
const MOST_NAMED = 100;

export async function farmMetrics(farm: Farm): Promise<Metric[]> {
  const [statuses, workers] = await Promise.all([farm.experiments(), farm.workers()]);
  return [
    ...totals(statuses),
    ...byExperiment(statuses),
    ...(farm.mode === 'farm' ? ofWorkers(workers) : []),
  ];
}

function totals(statuses: readonly Status[]): Metric[] {
  const active = statuses.filter(({ state }) => state === 'active');
  return [
    {
      name: 'octs_experiments',
      help: 'Experiments, by state.',
      value: STATES.map((state) => [{ state }, statuses.filter((s) => s.state === state).length]),
    },
    {
      name: 'octs_runs',
      help: 'The runs of all experiments, by state.',
      value: RUN_STATES.map((state) => [{ state }, total(statuses.map((one) => one[state]))]),
    },
    {
      name: 'octs_unserved_runs',
      help: 'The runs of active experiments that no connected worker may take.',
      value: total(active.flatMap(({ unserved = [] }) => unserved.map(({ runs }) => runs))),
    },
  ];
}

function byExperiment(statuses: readonly Status[]): Metric[] {
  const named = statuses
    .filter((status) => !hasEnded(status))
    .sort((a, b) => b.total - a.total)
    .slice(0, MOST_NAMED);
  return [
    {
      name: 'octs_experiment_runs',
      help: 'The runs of an experiment that has not ended, by state.',
      value: named.flatMap((one) =>
        RUN_STATES.map((state) => [{ experiment: one.name, state }, one[state]] as const),
      ),
    },
    {
      name: 'octs_experiment_progress_ratio',
      help: "The share of an experiment's estimated work that is over.",
      value: named.map(({ name, progress }) => [{ experiment: name }, progress]),
    },
    {
      name: 'octs_experiment_remaining_seconds',
      help: 'The time that an experiment has left, at its recent pace.',
      value: named.map(({ name, secondsLeft }) => [{ experiment: name }, secondsLeft]),
    },
  ];
}

function ofWorkers(workers: readonly WorkerStatus[] | null): Metric[] {
  const sum = (key: 'threads' | 'busy'): number | undefined =>
    workers ? total(workers.map((worker) => worker[key])) : undefined;
  return [
    { name: 'octs_redis_up', help: '1 if Redis answers, else 0.', value: workers ? 1 : 0 },
    { name: 'octs_workers', help: 'Connected workers.', value: workers?.length },
    { name: 'octs_threads', help: 'The threads of all connected workers.', value: sum('threads') },
    { name: 'octs_busy_threads', help: 'The threads that compute.', value: sum('busy') },
  ];
}
