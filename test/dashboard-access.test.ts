import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as plainRequest } from 'node:http';
import { createServer, request as tlsRequest } from 'node:https';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFarm } from '../packages/library/src/testing/scratch-farm.ts';
import { openPage, startDashboard } from './support/browser.ts';
import { certificate } from './support/certificate.ts';
import { startRouter } from './support/router.ts';

const TOKEN = 'k+Zx/9a+Qw==';

/** A dashboard with a token, on a store with the experiment `e`. */
async function dashboard(...flags) {
  const farm = scratchFarm();
  await farm.submit({ name: 'e', solvers: ['rls'], problems: ['onemax'], dims: [8] });
  const env = { OCTS_HOME: farm.location, OCTS_DASHBOARD_TOKEN: TOKEN };
  return { farm, url: new URL(await startDashboard({ env }, ...flags)) };
}

/** Asks the server at `address` as a page of `origin` would, whatever that name resolves to. */
function visitor(address, origin = address.origin, ca = undefined) {
  const request = address.protocol === 'https:' ? tlsRequest : plainRequest;
  return (path, { body, ...more } = {}) => {
    const posting = body && { origin, 'content-type': 'application/json' };
    const headers = {
      host: new URL(origin).host,
      'sec-fetch-site': 'same-origin',
      ...posting,
      ...more,
    };
    const options = { method: body ? 'POST' : 'GET', headers, agent: false, ca, servername: '' };
    return new Promise((resolve, reject) => {
      request(new URL(path, address), options, (answer) => resolve(answer.resume()))
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
  };
}

/** Signs in, reads and controls. Gives the cookie as it was set. */
async function work(ask, farm, action) {
  const body = { name: 'e', action };
  expect((await ask('/api/control', { body })).statusCode).toBe(401);
  const { statusCode, headers } = await ask(`/experiment?name=e&token=${TOKEN}`);
  expect([statusCode, headers.location]).toEqual([302, '/experiment?name=e']);
  const [cookie] = headers['set-cookie'][0].split(';');
  expect((await ask('/api/status?name=e', { cookie })).statusCode).toBe(200);
  const foreign = { cookie, body, origin: 'https://other.example' };
  expect((await ask('/api/control', foreign)).statusCode).toBe(403);
  expect((await ask('/api/control', { cookie, body })).statusCode).toBe(200);
  expect((await farm.status('e')).state).toBe({ pause: 'paused', cancel: 'cancelled' }[action]);
  return headers['set-cookie'][0];
}

// Other systems have only one loopback address.
test.runIf(process.platform === 'linux')('--host and --allow-host', async () => {
  const { farm, url } = await dashboard('--host', '127.0.0.2', '--allow-host', 'farm.example');
  expect(url.hostname).toBe('127.0.0.2');
  expect(await work(visitor(url), farm, 'pause')).not.toContain('Secure');
  await work(visitor(url, `http://farm.example:${url.port}`), farm, 'cancel');
  const stranger = visitor(url, `http://other.example:${url.port}`);
  expect((await stranger(`/?token=${TOKEN}`)).statusCode).toBe(403);
});

/** It passes the Host header on, and says that the visitor used TLS. Gives its port. */
async function startProxy(target, tls) {
  const proxy = createServer(tls, (asked, answer) => {
    const headers = { ...asked.headers, 'x-forwarded-proto': 'https' };
    const options = { path: asked.url, method: asked.method, headers, agent: false };
    const onward = plainRequest(target, options, (given) =>
      given.pipe(answer.writeHead(given.statusCode, given.headers)),
    );
    asked.pipe(onward).on('error', () => answer.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return proxy.address().port;
}

test('behind a proxy with TLS, and behind a tunnel that only ends TLS', async () => {
  const { farm, url } = await dashboard('--allow-host', 'farm.example');
  const files = certificate();
  const tls = { key: readFileSync(files.key), cert: readFileSync(files.cert) };
  const through = (port) =>
    visitor(new URL(`https://127.0.0.1:${port}`), `https://farm.example:${port}`, tls.cert);
  expect(await work(through(await startProxy(url, tls)), farm, 'pause')).toMatch(/; Secure$/);
  await work(through(await startRouter(() => Number(url.port), tls)), farm, 'cancel');
});

test('in a browser, each refusal leads on, and two dashboards stay signed in', async (context) => {
  const [{ url }, second] = await Promise.all([
    dashboard(),
    startDashboard({ env: { OCTS_DASHBOARD_TOKEN: 'another' } }),
  ]);
  const page = await (await openPage(context, url.href)).context().browser().newPage();
  const heading = () => page.getByRole('heading', { level: 1 }).textContent();
  const wanted = `${url}api/status?name=e`;
  async function signIn(token) {
    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
  }

  await page.goto(wanted);
  expect(await page.getByRole('alert').count()).toBe(0);
  await signIn('wrong');
  await page.getByRole('alert').getByText('That token is wrong').waitFor();
  await signIn(TOKEN);
  await page.waitForURL(wanted);

  expect((await page.goto(`${second}?token=another`)).status()).toBe(200);
  expect((await page.goto(wanted)).status()).toBe(200);

  await page.goto(`${second}nowhere`);
  expect(await heading()).toBe('There is no such page');
  const link = page.getByRole('link', { name: 'home page' });
  expect(await link.getAttribute('href')).toBe('/');

  // To a browser, another port is another site.
  await link.evaluate((element, href) => element.setAttribute('href', href), wanted);
  await link.click();
  const [answer] = await Promise.all([
    page.waitForResponse((one) => one.url() === wanted && one.status() !== 403),
    page.getByRole('link', { name: 'Continue' }).click(),
  ]);
  expect(answer.status()).toBe(200);
  await page.getByText('"total"').waitFor();

  await page.goto(`http://farm.localhost:${url.port}/`);
  await page.getByText('--allow-host farm.localhost').waitFor();
});
