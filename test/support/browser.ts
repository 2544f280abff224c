import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect } from 'vitest';
import { launchChromium } from '../../scripts/support/chromium.ts';
import { startOcts, until } from './octs.ts';

const PATIENCE_MS = 40_000;

/** One for all the tests of a process, with which it ends. Each test has a context of its own. */
let launched: ReturnType<typeof launchChromium> | undefined;

/** A page in the machine's Chromium. A script error, or a request to another site, fails the test. */
export async function openPage(context, url, options) {
  launched ??= launchChromium();
  const browser = await launched;
  if (!browser && process.env.CI)
    throw new Error('With CI set, tests that need Chromium may not skip.');
  if (!browser) context.skip('needs Chromium on the PATH');
  const tabs = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  tabs.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  tabs.on('weberror', (event) => faults.push(event.error().message));
  tabs.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  tabs.on('request', (request) => {
    if (/^https?:/.test(request.url()) && new URL(request.url()).origin !== new URL(url).origin)
      faults.push(request.url());
  });
  const page = await tabs.newPage();
  context.onTestFinished(async () => {
    await tabs.close();
    expect([...new Set(faults)]).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export async function startDashboard(options, ...flags) {
  return (await dashboardProcess(options, ...flags)).url;
}

export async function dashboardProcess(options, ...flags) {
  const { child, output, exited } = startOcts(['dashboard', '--port', '0', ...flags], options);
  await until(() => output.stdout.endsWith('\n') || child.exitCode !== null);
  expect(child.exitCode, output.stderr).toBeNull();
  return { url: output.stdout.trim(), child, exited };
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const link = (page, name) => page.getByRole('link', { name, exact: true });
export const tab = (page, name) => page.getByLabel('Views').getByRole('link', { name });
export const shows = (page, text) => page.getByText(text).first().waitFor();
export const paramsOf = (page, name) => new URL(page.url()).searchParams.getAll(name);

/** Waits until `read` gives what is wanted, and fails with what it gave last. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS, interval: 50 });
}

/** The texts of one column of a table. */
export function column(page, table, title) {
  return page.getByRole('table', { name: table, exact: true }).evaluate((element, wanted) => {
    const [head, ...rows] = element.rows;
    const at = [...head.cells].findIndex(({ textContent }) => textContent === wanted);
    return rows.map(({ cells }) => cells[at].textContent);
  }, title);
}

/** Ticks or clears entries of one of the filters' lists. */
export async function choose(page, list, ...entries) {
  const menu = page.locator('details', { has: page.locator('summary', { hasText: list }) });
  await menu.locator('summary').click();
  for (const name of entries) await menu.getByRole('checkbox', { name, exact: true }).click();
  await page.keyboard.press('Escape');
}

export async function fillIn(page, label, text) {
  await page.getByRole('textbox', { name: label }).fill(text);
  await page.keyboard.press('Enter');
}

export async function downloaded(page, what, format) {
  await page.getByText(`Download ${what}`).first().click();
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    link(page, format).first().click(),
  ]);
  return readFileSync(await file.path(), 'utf8');
}

/** Waits until nothing loads, and every figure is drawn. */
export function settled(page) {
  return page.waitForFunction(
    () =>
      document.querySelector('h1') &&
      !document.querySelector('[aria-busy="true"]') &&
      [...document.querySelectorAll('.frame, .diagram')].every((one) => one.querySelector('svg')),
  );
}

/** axe-core finds no violation, and the page is no wider than its window. */
export async function expectAccessible(page) {
  await settled(page);
  await page.evaluate(`window.axe || (() => { ${axe.source} })()`);
  const { violations } = await page.evaluate(() => window.axe.run());
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  expect(found, page.url()).toEqual([]);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(overflow, page.url()).toBeLessThanOrEqual(0);
}

export const panel = (page, title) =>
  page.getByRole('application', { name: new RegExp(`^${title}`) });

export async function dragOver(page, target) {
  await target.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + 0.5 * width, y + 0.1 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.8 * width, y + 0.7 * height);
  await page.mouse.up();
}
