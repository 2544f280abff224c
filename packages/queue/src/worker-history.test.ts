import { expect, test } from 'vitest';
import { ownServers } from '../../../test/support/servers.ts';
import { connectRedis, RedisNamespace } from './connection.ts';
import { WorkerHistory } from './worker-history.ts';

const IDLE = { ms: 1000, evaluations: 0, busyMs: 0 };
const worker = (pid) => ({ host: 'h', pid, threads: 2, experiments: ['e'] });

async function setUp(context) {
  const { redisUrl } = await ownServers(context, { only: 'redis' });
  const redis = await connectRedis(redisUrl);
  context.onTestFinished(() => redis.disconnect());
  const history = new WorkerHistory(new RedisNamespace(redis, redisUrl, 'a'));
  async function noteSilent(pid, seconds) {
    await history.note(`w${pid}`, worker(pid), IDLE);
    await redis.zincrby('octs:a:roster-seen', -1000 * seconds, `w${pid}`);
  }
  return { redis, history, noteSilent };
}

test('work is spread over the steps that it covers, and kept for an hour', async (context) => {
  const { redis, history } = await setUp(context);
  expect((await history.read()).steps).toEqual([]);
  await redis.hset('octs:a:throughput', '7:busyMs', 1);
  const ms = 2 * 3600_000;
  await history.note('w', worker(1), { ms, evaluations: 5 * ms, busyMs: 2 * ms });
  const { steps } = await history.read();
  expect(steps).toHaveLength(359);
  for (const step of steps.slice(0, -1)) {
    expect(step.evaluations / step.ms).toBeCloseTo(5);
    expect(step.busyMs / step.ms).toBeCloseTo(2);
  }
  expect(await redis.hlen('octs:a:throughput')).toBeLessThanOrEqual(2 * 361);
  for (const key of await redis.keys('*')) expect(await redis.ttl(key), key).toBeGreaterThan(0);
});

test('silent workers are lost, but not those that may be waiting for a new Redis', async (context) => {
  const { redis, history, noteSilent } = await setUp(context);
  await noteSilent(0, 60);
  const { lost } = await history.read();
  const uptime = Number(/uptime_in_seconds:(\d+)/.exec(await redis.info('server'))[1]);
  expect(uptime > 5 ? [] : lost).toEqual([]);

  // Without INFO, its age is not known, and silence counts at once.
  await redis.acl('SETUSER', 'default', '-info');
  await noteSilent(999, 25 * 3600);
  for (let pid = 1; pid <= 110; pid++) await noteSilent(pid, 60 + 60 * pid);
  await history.note('w1', worker(1), IDLE);
  await history.leave('w2');
  const pids = (await history.read()).lost.map(({ pid }) => pid).filter((pid) => pid !== 1);
  expect(pids.slice(0, 3)).toEqual([0, 3, 4]);
  expect(pids.length).toBeLessThanOrEqual(100);

  await redis.del('octs:a:throughput');
  await history.note('w1', worker(1), IDLE);
  expect(await redis.hlen('octs:a:roster')).toBe(101);
});
