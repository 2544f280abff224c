import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  connectedBackend,
  embeddedRecords,
  exported,
  exportedLines,
  isFinished,
  slow,
  small,
  startWorker,
  statusOf,
  untilStatus,
} from './support/farm.ts';
import { octs, scratchFolder, startOcts, succeed, until, words } from './support/octs.ts';
import { proxyTo } from './support/proxy.ts';
import { farmServers, ownServers, withDatabase } from './support/servers.ts';

const GRID = slow('hit', '1-200');
const hasBegun = ({ done }) => done > 0;

/** The grid's records when nothing goes wrong. The first test that needs them computes them. */
let undisturbed: unknown[] | undefined;

/** Submits the grid, lets `strike` do its harm, and holds the records to an undisturbed run's. */
async function survive(servers, strike) {
  const { env } = servers;
  const farm = await connectedBackend(servers);
  await succeed(['submit', ...GRID], { env });
  await strike(farm);
  const [status, expected] = await Promise.all([
    untilStatus(farm, 'hit', isFinished),
    undisturbed ?? embeddedRecords(GRID),
  ]);
  undisturbed = expected;
  expect(status).toMatchObject({ total: 200, done: 200, failed: 0 });
  expect(await exported('hit', { env })).toEqual(expected);
  const count = (database) => database.collection('records').countDocuments();
  expect(await withDatabase(servers.mongoUri, count)).toBe(200);
}

async function expectUnfinished(farm) {
  expect((await untilStatus(farm, 'hit', hasBegun)).done).toBeLessThan(200);
}

test('workers that are killed, or frozen and woken, lose and change no record', async (context) => {
  const servers = await farmServers(context);
  await survive(servers, async (farm) => {
    for (let kills = 0; kills < 3; kills++) {
      const { done: before } = await farm.status('hit');
      const { child } = await startWorker(servers.env);
      await untilStatus(farm, 'hit', ({ done }) => done > before);
      child.kill('SIGKILL');
    }
    const { done: before } = await farm.status('hit');
    const sleeper = await startWorker(servers.env);
    await untilStatus(farm, 'hit', ({ done }) => done > before);
    sleeper.child.kill('SIGSTOP');
    await expectUnfinished(farm);
    await startWorker(servers.env);
    await untilStatus(farm, 'hit', isFinished);

    const stored = await exportedLines('hit', servers);
    sleeper.child.kill('SIGCONT');
    await sleeper.stop();
    expect(await exportedLines('hit', servers)).toEqual(stored);
  });
});

test('workers wait for a MongoDB that was killed, and keep what it acknowledged', async (context) => {
  const servers = await ownServers(context);
  await survive(servers, async (farm) => {
    const worker = await startWorker(servers.env);
    await expectUnfinished(farm);
    worker.child.kill('SIGSTOP');
    const acknowledged = await exportedLines('hit', servers);
    await servers.mongo.kill();
    worker.child.kill('SIGCONT');
    await until(() => worker.output.stderr.includes('MongoDB'));
    await servers.mongo.start();
    expect(await exportedLines('hit', servers)).toEqual(expect.arrayContaining(acknowledged));
  });
});

test('a worker carries on when a cut network heals', async (context) => {
  const servers = await farmServers(context);
  const proxies = await Promise.all([proxyTo(servers.redisUrl), proxyTo(servers.mongoUri)]);
  await survive(servers, async (farm) => {
    const [OCTS_REDIS_URL, OCTS_MONGODB_URI] = proxies.map(({ address }) => address);
    const worker = await startWorker({ OCTS_REDIS_URL, OCTS_MONGODB_URI });
    await untilStatus(farm, 'hit', hasBegun);
    for (const proxy of proxies) proxy.cut();
    await untilStatus(farm, 'hit', ({ workers }) => workers === 0);
    await until(() => worker.output.stderr.includes('cannot use'));
    await expectUnfinished(farm);
    for (const proxy of proxies) proxy.heal();
  });
});

test('a submit that is killed leaves its experiment whole or absent', async (context) => {
  const servers = await farmServers(context);
  const { env } = servers;
  const farm = await connectedBackend(servers);
  const countFiles = () => farm.store.experimentDocuments.db.collection('files').countDocuments();
  for (const delay of [0, 5, 10, 25, 50]) {
    const before = await countFiles();
    const grid = [...small(`k${delay}`, '1-50'), '--seeds', `${100 + delay}`];
    const { child, exited } = startOcts(['submit', ...grid], { env });
    // Its plan is the first thing that it stores.
    await until(async () => (await countFiles()) > before);
    await sleep(delay);
    child.kill('SIGKILL');
    await exited;
  }
  await Promise.all([1, 2].map(() => succeed(['submit', ...small('twice', '1-50')], { env })));
  const worker = await startWorker(env);
  const experiments = await farm.store.experiments();
  for (const { name } of experiments) {
    const total = name === 'twice' ? 50 : 51;
    expect(await untilStatus(farm, name, isFinished)).toMatchObject({ total, done: total });
  }
  expect(await worker.stop()).toBe(50 + experiments.length - 1);
});

test('a run past its time or memory fails alone, and retry runs it again', async (context) => {
  const { env } = await farmServers(context);
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'grid.yaml'),
    `name: limited
seeds: 1
dims: 64
problems: [onemax]
blocks:
  - { solvers: [rls], budget: 100, seeds: 1-3 }
  - { solvers: [rs], budget: 1e11 }
`,
  );
  await startWorker(env);
  const late = await octs(words('run grid.yaml --run-timeout 300ms'), { cwd, env });
  expect(late.code).toBe(1);
  expect(late.stderr).toMatch(/failed \(timeout\).*\n.*0.3 s.*\n.*1 run of rs on onemax, dim 64/);
  expect(await statusOf('limited', { env })).toMatchObject({ done: 3, failed: 1 });
  expect((await succeed(words('retry limited'), { env })).stderr).toContain('has 1 run to run');

  const greedy = '--solver octs --problem onemax --dims 4096 --budget 2000000 --seeds 1';
  const full = await octs(words(`run --name greedy ${greedy} --run-memory 1MB`), { env });
  expect(full.stderr).toContain('failed (memory)');
  await succeed(['run', ...small('after', '4-6')], { env });
});

test('a second signal ends a worker that cannot store its results', async (context) => {
  const servers = await farmServers(context);
  const proxy = await proxyTo(servers.mongoUri);
  const worker = await startWorker({ ...servers.env, OCTS_MONGODB_URI: proxy.address });
  await succeed(['submit', ...GRID], servers);
  await untilStatus(await connectedBackend(servers), 'hit', hasBegun);
  proxy.cut();
  worker.child.kill('SIGINT');
  await until(() => worker.output.stderr.includes('stopping'));
  worker.child.kill('SIGINT');
  expect((await worker.exited).code).toBe(130);
});
