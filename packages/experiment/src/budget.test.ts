import { NO_BUDGET } from '@octs/core';
import { openCell } from '@octs/runner';
import { expect, test } from 'vitest';
import { workingBudget } from './budget.ts';
import { findSolver } from './catalogue.ts';
import { parseGrid } from './grids/grid-file.ts';
import { parseStop, stopClauses } from './grids/stop-rules.ts';
import { planGrid } from './planning/plan-grid.ts';
import { RunTimes } from './run-times.ts';

const plan = (lines, solvers = 'rls') =>
  planGrid(parseGrid(`solvers: [${solvers}]\nproblems: labs\ndims: 40\n${lines}`, 'g.yaml'));

test('the budget none needs a time limit', async () => {
  await expect(plan('stop: optimum\nbudget: none')).rejects.toThrow(
    /g\.yaml:5.*"none" needs a time limit/,
  );
});

test('a timed grid without a budget keeps its cells, and is told that they will end early', async () => {
  const [unsaid, said] = [
    await plan('stop: time=1h'),
    await plan('stop: time=1h\nbudget: 100*d^2'),
  ];
  expect(unsaid.plan).toEqual(said.plan);
  expect(unsaid.notes).toEqual([expect.stringContaining('The default budget, 100*d^2, will')]);
  expect(said.notes).toEqual([]);
  expect((await plan('stop: time=1e-5')).notes).toEqual([]);
});

test('a solver with a limit of its own shares the budget none, and a note names it', async () => {
  const { plan: planned, notes } = await plan('stop: time=100h\nbudget: none', 'rls, octs, combo');
  expect(planned.cells.map(({ spec }) => spec.budget)).toEqual(Array(3).fill(NO_BUDGET));
  expect(notes).toEqual([expect.stringMatching(/^octs and combo can make only so many/)]);
  const given = await Promise.all(planned.cells.map(({ spec }) => openCell(spec)));
  const [rls, octs, combo] = given.map(({ setup }) => setup.budget);
  expect([rls, combo]).toEqual([NO_BUDGET, 500]);
  expect(octs).toBeLessThan(1e9);
});

test.each(['octs', 'olts', 'ga'])(
  '%s gets as many evaluations as half its memory holds',
  (name) => {
    const solver = findSolver(name);
    const size = { dim: 1000, budget: NO_BUDGET, seconds: 10, options: {} };
    const { bytes } = solver.cost({ ...size, budget: workingBudget(solver, size, 2e8) });
    expect(bytes / 1e8).toBeCloseTo(1, 0);
    expect(workingBudget(solver, { ...size, budget: 1e7 }, 2e8)).toBe(1e7);
  },
);

test('a run without a budget is expected to take its time limit, on a machine of any speed', async () => {
  const [counted] = (await plan('budget: 1e9')).plan.cells;
  const [timed] = (await plan('stop: time=5s\nbudget: none')).plan.cells;
  const times = new RunTimes();
  times.learn([counted], [{ cell: counted.cell, evaluations: 1e9, seconds: counted.cost / 10 }]);
  expect(times.of(timed)).toBeCloseTo(5);
});

test.each([
  ['9ms', '9ms'],
  ['0.07', '0.07s'],
  ['2m', '120s'],
])('the time limit %s is written as %s, which gives the same cell', (given, written) => {
  const { value: seconds } = parseStop(`time=${given}`);
  expect(stopClauses({ seconds })).toEqual([`time=${written}`]);
  expect(parseStop(`time=${written}`).value).toBe(seconds);
});
