import type { Metric } from '@octs/http';
import { type Address, addMetrics, guardedServer, type Listening, listen } from '@octs/http';
import type { WorkerProgress } from '@octs/library';

const FLAGS = '--metrics-';

/** `latest` gives nothing until the worker has connected. */
export function serveMetrics(
  address: Address,
  latest: () => WorkerProgress | undefined,
): Promise<Listening> {
  const app = guardedServer(address, FLAGS);
  addMetrics(app, async () => {
    const progress = latest();
    return progress ? metricsOf(progress) : [];
  });
  return listen(app, address, FLAGS);
}

function metricsOf(progress: WorkerProgress): Metric[] {
  const { threads, busy, done, failed, evaluations, seconds, errors } = progress;
  return [
    { name: 'octs_worker_threads', help: 'The threads of this worker.', value: threads },
    { name: 'octs_worker_busy_threads', help: 'The threads that compute.', value: busy },
    { name: 'octs_worker_runs_total', help: 'Runs that it finished and stored.', value: done },
    {
      name: 'octs_worker_run_failures_total',
      help: 'Runs that failed here, by cause.',
      value: Object.entries(failed).map(([cause, count]) => [{ cause }, count]),
    },
    {
      name: 'octs_worker_evaluations_total',
      help: 'The evaluations of the runs that it stored.',
      value: evaluations,
    },
    {
      name: 'octs_worker_run_seconds_total',
      help: 'The search time of the runs that it stored.',
      value: seconds,
    },
    {
      name: 'octs_worker_errors_total',
      help: 'Errors that it went on after, such as a server that is away or a full disk.',
      value: errors,
    },
  ];
}
