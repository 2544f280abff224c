// Watching and controlling experiments, in a browser.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { served } from '../apps/dashboard/src/testing/served.ts';
import { scratchFarm, writeFiles } from '../packages/library/src/testing/scratch-farm.ts';
import { cell, FAILED, farmWith, UNFINISHED } from '../packages/results/src/testing/hand-made.ts';
import {
  button,
  column,
  eventually,
  expectAccessible,
  link,
  openPage,
  shows,
  startDashboard,
} from './support/browser.ts';
import { inBothModes } from './support/modes.ts';

const SMALL = { solvers: ['rls', 'sa'], problems: ['onemax'], dims: [8], seeds: '1-3' };

/** A paused grid that goes on for long once it is resumed, and takes little of the processor. */
async function submitEndless(farm, changes) {
  const waits =
    'export default (x) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10), x[0]);';
  const problems = [`module:file=${join(writeFiles({ 'f.js': waits }), 'f.js')}`];
  await farm.submit({
    name: 'e',
    solvers: ['rs', 'rls'],
    problems,
    dims: [64],
    budget: 5,
    seeds: '1-10000',
    ...changes,
  });
  await farm.pause('e');
}

inBothModes('every action says what it did, and Cancel asks first', async (all) => {
  const { context, env, farm, mode, serve } = all;
  const page = await openPage(context, await startDashboard({ env }));
  await shows(page, 'There is no experiment yet');
  const name = '<img src=x onerror=alert(1)> & co';
  await farm.submit({ name, ...SMALL });
  await shows(page, mode === 'farm' ? 'no worker is connected' : 'not running');
  const state = () => column(page, 'Experiments', 'State');

  await button(page, `Cancel ${name}`).click();
  await shows(page, 'give up the 6 runs left?');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect((await farm.status(name)).state).toBe('active');
  await page.keyboard.press('Enter');
  await button(page, 'Cancel the experiment').click();
  await shows(page, 'It keeps 0 finished runs');
  await eventually(state).toEqual(['cancelled']);

  await link(page, name).click();
  await shows(page, 'Nobody leads yet');
  await serve();
  await button(page, `Retry ${name}`).click();
  await shows(page, 'Took up');
  await shows(page, '6 of 6 runs done');
  await shows(page, 'rls and sa tie for the lead');
  await shows(page, 'Mean of 3 runs');
  expect(await page.locator('img').count()).toBe(0);
});

inBothModes(
  'an update costs no click, selection, open menu, typed text or scroll position',
  async (all) => {
    const { context, env, farm, mode, serve } = all;
    await submitEndless(farm);
    await serve();
    const url = await startDashboard({ env });
    const page = await openPage(context, `${url}experiment?name=e&analysis=summary`, {
      viewport: { width: 500, height: 800 },
    });
    await shows(page, 'It is paused, and its runs wait');
    await button(page, 'Resume e').click();
    await shows(page, 'Resumed "e".');
    const runs = async () => (await column(page, 'Summary', 'runs')).join();
    const updated = async () => {
      const before = await runs();
      await eventually(runs).not.toBe(before);
    };
    await updated();

    const table = page.getByRole('region', { name: 'Summary' });
    await table.evaluate((element) => element.scrollTo(120, 0));
    await page.locator('summary', { hasText: 'Solvers' }).click();
    await page.evaluate(() => getSelection().selectAllChildren(document.querySelector('tbody td')));
    await updated();
    expect(await table.evaluate(({ scrollLeft }) => scrollLeft)).toBe(120);
    expect(await page.evaluate(() => String(getSelection()))).toBe('rs');
    expect(await page.getByRole('checkbox', { name: 'rls' }).isVisible()).toBe(true);
    await page.keyboard.press('Escape');
    await page.getByLabel('Seeds').pressSequentially('1-');
    await updated();
    expect(await page.getByLabel('Seeds').inputValue()).toBe('1-');
    await page.getByLabel('Seeds').clear();

    await link(page, 'Workers').click();
    await shows(page, /thread.?: (rs|rls) on module\S+, d = 64 of e/);
    await shows(page, /1 worker, with [1-9]\d* of/);
    await page.getByRole('application', { name: /^Evaluations a second/ }).waitFor();
    await expectAccessible(page);
    expect(await link(page, 'The raw queue, in Bull Board').count()).toBe(mode === 'farm' ? 1 : 0);

    // The button is held down over an update.
    await link(page, 'Experiments').click();
    await button(page, 'Pause e').hover();
    await page.mouse.down();
    const done = await column(page, 'Experiments', 'Done');
    await eventually(() => column(page, 'Experiments', 'Done')).not.toEqual(done);
    await page.mouse.up();
    await shows(page, 'Paused "e".');
    expect((await farm.status('e')).state).toBe('paused');
    if (mode === 'embedded') return;
    await page.goto(`${url}queues`);
    await shows(page, /^jobs-/);
  },
);

inBothModes('a long run shows while it is under way', async ({ context, env, farm, serve }) => {
  await submitEndless(farm, { solvers: ['rs'], budget: 1e5, seeds: '1' });
  await serve();
  const page = await openPage(context, await startDashboard({ env }));
  await button(page, 'Resume e').click();
  await page.getByLabel('Runs under way').getByRole('link', { name: 'Seed 1' }).click();
  await shows(page, /^running, \d+%$/);
  await shows(page, 'Best so far');
  await farm.cancel('e');
});

test('a bar looks as its experiment is', async (context) => {
  const runs = (done, other, count) => [
    cell(
      'rls',
      `gain${done}`,
      Array.from({ length: count }, (_, i) => (i < done ? 1 : other)),
    ),
  ];
  const { port } = await served(
    await farmWith({ begun: runs(8, UNFINISHED, 100), failing: runs(7, FAILED, 10) }),
  );
  const page = await openPage(context, `http://127.0.0.1:${port}/`, { colorScheme: 'light' });
  await shows(page, 'ended with failures');
  const bars = await page
    .locator('.bar')
    .evaluateAll((all) =>
      all.map((bar) =>
        [...bar.children].map((part) => Math.round((100 * part.offsetWidth) / bar.offsetWidth)),
      ),
    );
  expect(bars).toEqual([
    [8, 0],
    [70, 30],
  ]);
  const track = await page
    .locator('.bar')
    .first()
    .evaluate((bar) => getComputedStyle(bar).backgroundColor);
  expect(Math.min(...track.match(/\d+/g).map(Number)), 'the empty part is pale').toBeGreaterThan(
    200,
  );
});

test('ten tabs share one stream and each answer', async (context) => {
  const farm = scratchFarm();
  await farm.run({ name: 'e', ...SMALL }, { threads: 1 });
  const calls = { standings: 0, figures: 0, outages: 0 };
  const counting = Object.keys(calls).map((method) => [
    method,
    (...given) => {
      calls[method]++;
      return farm[method](...given);
    },
  ]);
  const { port } = await served({ ...farm, ...Object.fromEntries(counting) });
  const startedAt = performance.now();
  const first = await openPage(context, `http://127.0.0.1:${port}/experiment?name=e`);
  const pages = [first];
  while (pages.length < 10) {
    pages.push(await first.context().newPage());
    await pages.at(-1).goto(first.url());
  }
  for (const page of pages)
    await Promise.all([shows(page, 'tie for the lead'), shows(page, 'Mean of 3 runs')]);
  expect(calls).toMatchObject({ standings: 1, figures: 1 });

  await farm.run({ name: 'e', ...SMALL, seeds: '1-4' }, { threads: 1 });
  for (const page of pages) await shows(page, 'Mean of 4 runs');
  expect(calls.figures, 'for the new grid, and for each of its two new runs').toBeLessThanOrEqual(
    4,
  );
  expect(calls.outages).toBeLessThanOrEqual(2 + (performance.now() - startedAt) / 1000);
});

inBothModes('--read-only offers no action, and takes none', async ({ context, env, farm }) => {
  await farm.submit({ name: 'e', ...SMALL });
  const url = await startDashboard({ env }, '--read-only');
  const page = await openPage(context, url);
  await Promise.all([shows(page, 'Read-only'), link(page, 'e').first().waitFor()]);
  expect(await page.getByRole('button', { name: /Pause|Resume|Cancel|Retry/ }).count()).toBe(0);
  const answer = await page.request.post(`${url}api/control`, {
    data: { name: 'e', action: 'cancel' },
  });
  expect([answer.status(), (await answer.json()).code]).toEqual([403, 'read-only']);
  expect((await farm.status('e')).state).toBe('active');
});
