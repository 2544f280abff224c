import { constants } from 'node:os';
import type { Address } from '@octs/http';
import type { Farm, WorkerProgress, WorkOptions } from '@octs/library';
import { openLog } from './log.ts';

/** Makes this process a worker: it logs JSON lines to stderr, and stops on a signal. */
export async function serve(farm: Farm, options: WorkOptions, metricsAt?: Address): Promise<void> {
  const log = openLog();
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (stop.signal.aborted) process.exit(128 + constants.signals[signal]);
      log.info({ signal }, 'stopping: storing what is finished; a second signal exits at once');
      stop.abort();
    });
  }
  let latest: WorkerProgress | undefined;
  const onProgress = (progress: WorkerProgress): void => {
    latest = progress;
  };
  const metrics =
    metricsAt && (await (await import('./metrics.ts')).serveMetrics(metricsAt, () => latest));
  if (metrics) log.info({ url: `${metrics.url}metrics` }, 'serving metrics');
  try {
    await farm.work({ ...options, log, signal: stop.signal, onProgress });
  } finally {
    await metrics?.close();
  }
}
