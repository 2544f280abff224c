// npm run size -- [--only threads|experiments] [--workers 200] [--threads 50] [--run-seconds 10]
//   [--runs 1000000] [--spread 1] [--seconds 120] [--experiments 1000] [--each 10]

import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { oneOf } from '@octs/core';
import { checkRange } from '@octs/experiment';
import { formatTable } from '@octs/report';
import { manyExperiments } from './many-experiments.ts';
import { manyThreads } from './many-threads.ts';
import { onNewServers } from './servers.ts';
import { AS_HOST, serveAsHost } from './worker-host.ts';

const PARTS = ['threads', 'experiments'] as const;
const DEFAULTS = {
  workers: 200,
  threads: 50,
  'run-seconds': 10,
  runs: 1_000_000,
  /** The number of experiments that the waiting runs are spread over. */
  spread: 1,
  seconds: 120,
  experiments: 1000,
  each: 10,
};

if (process.argv.includes(AS_HOST)) serveAsHost();
else await measure();

async function measure(): Promise<void> {
  const { values } = parseArgs({
    options: Object.fromEntries(
      ['only', ...Object.keys(DEFAULTS)].map((name) => [name, { type: 'string' }] as const),
    ),
  });
  const parts = values.only === undefined ? PARTS : [oneOf('part', values.only, PARTS)];
  const number = (name: keyof typeof DEFAULTS): number =>
    checkRange(`value of --${name}`, Number(values[name] ?? DEFAULTS[name]), 1, 1e7);
  const load = {
    workers: number('workers'),
    threads: number('threads'),
    runSeconds: number('run-seconds'),
    runs: number('runs'),
    experiments: number('spread'),
    seconds: number('seconds'),
  };
  const [experiments, each] = [number('experiments'), number('each')];

  console.log(
    `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}.`,
  );
  if (parts.includes('threads')) {
    const title = `${load.workers} workers of ${load.threads} threads, runs of ${load.runSeconds} s`;
    print({ [title]: await onNewServers((site) => manyThreads(site, load)) });
  }
  if (parts.includes('experiments')) {
    const runs = experiments * each;
    print({
      [`${experiments} experiments of ${each} runs`]: await onNewServers((site) =>
        manyExperiments(site, experiments, each),
      ),
      [`One of ${runs} runs`]: await onNewServers((site) => manyExperiments(site, 1, runs)),
    });
  }
}

function print(cases: Record<string, Record<string, string>>): void {
  const entries = Object.entries(cases);
  const rows = Object.keys(entries[0][1]).map((figure) => ({
    Figure: figure,
    ...Object.fromEntries(entries.map(([title, figures]) => [title, figures[figure]])),
  }));
  const columns = Object.keys(rows[0]).map((key) => ({ key }));
  console.log(`\n${formatTable({ columns, rows }, 'md')}`);
}
