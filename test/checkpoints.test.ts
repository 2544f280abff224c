import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { openFolderStore, openMongoStore } from '@octs/store';
import { expect, onTestFinished, test } from 'vitest';
import { embeddedRecords, exported, isFinished, startWorker, untilStatus } from './support/farm.ts';
import { inBothModes } from './support/modes.ts';
import { octs, scratchFolder, startOcts, succeed, until, words } from './support/octs.ts';

const OFTEN = { OCTS_CHECKPOINT_SECONDS: '0.2' };

/**
 * A function that notes its calls. It is slow until `hurry` is called, and its sums of decimals round
 * differently by flips. With `flip`, it is valued by flips.
 */
function slowFunction({ flip = false } = {}) {
  const folder = scratchFolder();
  const [file, calls, fast] = ['f.mjs', 'calls', 'fast'].map((name) => join(folder, name));
  writeFileSync(calls, '');
  writeFileSync(
    file,
    `import fs from 'node:fs';
    function wait() {
      if (fs.existsSync(${JSON.stringify(fast)})) return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    const weight = (i) => Math.sin(i + 1);
    export function evaluate(x) {
      fs.appendFileSync(${JSON.stringify(calls)}, '.');
      wait();
      return x.reduce((sum, bit, i) => sum + bit * weight(i), 0);
    }
    ${flip ? 'export const flip = (x, i, value) => (wait(), value + (1 - 2 * x[i]) * weight(i));' : ''}`,
  );
  return {
    spec: `module:file=${file}`,
    calls: () => readFileSync(calls).length,
    hurry: () => writeFileSync(fast, ''),
  };
}

async function checkpointsOf({ mode, home, mongoUri }) {
  const store = mode === 'farm' ? await openMongoStore(mongoUri) : await openFolderStore(home);
  onTestFinished(() => store.close());
  return store.checkpoints;
}

inBothModes(
  'a long run shows in status, and carries on after a pause, a kill and a SIGTERM',
  async (setup) => {
    const { mode, farm, home, redisUrl, mongoUri, cli } = setup;
    const f = slowFunction();
    const grid = words(
      `--name long --solver auto --problem ${f.spec} --dims 40 --budget 3000 --seeds 1`,
    );
    const checkpoints = await checkpointsOf(setup);
    const env =
      mode === 'farm'
        ? { OCTS_REDIS_URL: redisUrl, OCTS_MONGODB_URI: mongoUri }
        : { OCTS_HOME: home };
    const compute = (more) =>
      mode === 'farm'
        ? startWorker({ ...env, ...more }, '--allow-code')
        : startOcts(['run', ...grid], { env: { ...env, ...more } });
    if (mode === 'farm') await succeed(['submit', ...grid], { env });

    // No checkpoint is due for 15 s, so only the pause writes one.
    let { child, exited } = await compute();
    const status = await untilStatus(farm, 'long', ({ secondsLeft }) => secondsLeft > 0);
    const [run] = status.underWay;
    expect(run).toMatchObject({ solver: 'auto', seed: 1, budget: 3000, best: expect.any(Number) });
    expect(run.worker).toBe(`${hostname()}:${child.pid}`);
    expect(run.progress).toBe(run.evaluations / 3000);
    expect(status).toMatchObject({ done: 0, progress: expect.closeTo(run.progress, 6) });
    expect(status.evaluationsPerSecond).toBeGreaterThan(0);
    expect((await cli('status')).stdout).toMatch(/Under way:\n.*evaluations.*best.*worker\nauto /);
    await untilStatus(farm, 'long', ({ underWay }) => underWay[0]?.seconds > 1);
    await farm.pause('long');
    await until(async () => (await checkpoints.list()).length > 0);
    expect(await checkpoints.list()).toMatchObject([{ id: run.id }]);
    const idle = await untilStatus(
      farm,
      'long',
      (now) => now.underWay.length === 0 && now.progress > 0,
    );
    expect(idle.progress).toBeCloseTo((await checkpoints.positions())[0].evaluations / 3000, 6);

    await farm.resume('long');
    const paused = f.calls();
    await until(() => f.calls() > paused + 30);
    child.kill('SIGTERM');
    await exited;

    const stopped = f.calls();
    ({ child, exited } = await compute(OFTEN));
    const stored = async () => (await checkpoints.list())[0].bytes;
    const before = await stored();
    await until(async () => f.calls() > stopped + 30 && (await stored()) !== before);
    child.kill('SIGKILL');
    await exited;

    const killed = f.calls();
    f.hurry();
    await compute();
    await untilStatus(farm, 'long', isFinished);
    await until(async () => (await checkpoints.list()).length === 0);
    // Less is repeated in all than any one of the three would have lost.
    expect(f.calls() - 3000).toBeLessThan(killed - paused);
    expect(await exported('long', { env })).toEqual(await embeddedRecords(grid));
  },
);

test("a user's solver and a function by flips carry on; a damaged checkpoint is ignored", async () => {
  const [whole, byFlips, damaged] = [slowFunction(), slowFunction({ flip: true }), slowFunction()];
  const cwd = scratchFolder();
  const solver = join(cwd, 'solver.mjs');
  writeFileSync(
    solver,
    `export function* solve({ start: x, startValue, random }) {
      for (let best = startValue; ; ) {
        const y = x.map((bit) => (random() < 0.1 ? 1 - bit : bit));
        const value = yield y;
        if (value >= best) [x, best] = [y, value];
      }
    }`,
  );
  const block = (name, { spec }, seed) => ({ solvers: [name], problems: [spec], seeds: [seed] });
  const blocks = [
    block(`module:file=${solver}`, whole, 1),
    block('sa', byFlips, 2),
    block('rs', damaged, 3),
  ];
  const file = join(cwd, 'grid.json');
  writeFileSync(file, JSON.stringify({ dims: [40], budget: 2000, blocks }));
  const grid = [file, '--name', 'three', '--threads', '3'];
  const { checkpoints } = await openFolderStore(join(cwd, 'results'));

  const { child, exited } = startOcts(['run', ...grid], { cwd, env: OFTEN });
  await until(async () => (await checkpoints.list()).length === 3 && whole.calls() > 40);
  child.kill('SIGINT');
  await exited;
  const { id } = (await checkpoints.list()).find((one) => one.id.endsWith('-3'));
  appendFileSync(join(cwd, 'results/checkpoints', id, 'checkpoint'), 'damage');
  const [kept, lost] = [whole.calls(), damaged.calls()];

  for (const f of [whole, byFlips, damaged]) f.hurry();
  const { stderr } = await succeed(['run', ...grid], { cwd });
  expect(stderr.match(/checkpoint.*/g)).toEqual([
    `checkpoint of run ${id} is damaged, so the run starts again.`,
  ]);
  expect(whole.calls()).toBeLessThan(2000 + kept / 2);
  expect(damaged.calls()).toBe(2000 + lost);
  expect(await checkpoints.list()).toEqual([]);
  expect(await exported('three', { cwd })).toEqual(await embeddedRecords(grid));
});

test('a run that passed its time limit goes on under a higher one', async () => {
  const f = slowFunction();
  const cwd = scratchFolder();
  const grid = words(
    `run --name t --solver rs --problem ${f.spec} --dims 40 --budget 2000 --seeds 1`,
  );
  const { stderr } = await octs([...grid, '--run-timeout', '2s'], { cwd, env: OFTEN });
  expect(stderr).toContain('longer than 2 s');
  const { checkpoints } = await openFolderStore(join(cwd, 'results'));
  const [{ evaluations }] = await checkpoints.positions();
  const before = f.calls();
  f.hurry();
  await succeed([...grid, '--run-timeout', '1h'], { cwd });
  expect(evaluations).toBeGreaterThan(0);
  expect(f.calls() - before).toBe(2000 - evaluations);
  expect(await checkpoints.list()).toEqual([]);
});
