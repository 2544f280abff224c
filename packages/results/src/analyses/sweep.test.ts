import { expect, test } from 'vitest';
import { scratchFarm } from '../../../library/src/testing/scratch-farm.ts';

async function swept(solvers, problems = ['onemax']) {
  const farm = scratchFarm();
  await farm.run(
    { name: 'e', solvers, problems, dims: [25], budget: 60, seeds: '1-3' },
    { threads: 1 },
  );
  const { figures, ...table } = await farm.figures('e', {
    analysis: 'sweep',
    formats: ['json', 'svg'],
  });
  return {
    farm,
    ...table,
    svgs: figures.map(({ svg }) => svg),
    figures: figures.map(({ json }) => JSON.parse(json)),
  };
}

test("an option's values are in the order of their size, with the default among them", async () => {
  const { farm, rows, figures, svgs } = await swept(['ea:rate=0.5', 'ea', 'ea:rate=0.5/d', 'rls']);
  const [{ x, series }] = figures[0].panels;
  expect([figures.length, x.categories, series.length]).toEqual([1, ['0.5/d', '1/d', '0.5'], 1]);
  expect(svgs[0]).toContain('>0.5/d</text>');
  const summary = new Map((await farm.query('e')).rows.map((row) => [row.solver, row]));
  const expected = ['ea:rate=0.5/d', 'ea', 'ea:rate=0.5'].map((solver) => summary.get(solver));
  expect(rows).toMatchObject(
    expected.map(({ solver, mean }) => ({ option: 'rate', solver, mean })),
  );
  expect(series[0].points).toMatchObject(
    expected.map(({ mean, cell }, at) => ({ x: at, y: mean, cell })),
  );
});

test("a problem's option gets a line for each solver", async () => {
  const { figures } = await swept(['rls', 'sa'], ['contamination', 'contamination:lambda=0.01']);
  expect(figures).toMatchObject([
    { panels: [{ x: { title: 'lambda' }, series: [{ label: 'rls' }, { label: 'sa' }] }] },
  ]);
});

test('instances are no sweep', async () => {
  const { rows, notes } = await swept(['rls'], ['pbo:id=1-2', 'pbo:id=1,instance=2']);
  expect([rows, notes]).toEqual([[], [expect.stringContaining('no sweep')]]);
});
