import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '@octs/core';
import { type Started, Workbench } from '../support/workbench.ts';
import type { Comparison } from './measure.ts';

/** Ten minutes, at 10 ms an evaluation. */
const BUDGET = 60_000;
const STOPS = ['kill', 'kill', 'pause', 'kill', 'kill', 'pause', 'kill'] as const;
const WAITING_FUNCTION = `import { appendFileSync } from 'node:fs';
export function evaluate(x) {
  appendFileSync(process.env.CALLS, '.');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(process.env.WAIT_MS));
  return x.reduce((sum, bit, i) => sum + (bit ^ x[(7 * i + 3) % x.length] ^ x[i >> 1]) * Math.sin(i), 0);
}`;

/** Both runs go at once, so that a drift of the machine hits them alike. */
function cost(solver: string, dim: number, budget: number): Comparison {
  const grid = `run --name t --solver ${solver} --problem labs --dims ${dim} --budget ${budget} --seeds 1`;
  const seconds = (interval: number): Promise<number> =>
    Workbench.use(
      async (bench) =>
        (await bench.run(grid, { env: { OCTS_CHECKPOINT_SECONDS: String(interval) } })).seconds,
    );
  return {
    work: `${solver} on labs ${dim}, a checkpoint each second`,
    unit: 's',
    against: 'no checkpoints',
    target: { within: 1.02 },
    isLong: true,
    sample: () => Promise.all([seconds(1), seconds(1e6)]),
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
  cost('sa', 200, 2e8),
  cost('auto', 200, 1e7),
  cost('octs', 1000, 1e6),
  {
    work: 'ten minutes from checkpoints: 5 kills, 2 pauses',
    unit: 'share repeated',
    target: { within: 0.2 },
    rounds: 1,
    isLong: true,
    sample: async () => [await Workbench.use(repeatedShare)],
  },
];
