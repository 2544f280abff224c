import { readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { reasonsToWait } from '@octs/library';
import { connectRedis } from '@octs/queue';
import { expect, test } from 'vitest';
import { scratchFarm } from '../packages/library/src/testing/scratch-farm.ts';
import { startDashboard } from './support/browser.ts';
import { startWorker, untilStatus } from './support/farm.ts';
import { octs, scratchFolder, startOcts, succeed, until, words } from './support/octs.ts';
import { family, signal } from './support/processes.ts';
import { farmServers, ownServers } from './support/servers.ts';

/** Its runs outlast any test. */
const ENDLESS = { solvers: ['rs'], problems: ['labs'], dims: [99], seeds: '1-2', budget: 1e11 };

function untilActivity(farm, passes) {
  return until(async () => {
    const activity = await farm.activity().catch(() => undefined);
    return activity && passes(activity) && activity;
  });
}

const untilAway = (farm, ...services) =>
  until(async () => {
    const outages = await farm.outages();
    return outages.map(({ service }) => service).join() === services.join() && outages;
  });

test('each server is reported while it is dead, frozen or never reached', async (context) => {
  const { redis, mongo, ...servers } = await ownServers(context, { password: 'w0rd' });
  const farm = scratchFarm({ servers, watching: true });
  await farm.submit({ ...ENDLESS, name: 'e' });
  await untilAway(farm);

  const asked = farm.outages();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1700);
  expect(await asked, 'a busy caller').toEqual([]);

  mongo.freeze();
  await redis.kill();
  const lazy = scratchFarm({ servers, watching: true });
  for (const outages of await Promise.all([farm.outages(), lazy.outages()])) {
    expect(outages).toEqual([
      { service: 'redis', reason: expect.stringContaining('Redis at redis:') },
      { service: 'mongodb', reason: expect.stringContaining('MongoDB at mongodb:') },
    ]);
    expect(JSON.stringify(outages)).not.toContain('w0rd');
  }
  await redis.start();
  await Promise.all([untilAway(farm, 'mongodb'), untilAway(lazy, 'mongodb')]);
  expect((await farm.activity()).workers).toEqual([]);
  mongo.thaw();
  for (const one of [farm, lazy]) {
    await untilAway(one);
    expect(await one.status('e')).toMatchObject({ workers: 0 });
  }

  redis.freeze();
  const [outages, statuses] = await Promise.all([
    farm.outages(),
    farm.experiments(),
    expect(farm.activity()).rejects.toMatchObject({ code: 'redis-unavailable' }),
  ]);
  expect(outages).toMatchObject([{ service: 'redis' }]);
  expect(statuses).toMatchObject([{ redisAway: true, waiting: 2 }]);
  expect(reasonsToWait(statuses[0])).toEqual([expect.stringContaining('Redis is away')]);
  redis.thaw();
  await untilAway(farm);
  expect(await farm.status('e')).not.toHaveProperty('redisAway');
});

test('without Redis the dashboard gives statuses, and a command only if it had reached it', async (context) => {
  const { redis, env, ...servers } = await ownServers(context, { only: 'redis' });
  await scratchFarm({ servers }).submit({ ...ENDLESS, name: 'e' });
  const { output } = startOcts(words('status --watch'), { env });
  await until(() => output.stdout.includes('No worker is connected'));
  await redis.kill();
  const [url, refused] = await Promise.all([startDashboard({ env }), octs(['status'], { env })]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('cannot use Redis') });
  const answer = await fetch(`${url}api/status?name=e`);
  expect(await answer.json()).toMatchObject({ state: 'active', redisAway: true });
  await until(() => output.stdout.includes('e: Redis is away'));
  expect(output.stdout).not.toContain('not running');
});

const LATE_CLOCK = `const OFFSET = -3 * 3600_000;
globalThis.Date = new Proxy(Date, {
  construct: (Real, args, target) =>
    Reflect.construct(Real, args.length > 0 ? args : [Real.now() + OFFSET], target),
  get: (Real, key) => (key === 'now' ? () => Real.now() + OFFSET : Real[key]),
});`;

test('a worker whose clock is hours off computes, and is lost only while it is silent', async (context) => {
  const { env, ...servers } = await farmServers(context);
  const farm = scratchFarm({ servers });
  const preload = join(scratchFolder(), 'late.mjs');
  writeFileSync(preload, LATE_CLOCK);
  const worker = await startWorker({ ...env, NODE_OPTIONS: `--import ${preload}` });
  const self = { host: hostname(), pid: worker.child.pid, threads: 1, experiments: ['long'] };
  expect(await farm.run({ ...ENDLESS, name: 'short', budget: 100 })).toMatchObject({ done: 2 });

  await farm.submit({ ...ENDLESS, name: 'long' }, { priority: 1 });
  const { workers, lost, throughput } = await untilActivity(
    farm,
    ({ workers: [one] }) => one?.tasks[0]?.experiment === 'long' && one.experiments.length === 1,
  );
  const task = { experiment: 'long', solver: 'rs', problem: 'labs', dim: 99, threads: 1 };
  expect(workers).toMatchObject([{ ...self, tasks: [task] }]);
  expect(Date.now() - Date.parse(workers[0].seenAt)).toBeGreaterThan(2 * 3600_000);
  expect(workers[0].silentSeconds).toBeLessThanOrEqual(5);
  expect(lost).toEqual([]);
  expect(throughput.at(-1)).toMatchObject({ secondsAgo: 0, busy: 1 });

  await farm.submit({ ...ENDLESS, name: 'lower', dims: [98] });
  await farm.submit({ ...ENDLESS, name: 'equal', dims: [97] }, { priority: 1 });
  await untilStatus(farm, 'lower', ({ behind }) => behind === 'higher-priority');
  const { stdout } = await succeed(['status'], { env });
  expect(stdout).toMatch(/ [0-5] s ago/);
  expect(stdout.match(/^\w+: .*/gm)).toEqual([
    'equal: the workers that can serve it are busy with other experiments.',
    'lower: the workers that can serve it are busy with experiments of higher priority.',
  ]);

  const processes = family(worker.child.pid);
  signal(processes, 'SIGSTOP');
  context.onTestFinished(() => signal(processes, 'SIGCONT'));
  const silent = await untilActivity(farm, (now) => now.lost.length > 0);
  expect(silent).toMatchObject({ workers: [], lost: [self] });
  expect(Date.now() - Date.parse(silent.lost[0].lostAt)).toBeLessThan(3600_000);
  expect((await succeed(['status'], { env })).stdout).toContain(
    `Lost in the last 24 hours: ${self.host}:${self.pid} (`,
  );
  signal(processes, 'SIGCONT');
  await untilActivity(farm, (now) => now.lost.length === 0 && now.workers.length === 1);

  await worker.stop();
  const redis = await connectRedis(servers.redisUrl);
  context.onTestFinished(() => redis.disconnect());
  expect(await redis.keys('*:roster'), 'it has said goodbye').toEqual([]);
  const [key] = await redis.keys('*:throughput');
  expect(await redis.hkeys(key)).toContainEqual(expect.stringContaining('evaluations'));
});

test('embedded, a command is a worker, and is lost once it is killed', async () => {
  const home = join(scratchFolder(), 'home');
  const farm = scratchFarm({ home });
  expect(await farm.outages()).toEqual([]);
  expect(await farm.activity()).toEqual({
    workers: [],
    lost: [],
    throughput: [{ secondsAgo: 0, evaluationsPerSecond: 0, busy: 0 }],
  });

  const grid = '--name e --solver rs --problem labs --dims 99 --seeds 1-5 --budget 1e11';
  const { child, exited } = startOcts(words(`run ${grid} --threads 2`), {
    env: { OCTS_HOME: home },
  });
  const self = { host: hostname(), pid: child.pid, threads: 2, experiments: ['e'] };
  const busy = await untilActivity(farm, (now) => now.throughput.at(-1).evaluationsPerSecond > 0);
  const task = { experiment: 'e', solver: 'rs', problem: 'labs', dim: 99, threads: 2 };
  expect(busy).toMatchObject({ workers: [{ ...self, busy: 2, tasks: [task] }], lost: [] });

  child.kill('SIGKILL');
  await exited;
  const age = (seconds) => {
    const then = Date.now() / 1000 - seconds;
    for (const file of readdirSync(join(home, 'running')))
      utimesSync(join(home, 'running', file), then, then);
  };
  age(60);
  expect(await farm.activity()).toMatchObject({ workers: [], lost: [self] });
  age(25 * 3600);
  expect((await farm.activity()).lost).toEqual([]);

  rmSync(home, { recursive: true, maxRetries: 5 });
  writeFileSync(home, '');
  expect(await farm.outages()).toEqual([
    { service: 'folder', reason: expect.stringContaining(home) },
  ]);
});
