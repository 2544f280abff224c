import { openFolderStore } from '@octs/store';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/octs.ts';
import { recordOf } from '../../../analysis/src/testing/runs.ts';
import { cell, farmWith } from '../testing/hand-made.ts';
import { convergenceFigure } from './curves.ts';

/** The figure of hand-made cells, whose plans say `facts` and whose records say `flags`. */
async function figureOf(cells, options = {}, facts = {}, flags = {}) {
  const store = await openFolderStore(scratchFolder());
  onTestFinished(() => store.close());
  const traceOf = (run) => Object.entries(run).map(([at, best]) => [Number(at), best]);
  await store.putRecords(
    cells.flatMap(({ planned, runs }) =>
      runs.map((run, i) => ({ ...recordOf(planned, i + 1, traceOf(run)), ...flags })),
    ),
  );
  const planned = cells.map((one) => ({ ...one.planned, ...facts }));
  return convergenceFigure(store, planned, { logX: false, ...options });
}

/** Runs that start deep in the penalties, and leave them at evaluation 30 if they do. */
const climbs = (sign, ...ends) =>
  ends.map((end) => ({ 1: sign * -1840, 30: sign * (end - 1), 60: sign * end }));
const contest = (problem, sign = 1) => {
  const known = { optimum: sign * 24 };
  return [
    cell('sa', problem, climbs(sign, 23, 23, 24), known),
    cell('ea', problem, climbs(sign, 21, 22, 22), known),
    cell('octs', problem, climbs(sign, 13, 13, 14), known),
    cell('ga', problem, climbs(sign, 20, 22, -1000), known),
    cell('rs', problem, climbs(sign, -1200, -1200, -1200), known),
  ];
};
const STATED = { penaltyFrom: 0 };

test.each([
  ['mis', 1, '−', ''],
  ['cost', -1, '', '−'],
])('on %s the axis leaves out the penalties, and says so', async (problem, sign, far, near) => {
  const { panels, caption } = await figureOf(contest(problem, sign), {}, STATED);
  const [low, high] = panels[0].y.range.map((end) => sign * end).sort((a, b) => a - b);
  expect(low).toBeGreaterThan(-2);
  expect(low).toBeLessThan(13);
  expect(high).toBeCloseTo(25, 0);
  expect(panels[0].notes).toEqual([
    `Axis cut: penalties reach ${far}1,840`,
    `Infeasible: every run of rs; 1 of 3 runs of ga (the others average ${near}21)`,
    `Off the axis: ga ends at ${far}319.3; rs ends at ${far}1,200`,
  ]);
  expect(caption).toMatch(/axis is cut.*faint/);
});

test('a curve is faint while any of its runs is infeasible, also on a full axis', async () => {
  const [{ series, y, notes }] = (await figureOf(contest('mis'), { fullRange: true }, STATED))
    .panels;
  const at = ({ points }, x) => points.find((point) => point.x === x);
  expect(at(series[0], 29)).toMatchObject({ infeasible: 3, faint: true });
  expect(at(series[0], 30)).toMatchObject({ infeasible: 0, faint: false });
  expect(at(series[3], 100)).toMatchObject({ infeasible: 1, faint: true });
  expect(y.range[0]).toBeLessThan(-1840);
  expect(notes).toEqual([expect.stringMatching(/^Infeasible/)]);
});

test('a run that ends with the empty set is feasible if its record says so', async () => {
  const empty = cell('ea', 'mis', [{ 1: -9, 5: 0 }]);
  empty.planned.spec.problem.files = { file: 'hash' };
  const notesWith = async (feasible) =>
    (await figureOf([empty], {}, STATED, { feasible })).panels[0].notes;
  expect(await notesWith(false)).toContain('Infeasible: every run');
  expect(await notesWith(true)).not.toContain('Infeasible: every run');
});

test("the penalties of a user's function are found from its runs", async () => {
  const [{ y, notes }] = (await figureOf(contest('module:file=f.js'))).panels;
  expect(y.range[1] - y.range[0]).toBeLessThan(30);
  expect(notes.slice(0, 2)).toEqual([
    'Axis cut: likely penalties reach −1,840',
    'Likely penalised: every run of rs; 1 of 3 runs of ga (the others average 21)',
  ]);
});

test.for([
  ['mean', '−400'],
  ['median', '−200'],
  ['runs', '−900'],
])('with the statistic %s, penalties reach as far as the lines do', async ([statistic, worst]) => {
  const runs = [-100, -200, -900].map((start) => ({ 1: start, 30: 20, 60: 23 }));
  const [{ notes }] = (await figureOf([cell('sa', 'mis', runs)], { statistic }, STATED)).panels;
  expect(notes[0]).toBe(`Axis cut: penalties reach ${worst}`);
});

test('a caption explains lines that are faint for likely penalties', async () => {
  expect((await figureOf(contest('module:file=f.js'))).caption).toMatch(/faint.*likely penalties/);
});

test('penalties beyond an axis of gaps are given as a gap', async () => {
  const [{ notes }] = (await figureOf(contest('mis'), { gap: true }, STATED)).panels;
  expect(notes[0]).toBe('Axis cut: penalties reach a gap of 1,860');
});

test('a panel names the runs that ended early, unless they had reached their goal', async () => {
  const cells = [
    cell('ea', 'gain', [{ 1: 3 }, { 1: 4 }], { optimum: 9 }),
    cell('sa', 'gain', [{ 1: 3 }, { 1: 9 }], { optimum: 9 }),
    cell('ga', 'gain', [{ 1: 9 }], { optimum: 9 }),
  ];
  const notesOf = async (flags) => (await figureOf(cells, {}, {}, flags)).panels[0].notes;
  expect(await notesOf({ evaluations: 4, stop: 'ended' })).toEqual([
    'Ended early: every run of ea; 1 of 2 runs of sa',
  ]);
  expect(await notesOf({ evaluations: 4, stop: 'exhausted' })).toEqual([]);
  expect(await notesOf({})).toEqual([]);
});

test('a range is arithmetic, and an empty end keeps its default', async () => {
  const rangeFor = async (yRange) =>
    (await figureOf(contest('mis'), { yRange }, STATED)).panels[0].y.range;
  expect(await rangeFor('d,optimum+1')).toEqual([10, 25]);
  expect(await rangeFor('20,')).toEqual([20, (await rangeFor(undefined))[1]]);
});

test('a gap is measured from the optimum, or else from the best run, on a log axis', async () => {
  const gaps = async (problem, ends, known) => {
    const cells = ends.map((end, i) => cell(['ea', 'sa'][i], problem, [{ 1: 50, 9: end }], known));
    const [{ y, series, notes }] = (await figureOf(cells, { gap: true })).panels;
    expect(y).toMatchObject({ log: true, title: 'Gap to the optimum' });
    return [...series.map(({ points }) => points.at(-1).y), y.zero, ...notes];
  };
  expect(await gaps('up', [99, 60], { optimum: 100 })).toEqual([1, 40, false]);
  expect(await gaps('cost', [-3, 7], { optimum: -3 })).toEqual([0, 10, true]);
  expect(await gaps('up', [99, 60])).toEqual([0, 39, true, 'Gap to the best of these runs, 99']);
});

test('a wrong range is refused with its place, its value and a remedy', async () => {
  const farm = await farmWith([cell('ea', 'labs', [{ 1: 1, 5: 2 }])]);
  for (const [options, message] of [
    [{ yRange: 5 }, /^yRange: "5" is no range. Give two values/],
    [{ yRange: ['d', 2] }, /^yRange: "d,2" gives 10 to 2 for labs at d = 10. Give a low end/],
    [{ yRange: '0,optimum' }, /^yRange: no optimum is known for labs at d = 10. Give a number/],
    [{ yRange: '0,1', gap: true }, /axis is logarithmic. Give ends above 0/],
  ]) {
    await expect(farm.figures('e', options)).rejects.toThrow(message);
  }
});

test('figures state their checkpoint', async () => {
  const farm = await farmWith(
    [10, 20].flatMap((dim) =>
      ['ea', 'sa'].map((solver, i) => cell(solver, 'labs', [i], { dim, optimum: 0 })),
    ),
  );
  for (const [analysis, text] of [
    ['curves', 'checkpoint, at evaluation 20 to 40'],
    ['ranks', 'after 20 to 40 evaluations (2*d)'],
    ['growth', 'runs of 20 to 40 evaluations (2*d)'],
  ]) {
    const { figures } = await farm.figures('e', { analysis, at: '2*d', width: 400 });
    expect(figures[0].svg).toContain(text);
  }
});
