import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Broker, connectRedis, RedisNamespace } from '@octs/queue';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { connectedBackend, slow, small, startWorker, untilStatus } from './support/farm.ts';
import { octs, scratchFolder, startOcts, succeed, until, words } from './support/octs.ts';
import { startRouter } from './support/router.ts';
import { ownServers, withDatabase } from './support/servers.ts';

const soon = { timeout: 40_000 };

/** A Redis of the test's own, with `admin`, a client that goes straight to it. */
async function redisWith(context, redisArguments = [], password) {
  const servers = await ownServers(context, { only: 'redis', redisArguments, password });
  const admin = new Redis(servers.redisUrl).on('error', () => {});
  onTestFinished(() => admin.disconnect());
  return { ...servers, admin, port: servers.redis.port };
}

/** A primary and its replica behind one address. `failOver` swaps them, and closes no connection. */
async function replicated(context, ...extra) {
  const flags = [...words('--repl-diskless-sync-delay 0'), ...extra];
  let [primary, replica] = await Promise.all([1, 2].map(() => redisWith(context, flags)));
  const inSync = () => until(async () => (await replica.admin.info()).includes('link_status:up'));
  await replica.admin.replicaof('127.0.0.1', primary.port);
  await inSync();
  const redisUrl = `redis://127.0.0.1:${await startRouter(() => primary.port)}`;
  return {
    redisUrl,
    mongoUri: primary.mongoUri,
    env: { ...primary.env, OCTS_REDIS_URL: redisUrl },
    admin: () => primary.admin,
    /** With `cutOff`, the old primary cannot log in to the new one, and keeps its old data. */
    async failOver({ cutOff = false } = {}) {
      await replica.admin.replicaof('NO', 'ONE');
      [primary, replica] = [replica, primary];
      if (cutOff) await replica.admin.config('SET', 'masterauth', 'not-its-password');
      await replica.admin.replicaof('127.0.0.1', primary.port);
    },
  };
}

async function brokerAt(redisUrl) {
  const redis = await connectRedis(redisUrl);
  onTestFinished(() => redis.disconnect());
  return new Broker(new RedisNamespace(redis, redisUrl, 'a'));
}

test('after a failover a worker and a waiting command move to the new primary', async (context) => {
  const servers = await replicated(context);
  const { env } = servers;
  const grid = slow('hit', '1-100');
  const farm = await connectedBackend(servers);
  const worker = await startWorker(env);
  const run = startOcts(['run', ...grid], { env });
  await untilStatus(farm, 'hit', ({ done }) => done > 0);
  worker.child.kill('SIGSTOP');
  await servers.failOver();
  expect((await farm.status('hit')).done).toBeLessThan(100);
  worker.child.kill('SIGCONT');

  await expect.poll(() => run.child.exitCode, soon).toBe(0);
  const count = (database) => database.collection('records').countDocuments();
  expect(await withDatabase(servers.mongoUri, count)).toBe(100);
  await expect.poll(() => farm.workers(), soon).toHaveLength(1);
  await worker.stop();
});

test.for([
  ['serves old data', []],
  ['refuses to serve old data', words('--replica-serve-stale-data no')],
])('a client that only reads leaves a demoted server that %s', async ([, flags], context) => {
  const servers = await replicated(context, ...flags);
  const reader = await brokerAt(servers.redisUrl);
  await servers.failOver({ cutOff: true });
  const writer = await brokerAt(servers.redisUrl);
  const list = () => writer.workers.put({ id: 'new' }).then(() => reader.workers.list());
  await expect.poll(list, soon).toEqual([{ id: 'new' }]);
});

test('after a failover jobs are added and taken, and an abandoned one comes back', async (context) => {
  const servers = await replicated(context);
  const [submitter, taker] = await Promise.all([1, 2].map(() => brokerAt(servers.redisUrl)));
  const source = taker.newSource();
  onTestFinished(() => source.close());
  const take = async () => (await source.take('q'))?.data;
  const job = (name) => ({ name, generation: 1, lane: 0, from: 0, to: 1 });
  await submitter.jobs.add('q', [job('before')], 1);
  await (await until(() => source.take('q'))).end();

  await servers.admin().set('mark', '');
  await servers.admin().wait(1, 0);
  await servers.failOver();
  await expect.poll(() => submitter.jobs.add('q', [job('after')], 1), soon).toBeUndefined();
  await expect.poll(take, soon).toEqual(job('after'));
  // As if its lock had expired.
  expect(await servers.admin().del(await servers.admin().keys('*:lock'))).toBe(1);
  await expect.poll(take, soon).toEqual(job('after'));
});

test('doctor and a worker say that an address is a replica', async (context) => {
  const [primary, { env, admin }] = await Promise.all([redisWith(context), redisWith(context)]);
  await admin.replicaof('127.0.0.1', primary.port);
  const [doctor, worker] = await Promise.all([
    octs(['doctor'], { env }),
    octs(['worker', '--threads', '1'], { env }),
  ]);
  expect(doctor.stdout).toMatch(/problem +Redis.*it is a replica.*OCTS_REDIS_URL/);
  expect(worker.stderr).toMatch(/it is a replica.*READONLY/);
  expect([doctor.code, worker.code]).toEqual([1, 1]);
});

test("a worker's log keeps the cause of a Lua error, and no password", async (context) => {
  const { env, admin } = await redisWith(context, [], 'p@ss: on @user_script:1. w0rd');
  const worker = await startWorker(env);
  await admin.config('SET', 'maxmemory', '1');
  await expect
    .poll(() => worker.output.stderr, soon)
    .toMatch(/redis:\/\/:\*\*\*@127.0.0.1:\d+: (?=.*OOM command not allowed).*@user_script/);
  expect(worker.output.stderr).not.toContain('w0rd');
});

test('rediss:// names its host to a router on every connection, but no IP address', async (context) => {
  const { env: direct, port } = await redisWith(context);
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name));
  const request = words(
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=octs-test ' +
      '-addext subjectAltName=DNS:localhost,IP:127.0.0.1',
  );
  execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const names = [];
  const routerPort = await startRouter(({ servername }) => names.push(servername) && port, {
    key: readFileSync(key),
    cert: readFileSync(cert),
  });
  const at = (host) => ({
    ...direct,
    OCTS_REDIS_URL: `rediss://${host}:${routerPort}`,
    NODE_EXTRA_CA_CERTS: cert,
  });

  const { stderr } = await succeed(['doctor'], { env: at('127.0.0.1') });
  expect([stderr, new Set(names.splice(0))]).toEqual(['', new Set([false])]);

  await startWorker(at('localhost'));
  await succeed(['run', ...small('routed', '1-3')], { env: at('localhost') });
  // The worker's and the command's.
  expect(names.length).toBeGreaterThanOrEqual(2);
  expect(new Set(names)).toEqual(new Set(['localhost']));
});

/** A node's bus would otherwise listen 10000 above its port, which may be no port at all. */
async function clusterNode(context) {
  const spare = await redisWith(context);
  await spare.redis.kill();
  return redisWith(context, words(`--cluster-enabled yes --cluster-port ${spare.port}`), 'w0rd');
}

test('doctor, worker and submit refuse a cluster, and store nothing', async (context) => {
  const { env, admin, mongoUri, port } = await clusterNode(context);
  await admin.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
  await until(async () => (await admin.cluster('INFO')).includes('cluster_state:ok'));
  const commands = [['doctor'], words('worker --threads 1'), ['submit', ...small('no', '1')]];
  const results = await Promise.all(commands.map((args) => octs(args, { env })));
  for (const { stdout, stderr } of results) {
    expect(stdout + stderr).toMatch(
      new RegExp(`OCTS_REDIS_URL.*cluster mode.*:\\*{3}@127.0.0.1:${port}.*cluster-enabled no`),
    );
  }
  expect(results.map(({ code }) => code)).toEqual([1, 2, 2]);
  const count = (database) => database.collection('experiments').countDocuments();
  expect(await withDatabase(mongoUri, count)).toBe(0);
});

test('a cluster is also refused without slots, or with a database number', async (context) => {
  const { redisUrl } = await clusterNode(context);
  for (const url of [redisUrl, `${redisUrl}/2`]) {
    await expect(brokerAt(url)).rejects.toMatchObject({
      code: 'invalid-input',
      message: expect.stringContaining('cluster-enabled no'),
    });
  }
});
