import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '@octs/core';
import { parseGrid, planGrid } from '@octs/experiment';
import { CheckpointTimer, openCell, ResumableRun } from '@octs/runner';
import { openFolderStore } from '@octs/store';
import { type Started, Workbench } from '../support/workbench.ts';
import type { Comparison } from './measure.ts';

const COST_SECONDS = 30;
/** Ten minutes, at 10 ms an evaluation. */
const BUDGET = 60_000;
const STOPS = ['kill', 'kill', 'pause', 'kill', 'kill', 'pause', 'kill'] as const;
const WAITING_FUNCTION = `import { appendFileSync } from 'node:fs';
export function evaluate(x) {
  appendFileSync(process.env.CALLS, '.');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(process.env.WAIT_MS));
  return x.reduce((sum, bit, i) => sum + (bit ^ x[(7 * i + 3) % x.length] ^ x[i >> 1]) * Math.sin(i), 0);
}`;

/**
 * Writing and storing checkpoints is timed inside one run. Two runs cannot show 2%: they differ by more
 * than that on a shared machine.
 */
function cost(solver: string, dim: number, budget: number): Comparison {
  const grid = { name: 't', solvers: [solver], problems: ['labs'], dims: [dim], budget };
  async function sample({ folder }: Workbench): Promise<[number, number]> {
    const [{ spec }] = (await planGrid(parseGrid(JSON.stringify(grid), 'bench'))).plan.cells;
    const store = await openFolderStore(folder);
    const cell = await openCell(spec, (hash) => store.readFile(hash));
    const run = new ResumableRun(cell, { id: 'run-1', seed: 1, warn: console.error });
    const clock = (): number => performance.now() / 1000;
    let stored: Promise<void> | undefined;
    const timer = new CheckpointTimer(run, {
      interval: 1,
      hasCode: false,
      clock,
      keep({ bytes }: { readonly bytes: Uint8Array }): void {
        stored = store.checkpoints.put('run-1', bytes);
      },
    });
    const startedAt = clock();
    let computing = 0;
    while (computing < COST_SECONDS && !run.search.finished) {
      const before = clock();
      await run.search.advance(timer.isDue ? 0 : 0.05);
      computing += clock() - before;
      timer.afterSlice();
      await stored;
    }
    const whole = clock() - startedAt;
    await store.close();
    if (!stored) throw new Error('no checkpoint was written.');
    return [whole, computing];
  }
  return {
    work: `${solver} on labs ${dim}, checkpoints due each second`,
    unit: 's',
    against: 'its computing alone',
    target: { within: 1.02 },
    rounds: 1,
    isLong: true,
    sample: () => Workbench.use(sample),
  };
}

/** The evaluations that a run on the farm repeats, as a share of its budget. It throws if the record differs. */
async function repeatedShare(bench: Workbench): Promise<number> {
  const CALLS = join(bench.folder, 'calls');
  writeFileSync(join(bench.folder, 'f.mjs'), WAITING_FUNCTION);
  const grid = `--name t --solver auto --problem module:file=f.mjs --dims 200 --budget ${BUDGET} --seeds 1`;
  async function record(): Promise<string> {
    const { seconds, finishedAt, ...rest } = JSON.parse(
      (await bench.run('export t --format jsonl')).stdout,
    );
    return JSON.stringify(rest);
  }
  await bench.run(`run ${grid}`, { env: { CALLS, WAIT_MS: '0' } });
  const undisturbed = await record();
  writeFileSync(CALLS, '');

  return bench.onFarm(async () => {
    const startWorker = (): Started =>
      bench.start('worker --threads 1 --allow-code', { env: { CALLS, WAIT_MS: '10' } });
    const random = new Random(1);
    let worker = startWorker();
    await bench.run(`submit ${grid}`);
    for (const [index, stop] of STOPS.entries()) {
      const at = (BUDGET * (index + random.unit())) / STOPS.length;
      while (statSync(CALLS).size < at) await sleep(100);
      if (stop === 'kill') {
        worker.child.kill('SIGKILL');
        worker = startWorker();
      } else {
        await bench.run('pause t');
        await sleep(5000);
        await bench.run('resume t');
      }
    }
    await bench.run('status t --watch');
    if ((await record()) !== undisturbed) throw new Error('the disturbed run gave another record.');
    return statSync(CALLS).size / BUDGET - 1;
  });
}

export const CHECKPOINT_COMPARISONS: readonly Comparison[] = [
  cost('sa', 200, 2e9),
  cost('auto', 200, 2e9),
  cost('octs', 1000, 1e7),
  {
    work: 'ten minutes from checkpoints: 5 kills, 2 pauses',
    unit: 'share repeated',
    target: { within: 0.2 },
    rounds: 1,
    isLong: true,
    sample: async () => [await Workbench.use(repeatedShare)],
  },
];
