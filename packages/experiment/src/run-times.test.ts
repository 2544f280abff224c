import { expect, test } from 'vitest';
import { gridFromObject } from './grids/grid-file.ts';
import { Numbering } from './numbering.ts';
import { planGrid } from './planning/plan-grid.ts';
import { RunTimes } from './run-times.ts';

async function cellsOf(solvers, problems, more = {}) {
  const grid = { solvers, problems, dims: [16], budget: 1000, seeds: '1-1000', ...more };
  return (await planGrid(gridFromObject(grid))).plan.cells;
}

function after(cell, seconds, evaluations = cell.spec.budget) {
  const times = new RunTimes();
  times.learn([cell], [{ cell: cell.cell, seconds, evaluations }]);
  return times;
}

test('one run of some code times its other settings, problems and budgets, and nothing else', async () => {
  const solvers = ['command:run=a,k=1', 'command:run=a,k=2', 'command:run=b', 'rls'];
  const [first, setting, other, rls] = await cellsOf(solvers, ['onemax']);
  const [longer] = await cellsOf(solvers, ['labs'], { budget: 5000 });
  const [limited] = await cellsOf(solvers, ['labs'], { stop: ['time=2s'] });
  const times = after(first, 10);
  expect([first, setting, longer, limited].map((cell) => Math.round(times.of(cell)))).toEqual([
    10, 10, 50, 2,
  ]);
  expect(times.of(rls)).toBeCloseTo(rls.cost, 9);
  expect(times.known([first, rls])).toBeCloseTo(10_000, -1);
  expect(times.known([first, other])).toBeUndefined();
});

test('a run that ended early counts whole for its own cell, and by the evaluation for others', async () => {
  const [rls, sa] = await cellsOf(['rls', 'sa'], ['command:run=f']);
  const times = after(rls, 1, 100);
  expect([rls, sa].map((cell) => Math.round(times.of(cell)))).toEqual([1, 10]);
});

test('the start of a solver that quits at once is not scaled to the whole budget', async () => {
  const [quit, other] = await cellsOf(['command:run=a'], ['onemax', 'labs']);
  expect(after(quit, 0.1, 4).of(other)).toBeCloseTo(1, 1);
});

test('a cell goes by the nearest dimension', async () => {
  const [small, near, large] = await cellsOf(['rls'], ['command:run=f'], { dims: [10, 80, 100] });
  const times = after(small, 1);
  times.learn([large], [{ cell: large.cell, seconds: 30, evaluations: 1000 }]);
  expect(times.of(near)).toBeCloseTo(30, 0);
});

test('a long built-in run corrects the estimates of others, and a very short one hardly does', async () => {
  const [tiny] = await cellsOf(['rls'], ['onemax'], { budget: 10 });
  const [long, other] = await cellsOf(['rls', 'sa'], ['onemax'], { budget: 1e10 });
  expect(after(tiny, 0.002).of(long) / long.cost).toBeCloseTo(1, 1);
  expect(after(long, 3 * long.cost).of(other) / other.cost).toBeCloseTo(3, 1);
});

test('a job holds one untimed run, and then as many as fit', async () => {
  const cells = await cellsOf(['command:run=a'], ['onemax']);
  const size = (times) => new Numbering(cells).nextRange(0, 0.5, 500, times.weigh).to;
  expect([new RunTimes(), after(cells[0], 0.004), after(cells[0], 0.2)].map(size)).toEqual([
    1, 121, 2,
  ]);
  const failed = new RunTimes();
  failed.learn(cells, [], [{ cell: cells[0].cell, seed: 1 }]);
  expect(size(failed)).toBeGreaterThan(1);
});

test('runs under way time their code before any has ended, and count for what is left', async () => {
  const [first, other] = await cellsOf(['command:run=a', 'command:run=b'], ['onemax']);
  const run = { cell: first.cell, evaluations: 250, seconds: 5, progress: 0.25 };
  const times = new RunTimes();
  expect(times.known([first], [run])).toBeCloseTo(999 * 20 + 15, 0);
  expect(times.known([first, other], [run])).toBeUndefined();
  expect(times.known([first], [{ ...run, evaluations: 0, progress: 0 }])).toBeUndefined();
  expect(after(first, 10).known([first], [run])).toBeCloseTo(999 * 10 + 15, 0);
});
