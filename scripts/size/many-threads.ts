import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { total } from '@octs/core';
import { countRuns, type PlannedCell } from '@octs/experiment';
import { runWorker } from '@octs/farm';
import { type Site, submission } from './servers.ts';
import { ThreadClock, WaitingPool } from './waiting-pool.ts';

export interface Load {
  readonly workers: number;
  /** Of each worker. */
  readonly threads: number;
  readonly runSeconds: number;
  readonly experiments: number;
  /** In all experiments together. */
  readonly runs: number;
  /** How long it measures, once the threads have filled. */
  readonly seconds: number;
}

const FULL = 0.95;
const MOST_FILL_SECONDS = 60;
const STATUS_MS = 10_000;

/** Real worker loops in this process, whose runs only wait, serve real servers. */
export async function manyThreads(site: Site, load: Load): Promise<Record<string, string>> {
  const threads = load.workers * load.threads;
  const clock = new ThreadClock();
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const complaints = new Map<string, number>();
  const complain = (_: object, text: string): void =>
    void complaints.set(text, (complaints.get(text) ?? 0) + 1);

  const since = (at: number): number => (performance.now() - at) / 1000;
  const workers: Array<Promise<number>> = [];
  try {
    while (workers.length < load.workers) {
      await new Promise((ready, fail) => {
        const worker = runWorker({
          ...site.addresses,
          threads: load.threads,
          openPool: async () => new WaitingPool(load.threads, load.runSeconds, clock),
          // As under Slurm, a worker also looks whether it is still needed.
          idleSeconds: 3600,
          log: { info: ready, warn: complain, error: complain },
          describe: String,
          signal: stopping.signal,
        });
        workers.push(worker);
        worker.catch(fail);
      });
    }
    const startedAt = performance.now();
    const cells = await submitAll(site, load);
    while (clock.busy < FULL * threads && since(startedAt) < MOST_FILL_SECONDS) await sleep(100);
    const filled = clock.busy < FULL * threads ? 'never' : since(startedAt).toFixed(1);

    const coresSince = ({ at, cpu }: { at: number; cpu: number[] }): string =>
      site
        .cpuSeconds()
        .map((now, index) => ((now - cpu[index]) / since(at)).toFixed(2))
        .join(', ');
    const before = {
      at: performance.now(),
      cpu: site.cpuSeconds(),
      busy: clock.read(),
      runs: clock.runs,
    };
    const answers: number[] = [];
    while (since(before.at) < load.seconds) {
      const step = { at: performance.now(), cpu: site.cpuSeconds() };
      const asking = site.bench.run('status --json');
      answers.push((await Promise.all([asking, sleep(STATUS_MS)]))[0].seconds);
      const status = answers.at(-1)?.toFixed(2);
      console.error(`${clock.busy} busy; status ${status} s; cores ${coresSince(step)}`);
    }
    const seconds = since(before.at);
    const busy = (clock.read() - before.busy) / (threads * seconds);
    const rate = (clock.runs - before.runs) / seconds;
    const cores = coresSince(before);

    stopping.abort();
    await Promise.all(workers);
    const stored = countRuns(cells) - countRuns(await site.backend.store.missing(cells));
    answers.sort((a, b) => a - b);
    return {
      'Seconds until 95% are busy': filled,
      'Busy from then on': `${(100 * busy).toFixed(1)}%`,
      'Runs a second': rate.toFixed(0),
      'status, median and slowest (s)': [answers.length >> 1, -1]
        .map((at) => answers.at(at)?.toFixed(2))
        .join(', '),
      'Cores for Redis, MongoDB, workers': cores,
      'Runs computed, and stored': `${clock.runs}, ${stored}`,
      'Warnings and errors': String(total([...complaints.values()])),
    };
  } finally {
    stopping.abort();
    await Promise.allSettled(workers);
    for (const [text, count] of complaints) console.error(`${count} times: ${text}`);
  }
}

/** The budget is such that the plan, too, expects `runSeconds`. Returns all runs, as one cell. */
async function submitAll(
  { backend }: Site,
  { experiments, runs, runSeconds }: Load,
): Promise<readonly PlannedCell[]> {
  const trial = 1e8;
  const [{ cost }] = (await submission('trial', '1', trial)).plan.cells;
  const budget = Math.max(1, Math.floor((trial * runSeconds) / cost));
  const each = Math.ceil(runs / experiments);
  const submit = async (_: unknown, at: number): Promise<unknown> =>
    backend.submit(await submission(`e${at}`, `${at * each + 1}-${(at + 1) * each}`, budget));
  await Promise.all(Array.from({ length: experiments }, submit));
  return (await submission('all', `1-${experiments * each}`, budget)).plan.cells;
}
