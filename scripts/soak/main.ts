// npm run soak -- [--seconds 180] [--seed 1]. It needs Linux, root and iproute2.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { solverStream } from '@octs/core';
import { checkRange, LIMITS, type RunRecord } from '@octs/experiment';
import { findProgram, MONGODB, REDIS, type Status } from '@octs/farm';
import { Workbench } from '../support/workbench.ts';
import { Cluster, WORKERS } from './cluster.ts';
import { injectFaults } from './faults.ts';
import { Network } from './network.ts';

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '180' }, seed: { type: 'string', default: '1' } },
});
const seconds = checkRange('number of seconds', Number(values.seconds), 10, 86_400);
const random = solverStream(1, checkRange('seed', Number(values.seed), 0, LIMITS.seed));

// About as much work as two cores do in the time of the faults. The second block's runs take tens
// of seconds each. Each run of the third writes its program to the worker's disk.
const GRID = `name: soak
blocks:
  - { solvers: [octs, sa, ga], problems: [labs, contamination], dims: [25], budget: 50000, seeds: 1-${10 * seconds} }
  - { solvers: [sa, rls], problems: [labs], dims: [200], budget: 1e8, seeds: 1-${Math.ceil(seconds / 180)} }
  - { solvers: [rls], problems: ['command:run=sh leading.sh'], dims: [25], budget: 200, seeds: 1-${10 * seconds} }
`;
const LEADING_ONES = `while read -r x; do ones=\${x%%0*}; echo \${#ones}; done\n`;

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

await Workbench.use(async (bench) => {
  const say = console.error;
  const [redis, mongod] = [await findProgram(REDIS, say), await findProgram(MONGODB, say)];
  writeFileSync(join(bench.folder, 'soak.yaml'), GRID);
  writeFileSync(join(bench.folder, 'leading.sh'), LEADING_ONES);
  const cluster = new Cluster(bench, new Network());
  process.on('exit', () => cluster.remove());
  cluster.network.build(WORKERS);
  cluster.startServers(redis, mongod);
  await cluster.octs('submit soak.yaml');
  for (let host = 0; host < WORKERS; host++) cluster.startWorker(host);

  const struck = await injectFaults(cluster, seconds, random);
  const status = async (): Promise<Status> => JSON.parse(await cluster.octs('status soak --json'));
  const { done: doneInFaults } = await status();
  const deadline = performance.now() + 1000 * (300 + 3 * seconds);
  while ((await status()).state !== 'finished' && performance.now() < deadline) await sleep(2000);

  const { total, done, failed } = await status();
  const onFarm = recordsIn(await cluster.octs('export soak'));
  cluster.remove();
  await bench.run('run soak.yaml');
  const embedded = recordsIn((await bench.run('export soak')).stdout);
  const equal = isDeepStrictEqual(onFarm.map(resultOf), embedded.map(resultOf));
  const longestSeconds = Math.round(embedded.reduce((most, run) => Math.max(most, run.seconds), 0));
  const { crashes } = cluster;
  const summary = { struck, crashes, total, longestSeconds, doneInFaults, done, failed, equal };
  console.log(JSON.stringify(summary, null, 2));
  if (!equal || done !== total) process.exitCode = 1;
});

function recordsIn(jsonl: string): RunRecord[] {
  return jsonl
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

function resultOf(record: RunRecord): object {
  return { ...record, seconds: 0, host: '', finishedAt: '', experiment: 0 };
}
