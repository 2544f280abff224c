import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@octs/core';
import { product } from '@octs/experiment';
import { Workbench } from '../support/workbench.ts';
import type { Comparison } from './measure.ts';

const PAPER_GRID = join(product.root, 'experiments/paper-grid.yaml');
const MEMORY_BUDGET = 4e6;
const TRIVIAL_RUNS = 50_000;

function memory(solver: string, within: number): Comparison {
  return {
    work: `${solver} on labs 70, peak memory`,
    unit: 'bytes an evaluation',
    target: { within },
    rounds: 1,
    sample: () =>
      Workbench.use(async (bench) => {
        const peak = async (budget: number): Promise<number> =>
          (
            await bench.run(`solve --problem labs --dim 70 --solver ${solver} --budget ${budget}`, {
              measureMemory: true,
            })
          ).peakBytes;
        const small = MEMORY_BUDGET / 40;
        return [
          Math.max(0, (await peak(MEMORY_BUDGET)) - (await peak(small))) / (MEMORY_BUDGET - small),
        ];
      }),
  };
}

function wallMilliseconds(args: readonly string[]): number {
  const startedAt = performance.now();
  execFileSync(process.execPath, args);
  return performance.now() - startedAt;
}

function startUp(line: string): Comparison {
  return {
    work: `octs ${line.split(' ')[0]}`,
    unit: 'ms',
    against: 'bare node',
    target: { within: 3 },
    rounds: 15,
    sample: async () => [
      wallMilliseconds([join(product.root, 'bin/octs.js'), ...line.split(' ')]),
      wallMilliseconds(['-e', '']),
    ],
  };
}

function embeddedSeconds(line: string, checkout?: string): Promise<number> {
  return Workbench.use(async (bench) => (await bench.run(line, { checkout })).seconds);
}

function farmSeconds(line: string): Promise<number> {
  return Workbench.use((bench) => bench.onFarm(async () => (await bench.run(line)).seconds));
}

/** The whole of `octs paper`, from an empty store, beside that of another built checkout. */
export function paperComparison(release: string): Comparison {
  if (!existsSync(join(release, 'dist/cli.js'))) {
    throw new InputError(`--release ${release} is not a built checkout. Run npm run setup there.`);
  }
  const line = 'paper --threads 2';
  return {
    work: 'octs paper',
    unit: 's',
    against: 'the release',
    target: { faster: 3 },
    rounds: 1,
    sample: async () => [await embeddedSeconds(line), await embeddedSeconds(line, release)],
  };
}

export const PROCESS_COMPARISONS: readonly Comparison[] = [
  memory('octs', 48),
  memory('ga', 48),
  memory('rls', 1),
  startUp('--help'),
  startUp('eval --problem labs 1111100110101'),
  {
    work: 'two threads',
    unit: 's',
    against: 'one thread',
    target: { faster: 1.8 },
    rounds: 1,
    async sample(): Promise<[number, number]> {
      const grid =
        'run --name t --solver octs --solver sa --solver ga --problem labs --dims 70 --seeds 1-100';
      return [
        await embeddedSeconds(`${grid} --threads 2`),
        await embeddedSeconds(`${grid} --threads 1`),
      ];
    },
  },
  {
    work: 'the paper grid on the farm',
    unit: 's',
    against: 'embedded',
    target: { within: 1.05 },
    rounds: 3,
    sample: async () => [
      await farmSeconds(`run ${PAPER_GRID}`),
      await embeddedSeconds(`run ${PAPER_GRID}`),
    ],
  },
  {
    work: 'trivial runs on the farm',
    unit: 'µs a run',
    against: '3,000 a second',
    target: { faster: 1 },
    rounds: 1,
    async sample(): Promise<[number, number]> {
      const grid = `run --name t --solver rls --problem onemax --dims 16 --budget 10 --seeds 1-${TRIVIAL_RUNS}`;
      return [(1e6 * (await farmSeconds(grid))) / TRIVIAL_RUNS, 1e6 / 3000];
    },
  },
];
