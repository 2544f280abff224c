// The dashboard at a million runs, in Chromium.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Table } from '@octs/report';
import { parse } from 'dotenv';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/chromium.ts';
import { Workbench } from '../support/workbench.ts';
import { fill } from './fill.ts';
import { CELLS, gridOf } from './grids.ts';

const RUNS = 1_000_000;
const COMPUTED = 20_000;
const VISITS = 3;
const PARTS = {
  'First figure (s)': '.frame svg',
  'Who leads (s)': '.verdict',
  'Exact curves (s)': '.sample.over',
};

export async function measurePage(): Promise<Table['rows']> {
  const browser = await launchChromium();
  if (!browser) throw new Error('This needs Chromium on the PATH.');
  try {
    const embedded = await Workbench.use(async (bench) => {
      await bench.run(`run ${gridOf(RUNS)}`);
      return visits(bench, browser, 'embedded');
    });
    const farm = await Workbench.use((bench) =>
      bench.onFarm(async () => {
        const { OCTS_MONGODB_URI } = parse(readFileSync(join(bench.folder, '.env')));
        await bench.run(`run ${gridOf(COMPUTED)}`);
        await fill(OCTS_MONGODB_URI, 'big', RUNS / CELLS);
        await bench.run(`submit ${gridOf(RUNS)}`);
        return visits(bench, browser, 'farm');
      }),
    );
    return [...embedded, ...farm];
  } finally {
    await browser.close();
  }
}

/** Each first visit is to a new dashboard, which has computed nothing, in a browser that has loaded nothing. */
async function visits(bench: Workbench, browser: Browser, mode: string): Promise<Table['rows']> {
  const rows = [];
  for (let round = 1; round <= VISITS; round++) {
    const { child, finished } = bench.start('dashboard --port 0');
    finished.catch(() => {});
    const url = String(await once(child.stdout as NodeJS.ReadableStream, 'data')).trim();
    for (const visit of round < VISITS ? ['first'] : ['first', 'later']) {
      const page = await browser.newPage();
      rows.push({ Mode: mode, Visit: visit, ...(await measureVisit(page, url)) });
      await page.close();
    }
    child.kill('SIGINT');
    await finished;
  }
  return rows;
}

async function measureVisit(page: Page, url: string): Promise<Record<string, string | number>> {
  await page.goto(`${url}experiment?name=big`, { waitUntil: 'commit' });
  // The page's own clock starts with the request for it. A time is that of the first frame with the part.
  const figures = await page.evaluate(async (parts) => {
    const times = Object.entries(parts).map(async ([part, selector]) => {
      while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
      return [part, (performance.now() / 1000).toFixed(2)];
    });
    return Object.fromEntries(await Promise.all(times));
  }, PARTS);
  await page.getByText('Mean of 50,000 runs').waitFor();

  let requests = 0;
  page.on('request', () => requests++);
  await page.getByLabel('Legend').getByRole('button', { name: 'rs', exact: true }).click();
  await page.getByRole('application').first().press('+');
  await Promise.all(['Hidden: rs', 'Zoomed in'].map((text) => page.getByText(text).waitFor()));
  await sleep(1500);
  return { ...figures, 'Requests to hide and zoom': requests };
}
