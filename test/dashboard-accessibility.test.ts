import { join } from 'node:path';
import { ANALYSIS_NAMES } from '@octs/results';
import { expect, test } from 'vitest';
import { served } from '../apps/dashboard/src/testing/served.ts';
import { scratchFarm, writeFiles } from '../packages/library/src/testing/scratch-farm.ts';
import { expectAccessible, openPage, shows } from './support/browser.ts';

const GRID = {
  solvers: ['ea', 'ea:rate=0.2', 'rs'],
  problems: ['leadingones', 'onemax'],
  dims: [30],
  budget: 300,
};

test("every page is accessible, in the light theme and at a phone's width in the dark one", async (context) => {
  const farm = scratchFarm();
  const folder = writeFiles({
    'g.edgelist': 'ann <i>bob</i>\n<i>bob</i> cy\n',
    'f.js': "export default () => { throw new Error('<i>no</i>'); };",
  });
  const problems = [
    'onemax',
    `mis:file=${join(folder, 'g.edgelist')}`,
    `module:file=${join(folder, 'f.js')}`,
  ];
  await farm.run(
    { name: 'e', ...GRID, problems, dims: [8, 12], seeds: '1-3', labels: { rs: '<i>random</i>' } },
    { threads: 1 },
  );
  const [{ id, cell: own }] = (await farm.runs('e', { problem: 'mis' })).runs;
  const { port } = await served(farm);
  const url = `http://127.0.0.1:${port}`;
  const page = await openPage(context, `${url}/run?name=e&id=${id}`);
  await shows(page, 'ann cy');
  expect(await page.locator('dt:text("Feasible") + dd').innerText()).toBe('yes');

  const visit = async (path, wanted) => {
    await page.goto(url + path);
    await shows(page, wanted);
    await expectAccessible(page);
    expect(await page.locator('main i').count()).toBe(0);
  };
  for (const isPhone of [false, true]) {
    if (isPhone) await page.setViewportSize({ width: 390, height: 800 });
    await page.emulateMedia({ colorScheme: isPhone ? 'dark' : 'light' });
    await visit('/', 'ended with failures');
    await visit('/workers', 'No process is computing');
    await visit(`/run?name=e&id=${id}`, 'Replay');
    await visit(`/cell?name=e&cell=${own}`, 'Seed 3');
    await visit('/experiment?name=e', 'The option rate of ea');
    const heights = await page.locator('svg text').evaluateAll((all) =>
      all.map((text) => {
        const { a, b } = text.getScreenCTM();
        return Math.hypot(a, b) * Number.parseFloat(getComputedStyle(text).fontSize);
      }),
    );
    expect(heights.length).toBeGreaterThan(0);
    expect(Math.min(...heights)).toBeGreaterThan(10);
    for (const name of ['runs', 'failures', 'grid', ...(isPhone ? ['ranks'] : ANALYSIS_NAMES)]) {
      await page.locator(`.tabs a[href$="=${name}"]`).click();
      await page.locator(`.tabs a[href$="=${name}"][aria-current]`).waitFor();
      await page.locator('main :is(table, pre)').first().waitFor();
      await expectAccessible(page);
      expect(await page.locator('main i').count()).toBe(0);
    }
  }
});
