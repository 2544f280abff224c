// Failures and outages, in a browser.

import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  button,
  column,
  dashboardProcess,
  eventually,
  expectAccessible,
  link,
  openPage,
  shows,
  startDashboard,
  tab,
} from './support/browser.ts';
import { slow, small, startWorker } from './support/farm.ts';
import { inBothModes } from './support/modes.ts';
import { octs, scratchFolder, succeed, words } from './support/octs.ts';
import { ownServers } from './support/servers.ts';

const WARNING = 'this is not the run';
const banner = (page) => page.getByLabel('Outages').innerText();
const mentions = async (page, word) =>
  (await page.locator('body').innerText()).split(word).length - 1;
const ageIn = async (page) => Number(/state of (\d+) s ago/.exec(await banner(page))?.[1]);

inBothModes('failures are listed by reason, and one group can be retried', async (all) => {
  const { context, env, farm, serve, cwd } = all;
  const switches = join(cwd, 'reasons.json');
  const failWith = (reasons) => writeFileSync(switches, JSON.stringify(reasons));
  writeFileSync(
    join(cwd, 'f.js'),
    `import { readFileSync } from 'node:fs';
export default (x) => {
  const reason = JSON.parse(readFileSync(${JSON.stringify(switches)}, 'utf8'))[x.length < 30 ? x[0] : 2];
  if (reason) throw new Error(reason);
  return 1;
};`,
  );
  failWith(['no licence', 'no disk', 'no luck']);
  await serve();
  const problems = [`module:file=${join(cwd, 'f.js')}`];
  await farm.run(
    {
      name: 'e',
      solvers: ['rs', 'rls'],
      problems,
      dims: [10, 11, 12, 13, 30],
      seeds: '1-5',
      budget: 1,
    },
    { threads: 1 },
  );
  const page = await openPage(context, await startDashboard({ env }));
  await link(page, '50').click();
  await shows(page, '50 runs failed, for 3 reasons.');
  const group = (reason) => page.getByRole('article').filter({ hasText: reason });
  const counts = await page.getByRole('article').getByRole('heading').allInnerTexts();
  expect(counts.reduce((sum, text) => sum + Number.parseInt(text, 10), 0)).toBe(50);

  failWith(['no licence', 'no disk', 'no time']);
  await group('no luck').getByRole('button', { name: 'Retry these 10' }).click();
  await shows(page, 'Opened 10 failed runs of "e" again.');
  await group('no time').getByText('10 runs ended by').waitFor();
  expect(await group('no luck').count()).toBe(0);

  await farm.pause('e');
  failWith([]);
  await group('no time').getByRole('button').click();
  await shows(page, 'It is paused: press Resume to start them.');
  await button(page, 'Resume e').click();
  await shows(page, '10 of 50 runs done');
  await shows(page, '40 runs failed, for 2 reasons.');
});

inBothModes('a replay command gives the same run, or a warning', async (all) => {
  const { context, env, cli, cwd, serve } = all;
  const write = (folder, offset) =>
    writeFileSync(join(folder, 'f.js'), `export default (x) => x[0] + ${offset};`);
  write(cwd, 0);
  await serve();
  await cli('run --name e --solver rls --problem module:file=f.js --dims 8 --budget 20 --seeds 1');
  const page = await openPage(
    context,
    `${await startDashboard({ env, cwd })}experiment?name=e&analysis=runs`,
  );
  await link(page, 'Seed 1').click();
  const command = await page.getByLabel('Replay', { exact: true }).locator('pre').innerText();
  const replay = (folder) => octs([...words(command).slice(1), '--json'], { cwd: folder });
  const same = await replay(cwd);
  expect(JSON.parse(same.stdout).x).toBe(
    await page.getByLabel('Best point', { exact: true }).locator('pre').innerText(),
  );
  expect(same.stderr).not.toMatch(WARNING);

  const elsewhere = scratchFolder();
  for (const folder of [cwd, elsewhere]) {
    write(folder, 100);
    expect((await replay(folder)).stderr).toMatch(WARNING);
  }
  await page.reload();
  await shows(page, /f\.js.* changed/);
});

inBothModes(
  'a frozen or stopped dashboard is told of, and the page recovers',
  async ({ context, env, farm }) => {
    await farm.submit({ name: 'e', solvers: ['rls'], problems: ['onemax'], dims: [8] });
    const { url, child, exited } = await dashboardProcess({ env });
    const page = await openPage(context, url);
    await button(page, 'Cancel e').waitFor();
    await page.evaluate(() => Object.assign(window, { wasNotReloaded: true }));

    child.kill('SIGSTOP');
    context.onTestFinished(() => void child.kill('SIGKILL'));
    await shows(page, "The dashboard's server is not answering.");
    await eventually(() => ageIn(page)).toBeGreaterThan(await ageIn(page));
    expect(await button(page, 'Cancel e').isDisabled()).toBe(true);
    child.kill('SIGCONT');
    await eventually(() => banner(page)).toBe('');

    child.kill('SIGKILL');
    await exited;
    await shows(page, 'This page is stale');
    await farm.pause('e');
    await startDashboard({ env }, '--port', new URL(url).port);
    await eventually(() => column(page, 'Experiments', 'State')).toEqual(['paused']);
    expect([await banner(page), await page.evaluate('wasNotReloaded')]).toEqual(['', true]);
  },
);

test('a lost worker, and Redis and MongoDB away, on every page', async (context) => {
  const { env, redis, mongo } = await ownServers(context);
  const [kept, killed] = await Promise.all([startWorker(env), startWorker(env)]);
  await succeed(['run', ...small('done', '1-3')], { env });
  const url = await startDashboard({ env });
  const workers = await openPage(context, `${url}workers`);
  const pids = async (table) =>
    (await column(workers, table, 'Worker')).map((text) => Number(text.split(':').at(-1)));
  await eventually(async () => (await pids('Workers')).length).toBe(2);
  killed.child.kill('SIGKILL');
  await eventually(() => pids('Lost workers')).toEqual([killed.child.pid]);
  expect(await column(workers, 'Lost workers', 'Lost')).toEqual([
    expect.stringMatching(/ s ago, on /),
  ]);
  expect(await pids('Workers')).toEqual([kept.child.pid]);
  await kept.stop();
  await succeed(['submit', ...slow('long', '1-100000')], { env });

  const [list, experiment] = [await workers.context().newPage(), await workers.context().newPage()];
  await Promise.all([list.goto(url), experiment.goto(`${url}experiment?name=done`)]);
  await shows(experiment, 'Mean of 3 runs');
  const pages = [workers, list, experiment];

  await redis.kill();
  for (const page of pages) await shows(page, 'Redis is away.');
  await shows(workers, /As of \d+ s ago/);
  await eventually(() => list.locator('main').innerText()).not.toMatch(
    /not running|no worker|Resume/,
  );
  for (const page of pages) expect(await mentions(page, 'Redis')).toBe(1);
  await button(list, 'Pause long').click();
  await shows(list, 'Paused "long".');
  await redis.start();
  for (const page of pages) await eventually(() => banner(page)).toBe('');

  await mongo.kill();
  for (const page of pages) await shows(page, 'MongoDB is away.');
  await tab(experiment, 'Summary').click();
  await shows(experiment, 'This shows once the outage is over.');
  for (const page of pages) {
    expect(await mentions(page, 'MongoDB')).toBe(1);
    expect(await ageIn(page)).toBeGreaterThanOrEqual(0);
  }
  expect(await button(list, 'Resume long').isDisabled()).toBe(true);
  await expectAccessible(list);
  await mongo.start();
  await eventually(() => column(experiment, 'Summary', 'runs')).toEqual(['3']);
  for (const page of pages) await eventually(() => banner(page)).toBe('');
  expect(await button(list, 'Resume long').isDisabled()).toBe(false);
});

test("a store's folder that cannot be read is told of", async (context) => {
  const home = join(scratchFolder(), 'store');
  const env = { OCTS_HOME: home };
  await succeed(['run', ...small('e', '1-3')], { env });
  const page = await openPage(context, await startDashboard({ env }));
  await link(page, 'e').waitFor();
  execSync('mv store aside && touch store', { cwd: join(home, '..') });
  await shows(page, "The store's folder cannot be read.");
  expect(await link(page, 'e').count()).toBe(1);
  execSync('rm store && mv aside store', { cwd: join(home, '..') });
  await eventually(() => banner(page)).toBe('');
  await link(page, 'e').click();
  await shows(page, 'Mean of 3 runs');
});
