import { once } from 'node:events';
import { expect, test } from 'vitest';
import { farmServers } from '../../../test/support/servers.ts';
import { Broker } from './broker.ts';
import { Claimant } from './claims.ts';
import { connectRedis, RedisNamespace } from './connection.ts';
import { ExpiringList } from './expiring-list.ts';

async function setUp(context) {
  const { redisUrl } = await farmServers(context);
  const redis = await connectRedis(redisUrl);
  const broker = new Broker(new RedisNamespace(redis, redisUrl, 'a'));
  const source = broker.newSource();
  context.onTestFinished(async () => {
    await source.close();
    redis.disconnect();
  });
  return { redis, broker, source, namespace: new RedisNamespace(redis, redisUrl, 'a') };
}

const job = (name, from = 0) => ({ name, generation: 1, lane: 0, from, to: from + 1 });

test('a job is there once until it ends, and may then be added again', async (context) => {
  const { broker, source } = await setUp(context);
  await broker.jobs.add('q', [job('a:1'), job('a:1')], 5);
  const taken = await source.take('q');
  await broker.jobs.add('q', [job('a:1')], 5);
  expect(await source.take('q')).toBeUndefined();
  await taken.handBack();
  await (await source.take('q')).end();
  expect(await source.take('q')).toBeUndefined();
  await broker.jobs.add('q', [job('a:1')], 5);
  expect((await source.take('q')).data).toEqual(job('a:1'));
  await expect(broker.jobs.add('q', [job('a', NaN)], 5)).rejects.toThrow('malformed');
});

test("a queue tells its next priority, its backlog and others' jobs", async (context) => {
  const { broker, source } = await setUp(context);
  const other = broker.newSource();
  context.onTestFinished(() => other.close());
  await broker.jobs.add('x', [job('late', 0), job('late', 1)], 9);
  await broker.jobs.add('x', [job('urgent', 0), job('urgent', 1)], 2);
  const waiting = (priority) => broker.jobs.waiting('x', priority);
  expect(await Promise.all([1, 2, 8, 9].map(waiting))).toEqual([0, 2, 2, 4]);
  await source.take('x');
  expect(await source.heads(['x', 'y'])).toEqual([
    { priority: 2, elsewhere: 0 },
    { priority: Infinity, elsewhere: 0 },
  ]);
  await other.take('x');
  expect(await source.heads(['x'])).toEqual([{ priority: 9, elsewhere: 1 }]);
});

test('a job is lost unless it waits, runs or has been reported as ended', async (context) => {
  const { broker, source } = await setUp(context);
  const jobs = Array.from({ length: 1200 }, (_, from) => job('e', from));
  await broker.jobs.add('q', jobs.slice(0, -1), 5);
  const [, reported, dropped] = [
    await source.take('q'),
    await source.take('q'),
    await source.take('q'),
  ];
  await broker.ended.put(reported.data);
  await Promise.all([reported.end(), dropped.end()]);
  expect(await broker.jobs.lost('q', jobs)).toEqual([dropped.data, jobs.at(-1)]);
});

test('a job that runs on is not lost with the rest of Redis', async (context) => {
  const { redis, broker, source } = await setUp(context);
  const jobs = [job('e', 0), job('e', 1)];
  await broker.jobs.add('q', jobs, 5);
  await source.take('q');
  await redis.flushdb();
  await source.renew();
  expect(await broker.jobs.lost('q', jobs)).toEqual([jobs[1]]);
});

test('a run has one holder, until it releases or falls silent', async (context) => {
  const { redis, namespace } = await setUp(context);
  const [one, other] = [new Claimant(namespace), new Claimant(namespace)];
  const [first, second] = [one.newClaims(), other.newClaims()];
  expect(await first.take(['a', 'b'])).toEqual(new Set(['a', 'b']));
  expect(await second.take(['b', 'c'])).toEqual(new Set(['c']));
  await redis.flushdb();
  expect(await one.newClaims().take(['d'])).toEqual(new Set(['d']));
  await one.renew();
  await second.release();
  for (const claimant of [one, other])
    expect(await claimant.newClaims().take(['a', 'b', 'd'])).toEqual(new Set());
  await first.release();

  expect(await new Claimant(namespace, 100).newClaims().take(['a'])).toEqual(new Set(['a']));
  await redis.persist(namespace.key('claim:a'));
  await expect.poll(() => other.newClaims().take(['a'])).toEqual(new Set(['a']));
});

test('a job hears that another has taken all its runs', async (context) => {
  const { redis, namespace } = await setUp(context);
  const [one, other] = [new Claimant(namespace), new Claimant(namespace)];
  const lost = [];
  await one.newClaims(() => lost.push('a')).take(['a']);
  await one.newClaims(() => lost.push('b and c')).take(['b', 'c']);
  await redis.flushdb();
  await other.newClaims().take(['a', 'b']);
  await one.renew();
  expect(lost).toEqual(['a']);
});

test('a claim that could not be released is void after the next renewal', async (context) => {
  const { redis, namespace } = await setUp(context);
  const [one, other] = [new Claimant(namespace), new Claimant(namespace)];
  const [kept, dropped] = [one.newClaims(), one.newClaims()];
  await Promise.all([kept.take(['a']), dropped.take(['b'])]);
  redis.disconnect();
  await once(redis, 'end');
  await expect(dropped.release()).rejects.toThrow('no connection');
  await redis.connect();
  await one.renew();
  expect(await other.newClaims().take(['a', 'b'])).toEqual(new Set(['b']));
});

test('a turn is for one at a time, and comes again after its rest or an error', async (context) => {
  const { turns } = (await setUp(context)).broker;
  const tryNow = () => turns.take('chore', async () => 60_000);
  const failing = turns.take('chore', async () => {
    throw new Error(`another had a turn: ${await tryNow()}`);
  });
  await expect(failing).rejects.toThrow('another had a turn: false');
  expect([await tryNow(), await tryNow()]).toEqual([true, false]);
});

test('an expiring list forgets an entry that nobody puts again', async (context) => {
  const { namespace } = await setUp(context);
  const list = new ExpiringList(namespace, 'test', 60_000);
  await list.put({ id: 'alive' });
  await new ExpiringList(namespace, 'test', 50).put({ id: 'dead' });
  await expect.poll(() => list.list()).toEqual([{ id: 'alive' }]);
  expect([await list.get('alive'), await list.get('dead')]).toEqual([{ id: 'alive' }, undefined]);
});
