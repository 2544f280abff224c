import { request } from 'node:http';
import { ANALYSIS_NAMES } from '@octs/results';
import { expect, test } from 'vitest';
import { startDashboard } from './support/browser.ts';
import { octs, scratchFolder, succeed, until, words } from './support/octs.ts';

/** `fetch` would not send a Host of our choosing. */
function ask(url, { body, ...headers } = {}) {
  return new Promise((resolve, reject) => {
    const method = body ? 'POST' : 'GET';
    const sent = request(
      url,
      { method, headers: { 'content-type': 'application/json', ...headers } },
      async (answer) =>
        resolve({
          status: answer.statusCode,
          headers: answer.headers,
          text: Buffer.concat(await answer.toArray()).toString(),
        }),
    );
    sent.on('error', reject).end(body && JSON.stringify(body));
  });
}

test('embedded: every analysis answers, and resume computes', async () => {
  const cwd = scratchFolder();
  const grid = '--name e --solver ea --solver ea:rate=2/d --problem onemax --dims 8,12 --seeds 1-4';
  await succeed(words(`run ${grid} --shard 1/2 --out half.jsonl`), { cwd });
  await succeed(words('import half.jsonl'), { cwd });
  const url = await startDashboard({ cwd });
  expect((await ask(`${url}api/control`, { body: { name: 'e', action: 'resume' } })).status).toBe(
    200,
  );
  await until(async () => JSON.parse((await ask(`${url}api/status?name=e`)).text).done === 16);

  for (const analysis of ANALYSIS_NAMES) {
    const { table } = JSON.parse(
      (await ask(`${url}api/analysis?name=e&analysis=${analysis}`)).text,
    );
    const { stdout } = await succeed(words(`query e --analysis ${analysis} --format json`), {
      cwd,
    });
    expect(table.rows).toEqual(JSON.parse(stdout));
    expect(table.rows).not.toEqual([]);
  }
  expect((await ask(`${url}api/download?name=e&analysis=ranks&figure=0&format=pdf`)).text).toMatch(
    /^%PDF/,
  );
  expect((await ask(`${url}api/experiment?name=none`)).status).toBe(404);
  expect((await ask(`${url}api/analysis?name=e&analysis=budget&at=x`)).status).toBe(400);
});

test('other sites, other names and callers without the token are refused', async () => {
  const open = await startDashboard({});
  for (const headers of [
    { host: 'other.example' },
    { origin: 'http://other.example' },
    { 'sec-fetch-site': 'cross-site' },
  ]) {
    expect((await ask(`${open}api/experiments`, headers)).status).toBe(403);
  }
  expect(await octs(words('dashboard --host 0.0.0.0'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('TOKEN'),
  });

  const url = await startDashboard({ env: { OCTS_DASHBOARD_TOKEN: 'a-long-secret' } });
  const { headers } = await ask(`${url}?token=a-long-secret`);
  expect(headers.location).toBe('/');
  const tries = [
    {},
    { authorization: 'Bearer wrong' },
    { authorization: 'Bearer a-long-secret' },
    { cookie: headers['set-cookie'][0].split(';')[0] },
  ];
  const answers = await Promise.all(tries.map((one) => ask(`${url}api/experiments`, one)));
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 200, 200]);
});
