import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFarm } from '../packages/library/src/testing/scratch-farm.ts';
import {
  button,
  dragOver,
  expectAccessible,
  openPage,
  panel,
  shows,
  tab,
} from './support/browser.ts';
import { scratchFolder } from './support/octs.ts';

const GRID = {
  solvers: ['ea', 'ea:rate=0.2', 'rs'],
  problems: ['leadingones', 'onemax'],
  dims: [30],
  budget: 300,
};

test('a report in html is one file, with the same figures and no server', async (context) => {
  const farm = scratchFarm();
  const [name, label] = [
    '</title><img src=x onerror=alert(1)>',
    '</script><img src=x onerror=alert(2)>',
  ];
  await farm.run({ name, ...GRID, labels: { rs: label } }, { threads: 1 });
  const out = scratchFolder();
  const { files } = await farm.report(name, { formats: 'html', analysis: 'ecdf', out });
  expect([files, readdirSync(out)]).toEqual([[join(out, 'report.html')], ['report.html']]);

  const page = await openPage(context, pathToFileURL(files[0]).href);
  await page.getByRole('heading', { name }).waitFor();
  await page
    .getByRole('heading', { name: (await farm.standings(name)).verdicts[0].headline })
    .waitFor();
  await expectAccessible(page);
  await tab(page, 'Curves').click();
  await button(page, 'Single runs').click();
  await button(page, label).click();
  await dragOver(page, panel(page, 'OneMax'));
  await page.reload();
  await Promise.all([
    shows(page, 'Zoomed in'),
    shows(page, `Hidden: ${label}`),
    shows(page, 'A line for each'),
  ]);
  await panel(page, 'OneMax').hover();
  await shows(page, /^ea, seed \d+$/);
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download SVG').click(),
  ]);
  expect(Buffer.concat(await (await file.createReadStream()).toArray()).toString()).toContain(
    'Zoomed in',
  );
  await tab(page, 'ECDF').click();
  await shows(page, 'ECDF over targets');
  await expectAccessible(page);
  expect(await page.locator('img').count()).toBe(0);
});
