// npm run scale: a grid of 100,000 short runs and one of a million, embedded and on the farm, and one
// of 100,000 cells. With --stored N instead: the commands on a farm that holds N runs.
// With --page instead: the dashboard at a million runs.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatTable, type Table } from '@octs/report';
import { type Finished, Workbench } from '../support/workbench.ts';
import { gridOf, WIDE_GRID } from './grids.ts';
import { measurePage } from './page.ts';
import { serverSeconds } from './server-seconds.ts';
import { measureStored } from './stored.ts';

const SIZES = [100_000, 1_000_000];
const MEASURED = { measureMemory: true };

type Figures = Record<string, Pick<Finished, 'seconds' | 'peakBytes'> & { mongo?: number }>;

const { stored, page } = parseArgs({
  options: { stored: { type: 'string' }, page: { type: 'boolean' } },
}).values;
if (page) print(await measurePage());
else if (stored === undefined) {
  print([...(await growth('embedded')), ...(await growth('farm'))]);
  printSteps(await Workbench.use(measureWide));
} else {
  printSteps(await Workbench.use((bench) => measureStored(bench, Number(stored))));
}

function print(rows: Table['rows']): void {
  const columns = Object.keys(rows[0]).map((key) => ({ key }));
  console.log(formatTable({ columns, rows }, 'md'));
}

function printSteps(figures: Figures): void {
  print(
    Object.entries(figures).map(([step, { seconds, mongo, peakBytes }]) => ({
      Step: step,
      'Time (s)': seconds.toFixed(1),
      ...(mongo !== undefined && { 'MongoDB (s)': mongo.toFixed(1) }),
      'Peak (MB)': Math.round(peakBytes / 2 ** 20),
    })),
  );
}

async function growth(mode: 'embedded' | 'farm'): Promise<Table['rows']> {
  const figures: Figures[] = [];
  for (const runs of SIZES) {
    const measuring = Workbench.use((bench) =>
      mode === 'farm' ? onFarm(bench, runs) : measure(bench, runs),
    );
    figures.push(await measuring);
  }
  const [small, large] = figures;
  return Object.entries(large).map(([step, { seconds, peakBytes }]) => ({
    Mode: mode,
    Step: step,
    '100,000 (s)': small[step].seconds.toFixed(1),
    'A million (s)': seconds.toFixed(1),
    Growth: (seconds / small[step].seconds).toFixed(1),
    'Peak (MB)': Math.round(peakBytes / 2 ** 20),
  }));
}

async function measureWide(bench: Workbench): Promise<Figures> {
  writeFileSync(join(bench.folder, 'wide.yaml'), WIDE_GRID);
  await bench.run('run wide.yaml');
  const figures: Figures = {};
  for (const line of ['query wide', 'query wide --format json', 'query wide --by solver']) {
    figures[line] = await bench.run(line, MEASURED);
  }
  return figures;
}

async function measure(bench: Workbench, runs: number): Promise<Figures> {
  const steps = {
    run: `run ${gridOf(runs)}`,
    status: 'status big',
    'query --by': 'query big --by solver',
    'query --at': 'query big --at 50',
    export: 'export big --out big.jsonl',
  };
  const figures: Figures = {};
  for (const [step, line] of Object.entries(steps)) figures[step] = await bench.run(line, MEASURED);
  const { done } = JSON.parse((await bench.run('status big --json')).stdout);
  if (done !== runs) throw new Error(`${done} of ${runs} runs are stored.`);
  return figures;
}

function onFarm(bench: Workbench, runs: number): Promise<Figures> {
  return bench.onFarm(async (worker) => {
    const before = serverSeconds(bench);
    const submit = await bench.run(`submit ${gridOf(runs)}`, MEASURED);
    const watch = await bench.run('status big --watch', MEASURED);
    const spent = serverSeconds(bench).map((seconds, at) => (seconds - before[at]).toFixed(1));
    console.error(`${runs} runs took ${spent.join(' s and ')} s of CPU in Redis and MongoDB.`);
    const { run, ...others } = await measure(bench, runs);
    worker.child.kill('SIGTERM');
    const { peakBytes } = await worker.finished;
    return { submit, worker: { ...watch, peakBytes }, 'status --watch': watch, ...others };
  }, MEASURED);
}
