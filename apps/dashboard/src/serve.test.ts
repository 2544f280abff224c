import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { join } from 'node:path';
import { ANALYSIS_NAMES } from '@octs/results';
import { openFolderStore, openMongoStore } from '@octs/store';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFarm, writeFiles } from '../../../packages/library/src/testing/scratch-farm.ts';
import { cell, farmWith } from '../../../packages/results/src/testing/hand-made.ts';
import { until } from '../../../test/support/octs.ts';
import { farmServers, ownServers } from '../../../test/support/servers.ts';
import { ajv, handMade, range, served } from './testing/served.ts';

const GRID = { solvers: ['ea', 'ea:rate=2/d'], problems: ['onemax'], dims: [8, 12], seeds: '1-2' };
const FLAG = /(^|\s)--[a-z]/;

describe.each(['embedded', 'farm'])('%s', (mode) => {
  async function opened(context) {
    const servers = mode === 'farm' ? await farmServers(context) : undefined;
    const farm = scratchFarm({ servers });
    return { farm, servers, ...(await served(farm)) };
  }

  test('every answer fits its schema, for finished, failed and unfinished runs', async (context) => {
    const { farm, ok, ask, warnings } = await opened(context);
    expect(await ok('experiments')).toEqual({ mode, experiments: [] });
    if (mode === 'farm') void farm.work({ threads: 1, allowCode: true });
    const folder = writeFiles({ 'f.js': "export default () => { throw new Error('no good'); };" });
    const problems = ['onemax', `module:file=${join(folder, 'f.js')}`];
    await farm.run({ name: 'ran', ...GRID, problems }, { threads: 1 });
    await farm.submit({ name: 'waits', ...GRID, problems: ['labs'], needs: ['gpu'] });

    const ran = { name: 'ran', state: 'finished', total: 16, done: 8, failed: 8 };
    const waits = { name: 'waits', state: 'active', total: 8, waiting: 8 };
    expect(await ok('experiments')).toMatchObject({ mode, experiments: [ran, waits] });
    expect((await ok('status?name=waits')).unserved).toEqual(
      mode === 'farm' ? [{ runs: 8, lacks: ['tag:gpu'] }] : undefined,
    );
    expect(await ok('experiment?name=waits')).toMatchObject({ status: waits, failures: [] });
    expect(await ok('experiment?name=ran')).toMatchObject({
      status: ran,
      solvers: GRID.solvers,
      problems,
      dims: GRID.dims,
      map: [Array(2).fill({ done: 4, failed: 0 }), Array(2).fill({ done: 0, failed: 4 })],
      failures: Array(4).fill({ cause: 'error', count: 2 }),
    });
    expect(await ok('workers')).toMatchObject({
      mode,
      workers: mode === 'farm' ? [{ pid: process.pid, threads: 1, permissions: ['code'] }] : null,
    });

    const { total, runs } = await ok('runs?name=ran&name=waits');
    expect(total).toBe(24);
    const details = (wanted) =>
      ok(`run?name=ran&name=waits&id=${runs.find(({ state }) => state === wanted).id}`);
    expect(await details('done')).toMatchObject({
      record: { best: 8, x: '11111111' },
      svg: expect.stringContaining('<svg'),
      command: 'octs solve --problem onemax --dim 8 --solver ea --budget 6400 --seed 1',
    });
    expect((await details('failed')).failure.reason).toContain('f.js:1: no good');
    expect(await details('unfinished')).not.toHaveProperty('record');

    expect((await ok('analyses')).map(({ name }) => name)).toEqual(ANALYSIS_NAMES);
    expect((await ok('analysis?name=ran&name=waits')).figures).toHaveLength(1);
    for (const statistic of ['mean', 'median', 'runs'])
      expect((await ok(`figures?name=ran&statistic=${statistic}`)).figures).toHaveLength(1);
    expect((await ok('standings?name=ran')).rows).toHaveLength(4);
    expect((await ok('failures?name=ran')).reasons).toMatchObject([{ count: 8 }]);
    expect((await ok('choices?name=ran&name=waits')).problems).toHaveLength(3);
    expect((await ok('activity')).workers).toHaveLength(mode === 'farm' ? 1 : 0);
    for (const analysis of ANALYSIS_NAMES) {
      const { table, notes } = await ok(`analysis?name=ran&name=waits&analysis=${analysis}`);
      expect((await ok(`figures?name=ran&name=waits&analysis=${analysis}`)).table).toEqual(table);
      expect(table.rows, analysis).not.toEqual([]);
      expect(notes).toContain('The statistics leave out 16 of 24 runs: 8 failed, 8 unfinished.');
    }
    expect((await ask('/queues/api/queues')).status).toBe(mode === 'farm' ? 200 : 404);
    expect(warnings).toEqual([]);
  });

  test('control changes the state, and retry computes what is missing', async (context) => {
    const { farm, ok, api } = await opened(context);
    const control = (action) => ({ name: 'e', action });
    await farm.submit({ name: 'e', ...GRID });
    expect(await ok('control', control('pause'))).toMatchObject({ state: 'paused' });
    expect(await ok('control', control('cancel'))).toMatchObject({ state: 'cancelled', done: 0 });
    expect(await api('control', control('resume'))).toMatchObject({
      status: 400,
      json: { code: 'cancelled', error: '"e" is cancelled. Retry takes it up again.' },
    });
    expect((await ok('control', control('retry'))).state).toBeOneOf(['active', 'finished']);
    if (mode === 'farm') void farm.work({ threads: 1 });
    await until(async () => (await ok('status?name=e')).state === 'finished');
    expect(await ok('status?name=e')).toMatchObject({ done: 8, progress: 1 });
  });

  test("another owner's experiment gives 409 until confirmed, and unknown names 404", async (context) => {
    const { farm, servers, api, ok } = await opened(context);
    await farm.submit({ name: 'e', ...GRID });
    const store = await (servers
      ? openMongoStore(servers.mongoUri)
      : openFolderStore(farm.location));
    await store.saveExperiment({ ...(await store.experiment('e')), owner: 'ada', generation: 2 });
    await store.close();

    expect(await api('control', { name: 'e', action: 'pause' })).toMatchObject({
      status: 409,
      json: { code: 'not-owner', error: '"e" belongs to ada.' },
    });
    expect(await ok('status?name=e')).toMatchObject({ state: 'active' });
    expect(await ok('control', { name: 'e', action: 'pause', confirm: true })).toMatchObject({
      state: 'paused',
    });

    const routes = ['status', 'experiment', 'analysis', 'download', 'runs', 'run'];
    for (const answer of [
      ...(await Promise.all(routes.map((route) => api(`${route}?name=none&id=a-1`)))),
      await api('control', { name: 'none', action: 'pause' }),
    ]) {
      expect(answer).toMatchObject({ status: 404, json: { code: 'unknown-experiment' } });
      expect(answer.json.error).not.toMatch(FLAG);
    }
    expect(await api('run?name=e&id=a-1')).toMatchObject({
      status: 404,
      json: { code: 'unknown-run' },
    });
  });
});

describe('the description', () => {
  async function described() {
    const routes = [];
    const listen = ({ fastify }) =>
      fastify.addHook('onRoute', ({ method, url }) => void routes.push(`${method} ${url}`));
    subscribe('fastify.initialization', listen);
    onTestFinished(() => void unsubscribe('fastify.initialization', listen));
    const { json } = await (await served(scratchFarm())).ask('/api/openapi.json');
    const operations = Object.entries(json.paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, one]) => [`${method.toUpperCase()} ${path}`, one]),
    );
    return { routes, json, operations: Object.fromEntries(operations) };
  }

  test('lists every route under /api, and no other', async () => {
    const { routes, operations } = await described();
    const real = routes.filter((route) => /^(?!HEAD)\w+ \/api\//.test(route));
    expect(real).toContain('POST /api/control');
    expect(Object.keys(operations).sort()).toEqual(real.sort());
  });

  test('has what OpenAPI 3.1 requires, with valid schemas', async () => {
    const { json, operations } = await described();
    const text = expect.stringMatching(/\S/);
    expect(json).toMatchObject({ openapi: '3.1.0', info: { title: text, version: text } });
    for (const [route, operation] of Object.entries(operations)) {
      const { summary, parameters = [], requestBody, responses } = operation;
      expect(summary, route).toEqual(text);
      expect(new Set(parameters.map(({ name }) => name)).size).toBe(parameters.length);
      for (const one of parameters) expect(one, route).toMatchObject({ in: 'query', name: text });
      expect(responses, route).toHaveProperty('200');
      for (const one of Object.values(responses)) expect(one.description, route).toEqual(text);
      const bodies = [requestBody, ...Object.values(responses)].flatMap((body) =>
        Object.values(body?.content ?? {}),
      );
      for (const { schema } of [...parameters, ...bodies])
        expect(() => ajv.compile(schema), route).not.toThrow();
    }
    const required = operations['GET /api/run'].parameters.filter((one) => one.required);
    expect(required.map(({ name }) => name)).toEqual(['name', 'id']);
  });
});

test('it serves its pages and their files, and 404 elsewhere', async () => {
  const { ask } = await served(scratchFarm());
  for (const [type, paths] of Object.entries({
    'text/html': ['/', '/experiment?name=e', '/cell', '/run', '/workers'],
    'text/javascript': ['/main.js'],
    'text/css': ['/style.css'],
  })) {
    for (const path of paths) {
      const { status, headers } = await ask(path);
      expect([status, headers['content-type']], path).toEqual([200, expect.stringContaining(type)]);
    }
  }
  for (const path of ['/nowhere', '/api/control'])
    expect(await ask(path)).toMatchObject({ status: 404, json: { code: 'unknown-route' } });
});

test('bad input gives 400, and names the parameter rather than a flag', async () => {
  const { api, warnings } = await handMade();
  for (const [route, named, body] of [
    ['status', 'name'],
    ['status?name=', 'name'],
    ['run?name=e', 'id'],
    ['run?name=e&id=a-1&format=gif', 'format'],
    ['runs?name=e&offset=x', 'offset'],
    ['runs?name=e&offset=-1', 'offset'],
    ['runs?name=e&solver=none', 'solver'],
    ['runs?name=e&problem=none', 'problem'],
    ['runs?name=e&dims=x', 'dims'],
    ['runs?name=e&seeds=99', 'seeds'],
    ['analysis?name=e&analysis=none', 'analysis'],
    ['analysis?name=e&theme=pink', 'light, dark'],
    ['analysis?name=e&analysis=summary&at=x', 'at: '],
    ['analysis?name=e&analysis=ranks&by=none', 'by: '],
    ['analysis?name=e&analysis=target&target=optimum', 'target: '],
    ['analysis?name=e&analysis=aocc&range=1', 'range: '],
    ['download?name=e&analysis=summary&format=png', 'format'],
    ['download?name=e&figure=0&format=tex', 'format'],
    ['download?name=e&figure=1', 'figure: '],
    ['download?name=e&figure=0&zoom=1', 'zoom'],
    ['figures?name=e&page=0', 'page: '],
    ['figures?name=e&analysis=summary&sort=none', 'sort: '],
    ['standings?name=e&cell=none', 'cell: '],
    ['runs?name=e&state=none', 'state'],
    ['control', 'reason: ', { name: 'e', action: 'pause', reason: 'a' }],
    ['control', 'pause, resume, cancel, retry', { name: 'e', action: 'delete' }],
    ['control', 'name', { action: 'pause' }],
    ['control', 'JSON', '{'],
  ]) {
    const { status, json } = await api(route, body);
    expect.soft({ status, ...json }, route).toEqual({
      status: 400,
      code: 'invalid-input',
      error: expect.stringContaining(named),
    });
    expect.soft(json.error, route).not.toMatch(FLAG);
  }
  expect(warnings).toEqual([]);
});

test.each(['file/below', 'file'])('the unusable folder %s gives 503', async (path) => {
  const home = join(writeFiles({ file: '' }), path);
  const { api } = await served(scratchFarm({ home }));
  expect(await api('experiments')).toMatchObject({
    status: 503,
    json: { code: 'folder-unusable', error: expect.stringMatching(/octs doctor says more\.$/) },
  });
});

test('a server that is away gives 503, without its password', async (context) => {
  const password = 'very-secret';
  const { redis, mongo, redisUrl, mongoUri } = await ownServers(context, { password });
  const servers = { redisUrl, mongoUri: `${mongoUri}&serverSelectionTimeoutMS=1000` };
  const connected = scratchFarm({ servers });
  await connected.submit({ name: 'e', ...GRID });
  const early = await served(connected);
  const expectOutage = async (answer, code) => {
    const { status, json } = await answer;
    expect([status, json.code]).toEqual([503, code]);
    expect(json.error).toMatch(/octs doctor says more\.$/);
    expect(json.error).not.toContain(password);
  };

  await redis.kill();
  const late = await served(scratchFarm({ servers }));
  await expectOutage(late.api('status?name=e'), 'redis-unavailable');
  expect(await late.ok('runs?name=e')).toMatchObject({ total: 8 });
  expect(await early.ok('workers')).toEqual({ mode: 'farm', workers: null });
  await mongo.kill();
  await expectOutage(early.api('runs?name=e'), 'mongodb-unavailable');
});

test('blank and unknown parameters are ignored; of repeats a list takes all, others the first', async () => {
  const { ok } = await handMade();
  const means = async (query) =>
    (await ok(`analysis?name=e&analysis=summary&${query}`)).table.rows.map(({ mean }) => mean);
  expect(await means('solver=&dims=&by=&at=&target=&range=&theme=&colour=red')).toEqual([2, 7]);
  expect(await means('solver=&solver=sa')).toEqual([7]);
  expect(await means('solver=rls&solver=sa&seeds=2')).toEqual([3, 8]);
  expect(await means('at=&at=39&at=40')).toEqual([2, 5]);
  expect(await means('by=solver&by=seed')).toEqual([1, 3, 6, 8]);
});

test('runs come fifty at a time', async () => {
  const { ok } = await served(await farmWith([cell('rls', 'gain', range(60))]));
  const bests = async (offset) =>
    (await ok(`runs?name=e&offset=${offset}`)).runs.map(({ best }) => best);
  expect(await bests('')).toEqual(range(50));
  expect(await bests(50)).toEqual(range(60).slice(50));
  expect(await bests(60)).toEqual([]);
});
