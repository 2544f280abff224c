import { createHash } from 'node:crypto';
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

test.each([
  ['ab+c/d==', 'ab+c/d=='],
  ['ab+c/d==', 'ab%2Bc%2Fd%3D%3D'],
  ['two words+', 'two+words%2B'],
  ['two words+', 'two%20words+'],
  ['100%25%', '100%25%'],
])('the token %j may be written as %j', async (token, written) => {
  const { ask } = await served(scratchFarm(), { token });
  const { status, headers } = await ask(`/?name=e&token=${written}`);
  expect([status, headers.location]).toEqual([302, '/?name=e']);
  expect((await ask(`/?token=${written}x`)).status).toBe(401);
});

test('the cookie of an earlier release holds, and a new one is secure only behind TLS', async () => {
  const { ask } = await served(scratchFarm(), { token: 's' });
  const cookie = `octs-token-0=0; octs-token=${createHash('sha256').update('s').digest('hex')}`;
  expect((await ask('/api/experiments', { headers: { cookie } })).status).toBe(200);
  for (const [headers, secure] of [
    [{}, false],
    [{ 'x-forwarded-proto': 'http, https' }, false],
    [{ 'x-forwarded-proto': 'https' }, true],
    [{ forwarded: 'for=127.0.0.1;proto=https' }, true],
  ]) {
    const [given] = (await ask('/?token=s', { headers })).headers['set-cookie'];
    expect(given.endsWith('; Secure'), JSON.stringify(headers)).toBe(secure);
  }
});

test('a page for a refused visitor echoes only text, and leads to no other site', async () => {
  const { ask } = await served(scratchFarm(), { token: 's' });
  const markup = '"><script>a()</script>';
  const accept = 'text/html,*/*;q=0.8';
  for (const path of [`/${markup}?${markup}=${markup}`, '//other.example/', '/.//other.example']) {
    for (const [headers, status] of [
      [{}, 401],
      [{ host: markup }, 403],
      [{ 'sec-fetch-site': 'cross-site' }, 403],
      [{ authorization: 'Bearer s' }, 404],
    ]) {
      const answer = await ask(path, { headers: { accept, ...headers } });
      expect(answer).toMatchObject({ status, text: expect.stringContaining('<main><h1>') });
      expect(answer.text).not.toMatch(/<script|(href|action)="\/[/\\]|--allow-host [^N]/);
    }
  }
  expect((await ask('/.//other.example?token=s')).headers.location).toBe('/other.example');
});

test('a port that is taken is an input error', async () => {
  const { port } = await served(scratchFarm());
  await expect(served(scratchFarm(), { port: Number(port) })).rejects.toMatchObject({
    code: 'invalid-input',
    message: expect.stringContaining('EADDRINUSE'),
  });
});
