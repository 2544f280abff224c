// Real worker loops and servers. The test decides when each run ends.

import { eachSeed, gridFromObject, planGrid, runId } from '@octs/experiment';
import { queueId } from '@octs/queue';
import { Windows } from '@octs/store';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { until } from '../../../../test/support/octs.ts';
import { farmServers } from '../../../../test/support/servers.ts';
import { record } from '../../../store/src/testing/samples.ts';
import { currentUser } from '../operations/ownership.ts';
import { saveSubmission } from '../operations/submit.ts';
import { connectServers } from './connect-servers.ts';
import { openDistributedBackend } from './distributed-backend.ts';
import { runWorker } from './worker/run-worker.ts';

/** A run of this budget is expected to take some seconds. */
const LONG = 1e8;

async function submission(name, seeds, budget = LONG) {
  const grid = { solvers: ['rs'], problems: ['labs'], dims: [32], seeds, budget };
  return { name, grid: '', ...(await planGrid(gridFromObject(grid))) };
}

async function setUp(context) {
  const addresses = await farmServers(context);
  const warn = vi.fn();
  const farm = await openDistributedBackend(addresses, { warn, describe: String });
  const servers = await connectServers(farm.store, addresses.redisUrl, () => {});
  onTestFinished(async () => {
    servers.disconnect();
    await farm.close();
  });
  /** The runs that wait to be ended, oldest first, and the seeds of all that have begun. */
  const [held, begun] = [[], []];

  /** As with long runs, each batch computes only its first. */
  function startWorker(threads, { holds = true } = {}) {
    async function run([{ cell, seeds }], signal) {
      if (signal.aborted) return { records: [], failures: [] };
      const [seed] = eachSeed(seeds);
      begun.push(seed);
      if (holds) {
        await new Promise((end) => {
          held.push({ seed, end });
          signal.addEventListener('abort', end);
        });
      }
      return { records: signal.aborted ? [] : [record(cell, seed)], failures: [] };
    }
    const stopping = new AbortController();
    const ended = runWorker({
      ...addresses,
      threads,
      openPool: async () => ({ threads, run, async dropCheckpoints() {}, async close() {} }),
      log: { info() {}, warn, error: warn },
      describe: String,
      signal: stopping.signal,
    });
    const stop = () => {
      stopping.abort();
      return ended;
    };
    onTestFinished(stop);
    return stop;
  }
  const windowOf = async (name) => (await farm.store.experiment(name)).window;
  return { ...addresses, ...servers, farm, warn, held, begun, startWorker, windowOf };
}

test("owners get equal threads, and each one's smaller experiment goes first", async (context) => {
  const { farm, store, held, begun, startWorker } = await setUp(context);
  async function submitAs(owner, name, seeds) {
    await saveSubmission(store, await submission(name, seeds));
    await store.experimentDocuments.updateOne({ _id: name }, { $set: { owner } });
  }
  await submitAs('ann', 'medium', '1001-2000');
  await submitAs('ann', 'small', '1-200');
  startWorker(3);
  startWorker(3);
  await until(() => held.length === 6);
  await submitAs('bob', 'huge', '10001-1000000');
  await until(async () => (await farm.queues()).length === 2);

  const queues = await farm.queues();
  const isSettled = async () =>
    held.length === 6 &&
    (await queues[0].getActiveCount()) + (await queues[1].getActiveCount()) === 6;
  async function bobsThreadsAfterOneRun() {
    held.shift().end();
    await until(isSettled);
    return held.filter(({ seed }) => seed > 10_000).length;
  }
  await until(async () => (await bobsThreadsAfterOneRun()) === 3);
  for (let runs = 0; runs < 12; runs++) expect(await bobsThreadsAfterOneRun()).toBe(3);
  // Both of Ann's were started at once, so a worker may have found the medium one alone.
  expect(begun.slice(6).filter((seed) => seed > 1000 && seed <= 2000)).toEqual([]);
});

test('on a large farm a job keeps its thread, and each run is counted once', async (context) => {
  const { farm, broker, warn, held, begun, startWorker, windowOf } = await setUp(context);
  // The farm is still small now, so the first job gets three runs.
  await farm.submit(await submission('e', '1-24', 1e5));
  const stop = startWorker(1000);
  await until(() => held.length > 0);
  const [queue] = await farm.queues();
  // A job that is handed back and taken again has been started twice.
  for (const seed of [1, 2, 3]) {
    const run = await until(() => held.find((one) => one.seed === seed));
    const job = (await queue.getActive()).find(({ data }) => data.from === 0);
    expect(job).toMatchObject({ data: { to: 3 }, attemptsStarted: 1 });
    run.end();
  }
  await until(async () => {
    for (const { end } of held.splice(0)) end();
    return (await windowOf('e')).done === 24;
  });
  expect(begun.sort((a, b) => a - b)).toEqual(Array.from({ length: 24 }, (_, at) => at + 1));
  expect(await stop()).toBe(24);
  expect(await broker.ended.names()).toEqual([]);
  expect(warn).not.toHaveBeenCalled();
});

test('many experiments are submitted at once, get few jobs, and are listed', async (context) => {
  const { farm, store, warn, begun, startWorker } = await setUp(context);
  const all = await Promise.all(
    Array.from({ length: 60 }, (_, at) => submission(`e${at}`, `${3 * at + 1}-${3 * at + 3}`, 10)),
  );
  for (const one of all.slice(0, 4)) await farm.submit(one);
  await Promise.all(all.slice(4).map((one) => farm.submit(one)));
  const [queue] = await farm.queues();
  expect(await queue.count()).toBeLessThan(60 + 8);

  const overview = async () => [...(await farm.overview(await store.experiments())).values()];
  const single = () => Promise.all(all.map(({ name }) => farm.status(name)));
  expect(new Set(await overview())).toEqual(new Set(await single()));
  startWorker(4, { holds: false });
  await until(async () => (await overview()).filter(({ done }) => done === 3).length === 60);
  expect(new Set(begun).size).toBe(begun.length);
  expect(warn).not.toHaveBeenCalled();
});

test('a new worker takes over from one of an older release, and works beside it', async (context) => {
  const { store, broker, redisUrl, held, begun, startWorker, windowOf } = await setUp(context);
  const redis = new Redis(redisUrl);
  onTestFinished(() => redis.disconnect());
  const { value: farmId } = await store.experimentDocuments.db
    .collection('settings')
    .findOne({ _id: 'farm-id' });
  const key = (name) => `octs:${farmId}:${name}`;

  // What release 9f07bfd leaves while it computes seed 2: seed 1 is done, and 3 and 4 wait.
  const { experiment, missing } = await saveSubmission(store, await submission('e', '1-6'));
  const [{ cell, cost, spec }] = missing;
  const needs = [
    'format:1',
    `problem:labs@${spec.problem.revision}`,
    `solver:rs@${spec.solver.revision}`,
  ];
  const open = [1, 2, 3].map((from) => ({ from, to: from + 1 }));
  const lane = { plan: experiment.plan, size: 6, needs, cursor: 4, open };
  const window = { lanes: [lane], seconds: 6 * cost, secondsOver: cost, done: 1, failed: 0 };
  await store.experimentDocuments.updateOne({ _id: 'e' }, { $set: { window } });
  await store.putRecords([record(cell, 1)]);
  const jobs = open.slice(1).map((range) => ({ name: 'e', generation: 1, lane: 0, ...range }));
  await broker.jobs.add(queueId(needs), jobs, 1_024_200);
  await broker.queues.put({ id: queueId(needs), needs, threads: 1 });
  await redis.set(key(`claim:${runId(cell, 2)}`), 'c0ffee00-0000-4000-8000-000000000000');

  const stop = startWorker(1);
  await until(() => held.length === 1);
  expect(await broker.jobs.queue(queueId(needs)).count()).toBe(0);
  // The older worker finds the new queue in the list that it reads, and gets no turn to sweep.
  const listed = (await redis.hvals(key('queues'))).map((text) => JSON.parse(text));
  expect(listed).toContainEqual(
    expect.objectContaining({ id: queueId(needs, currentUser()), needs }),
  );
  expect(await redis.set(key('turn'), '', 'PX', 950, 'NX')).toBeNull();

  // It closes its range in its own way, after a new process has read the window.
  const read = { ...experiment, window: await windowOf('e') };
  await store.putRecords([record(cell, 2)]);
  await store.experimentDocuments.updateOne(
    { _id: 'e' },
    { $pull: { 'window.lanes.0.open': { from: 1 } }, $inc: { 'window.done': 1 } },
  );
  expect(await new Windows(store).replace(read, read.window)).toBe(false);

  await until(async () => {
    held.shift()?.end();
    return (await windowOf('e')).done === 6;
  });
  expect((await windowOf('e')).lanes).toMatchObject([{ cursor: 6, open: [] }]);
  expect(await stop()).toBe(4);
  expect(begun.sort()).toEqual([3, 4, 5, 6]);
});
