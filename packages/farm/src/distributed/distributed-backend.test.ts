import { estimateSeconds, parseGrid, planGrid } from '@octs/experiment';
import { queueId } from '@octs/queue';
import { expect, test, vi } from 'vitest';
import { farmServers, ownServers } from '../../../../test/support/servers.ts';
import { record, recordsOf } from '../../../store/src/testing/samples.ts';
import { currentUser } from '../operations/ownership.ts';
import { saveSubmission } from '../operations/submit.ts';
import { connectServers } from './connect-servers.ts';
import { openDistributedBackend } from './distributed-backend.ts';

async function submission(seeds, dims = 8) {
  const grid = `{solvers: [rls], problems: [onemax], dims: [${dims}], seeds: ${seeds}, budget: 10*d^2}`;
  return { name: 'e', grid, ...(await planGrid(parseGrid(grid, 'e.yaml'))) };
}

/** A farm, and the parts with which a test plays its worker. */
async function setUp(context, addresses) {
  const farm = await openDistributedBackend(addresses, { warn() {}, describe: String });
  const servers = await connectServers(farm.store, addresses.redisUrl, () => {});
  const source = servers.broker.newSource();
  context.onTestFinished(async () => {
    await source.close();
    servers.disconnect();
    await farm.close();
  });
  const lane = async () => (await farm.store.experiment('e')).window.lanes[0];
  const take = async () => {
    return (await source.take(queueId((await lane()).needs, currentUser()))).data;
  };
  return { farm, lane, take, ...servers };
}

test('a range counts once, however many close it, and the window moves on', async (context) => {
  const { farm, scheduler, lane, take } = await setUp(context, await farmServers(context));
  await farm.submit(await submission('1-80'));
  const before = await lane();
  expect(before.open).toHaveLength(8);
  const job = await take();
  expect(job).toMatchObject({ from: 0, to: 10 });
  const work = await scheduler.workOf(job);
  await scheduler.finish(job, { ...work, createdAt: 'of a deleted experiment' }, 0);
  await Promise.all([1, 2, 3].flatMap(() => [scheduler.finish(job, work, 3), scheduler.sweep()]));
  await scheduler.finish(job, work, 3);

  const { window } = await farm.store.experiment('e');
  expect(window).toMatchObject({ done: 7, failed: 3 });
  expect(window.secondsOver / window.seconds).toBeCloseTo(1 / 8);
  const { open, cursor } = await lane();
  expect(open).toHaveLength(8);
  expect([...open.map(({ from }) => from), cursor]).toEqual([10, ...open.map(({ to }) => to)]);
});

test('jobs of an old generation or a paused experiment are void', async (context) => {
  const { farm, store, scheduler, take } = await setUp(context, await farmServers(context));
  await farm.submit(await submission('1-80'));
  const old = await take();
  const work = await scheduler.workOf(old);
  await farm.submit(await submission('1-80'));
  expect(await scheduler.workOf(old)).toBeUndefined();
  await scheduler.finish(old, work, 0);
  expect((await store.experiment('e')).window).toMatchObject({ done: 0 });

  const current = { ...old, generation: 2 };
  expect(await scheduler.workOf(current)).toMatchObject({ tasks: [{ seeds: [[1, 10]] }] });
  await store.experimentDocuments.updateOne({ _id: 'e' }, { $set: { state: 'paused' } });
  expect(await scheduler.workOf(current)).toBeUndefined();
});

test('a sweep starts an experiment whose submitter died', async (context) => {
  const { farm, scheduler, take } = await setUp(context, await farmServers(context));
  await saveSubmission(farm.store, await submission('1-80'));
  expect(await farm.status('e')).toMatchObject({ state: 'active', total: 80, waiting: 80 });
  await scheduler.sweep();
  expect(await take()).toEqual({ name: 'e', generation: 1, lane: 0, from: 0, to: 10 });
});

test('a Redis that keeps nothing earns a warning, and its loss ends nothing', async (context) => {
  const redisArguments = ['--appendonly', 'no'];
  const { redis, ...addresses } = await ownServers(context, { only: 'redis', redisArguments });
  const warn = vi.fn();
  const farm = await openDistributedBackend(addresses, { warn, describe: String });
  await farm.workers();
  context.onTestFinished(() => farm.close());
  expect(warn.mock.calls).toEqual([[expect.stringContaining('appendonly yes')]]);

  await redis.kill();
  expect(await farm.submit(await submission('1-5'))).toMatchObject({ missing: 5 });
  expect(warn).toHaveBeenLastCalledWith(expect.stringContaining('workers will find it'));
  expect(await farm.status('e')).toMatchObject({ state: 'active', waiting: 5 });
});

test.for([40, 25_001])(
  'the counts of %i seeds are the same in every state',
  async (seeds, context) => {
    const { farm, store, scheduler, take } = await setUp(context, await farmServers(context));
    const grid = await submission(`1-${seeds}`, '8,16');
    await farm.submit(grid);
    const job = await take();
    const work = await scheduler.workOf(job);
    await store.putRecords(recordsOf(...work.tasks));
    await scheduler.finish(job, work, 0);
    const counts = async () => {
      const { done, progress } = await farm.status('e');
      return { done, progress: Number(progress.toFixed(9)) };
    };
    const first = await counts();
    expect(first.done).toBe(job.to - job.from);
    const share = estimateSeconds(work.tasks) / estimateSeconds(grid.plan.cells);
    expect(first.progress).toBeCloseTo(share, 8);
    for (const state of ['paused', 'active', 'cancelled']) {
      await store.setState('e', state);
      expect(await counts(), state).toEqual(first);
    }
    await farm.retry('e');
    expect(await counts()).toEqual(first);

    // A pause ends a job half way: some of its runs are stored, and its range stays open.
    await store.setState('e', 'paused');
    await store.putRecords([
      record(grid.plan.cells[0].cell, seeds),
      record(grid.plan.cells[1].cell, seeds),
    ]);
    const paused = await counts();
    await store.setState('e', 'active');
    expect(await counts()).toEqual(paused);
  },
);
