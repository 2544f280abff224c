import { setTimeout as sleep } from 'node:timers/promises';
import { type Statistics, statistics, total } from '@octs/core';
import { countRuns, type PlannedCell } from '@octs/experiment';
import { type Site, submission } from './servers.ts';
import { type Reading, WorkerHost } from './worker-host.ts';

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

/** The workers are spread over so many processes. */
const HOSTS = 4;
const FULL = 0.95;
const MOST_FILL_SECONDS = 60;
const STATUS_MS = 10_000;

interface Sample {
  readonly at: number;
  readonly hosts: readonly Reading[];
  readonly servers: readonly number[];
}

/** Real worker loops, whose runs only wait, serve real servers. */
export async function manyThreads(site: Site, load: Load): Promise<Record<string, string>> {
  const { workers, runSeconds } = load;
  const threads = workers * load.threads;
  const hosts = Array.from({ length: HOSTS }, () => new WorkerHost());
  const sample = async (message: 'read' | 'stop' = 'read'): Promise<Sample> => ({
    hosts: await Promise.all(hosts.map((host) => host.ask(message))),
    at: performance.now() / 1000,
    servers: site.cpuSeconds(),
  });
  try {
    const crew = { ...site.addresses, threads: load.threads, runSeconds };
    await Promise.all(
      hosts.map((host, at) => host.ask({ ...crew, workers: Math.floor((workers + at) / HOSTS) })),
    );
    const idle = await sample();
    const cells = await submitAll(site, load);
    let first = idle;
    while (sum(first, 'busy') < FULL * threads && first.at - idle.at < MOST_FILL_SECONDS)
      first = await sleep(200).then(() => sample());

    const answers: number[] = [];
    const calls: number[] = [];
    let last = first;
    while (last.at - first.at < load.seconds) {
      const [{ seconds }] = await Promise.all([site.bench.run('status --json'), sleep(STATUS_MS)]);
      answers.push(seconds);
      const calledAt = performance.now();
      await site.backend.status('e0');
      calls.push((performance.now() - calledAt) / 1000);
      const before = last;
      last = await sample();
      const state = `${sum(last, 'busy')} threads busy; cores ${cores(before, last)}`;
      console.error(`${state}; status took ${seconds.toFixed(2)} s`);
    }

    const end = await sample('stop');
    const stored = countRuns(cells) - countRuns(await site.backend.store.missing(cells));
    const complaints = end.hosts.flatMap((host) => Object.entries(host.complaints));
    for (const [text, count] of complaints) console.error(`${count} times: ${text}`);
    return {
      'Seconds until 95% are busy':
        sum(first, 'busy') < FULL * threads ? 'never' : (first.at - idle.at).toFixed(1),
      'Busy from then on': `${((100 * rate(first, last, 'threadSeconds')) / threads).toFixed(1)}%`,
      'Runs a second': rate(first, last, 'runs').toFixed(0),
      'octs status, median and slowest (s)': medianAndSlowest(answers),
      'The same in a running program (s)': medianAndSlowest(calls),
      'Cores for Redis, MongoDB, workers': cores(first, last),
      'Runs computed, and stored': `${sum(end, 'runs')}, ${stored}`,
      'Warnings and errors': String(total(complaints.map(([, count]) => count))),
    };
  } finally {
    for (const host of hosts) host.kill();
  }
}

function medianAndSlowest(seconds: readonly number[]): string {
  const { median, max } = statistics(seconds) as Statistics;
  return `${median.toFixed(2)}, ${max.toFixed(2)}`;
}

function sum({ hosts }: Sample, key: 'busy' | 'runs'): number {
  return total(hosts.map((host) => host[key]));
}

/** How fast a count grew between two samples, by each host's own clock. */
function rate(from: Sample, to: Sample, key: 'threadSeconds' | 'runs' | 'cpuSeconds'): number {
  return total(
    to.hosts.map(
      (host, at) => (host[key] - from.hosts[at][key]) / (host.seconds - from.hosts[at].seconds),
    ),
  );
}

function cores(from: Sample, to: Sample): string {
  const servers = to.servers.map((cpu, at) => (cpu - from.servers[at]) / (to.at - from.at));
  return [...servers, rate(from, to, 'cpuSeconds')].map((share) => share.toFixed(2)).join(', ');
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
