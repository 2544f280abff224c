import { expect, test } from 'vitest';
import { scratchFarm } from '../../../packages/library/src/testing/scratch-farm.ts';
import { served } from './testing/served.ts';

const PATHS = ['/', '/main.js', '/api/experiments', '/api/openapi.json', '/metrics', '/nowhere'];
const PAUSE = { name: 'e', action: 'pause' };

test('it answers to loopback names and those it is given, from its own pages', async () => {
  const { ask, port } = await served(scratchFarm(), { names: ['Farm.example'] });
  for (const headers of [
    { host: `localhost:${port}` },
    { host: `[::1]:${port}` },
    { host: 'farm.EXAMPLE', origin: 'https://farm.EXAMPLE' },
    { origin: `http://127.0.0.1:${port}`, 'sec-fetch-site': 'same-origin' },
  ]) {
    const answer = await ask('/api/experiments', { headers });
    expect(answer.status, JSON.stringify(headers)).toBe(200);
    expect(answer.headers).toMatchObject({
      'content-security-policy': expect.stringContaining("default-src 'self'"),
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    });
  }
});

test.each([
  { host: 'other.example' },
  { host: 'localhost.other.example' },
  { origin: 'http://other.example' },
  { origin: 'http://127.0.0.1' },
  { origin: 'null' },
  { 'sec-fetch-site': 'cross-site' },
  { 'sec-fetch-site': 'same-site' },
])('a request with %j is refused everywhere, and changes nothing', async (headers) => {
  const farm = scratchFarm();
  await farm.submit({ name: 'e', solvers: ['rls'], problems: ['onemax'], dims: [8] });
  const { ask } = await served(farm);
  const answers = await Promise.all([
    ...PATHS.map((path) => ask(path, { headers })),
    ask('/api/control', { headers, body: PAUSE }),
  ]);
  for (const answer of answers)
    expect(answer).toMatchObject({ status: 403, json: { code: 'forbidden' } });
  expect(await farm.status('e')).toMatchObject({ state: 'active' });
});

test('with a token, every path needs it, as a header or as the cookie that it earns', async () => {
  const token = 'a-long-secret';
  const { ask } = await served(scratchFarm(), { token });
  const refused = await Promise.all([
    ...PATHS.map((path) => ask(path)),
    ask('/?token=wrong'),
    ask('/', { headers: { authorization: 'Bearer wrong' } }),
    ask('/', { headers: { cookie: 'octs-token=wrong' } }),
    ask(`/api/control?token=${token}`, { body: PAUSE }),
  ]);
  for (const answer of refused)
    expect(answer).toMatchObject({ status: 401, json: { code: 'unauthorized' } });

  const { status, headers } = await ask(`/experiment?token=${token}&name=e`);
  expect([status, headers.location]).toEqual([302, '/experiment?name=e']);
  const [cookie] = headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
  expect(cookie).not.toContain(token);
  for (const proof of [
    { cookie: `theme=dark; ${cookie.split(';')[0]}` },
    { authorization: `Bearer ${token}` },
  ]) {
    expect(await ask('/api/openapi.json', { headers: proof })).toMatchObject({
      status: 200,
      json: { security: [{ token: [] }] },
    });
  }
});

test('a port that is taken is an input error', async () => {
  const { port } = await served(scratchFarm());
  await expect(served(scratchFarm(), { port: Number(port) })).rejects.toMatchObject({
    code: 'invalid-input',
    message: expect.stringContaining('EADDRINUSE'),
  });
});
