import { expect, test } from 'vitest';
import { cell, FAILED, farmWith, UNFINISHED } from '../testing/hand-made.ts';

const from = (first, length = 10) => Array.from({ length }, (_, i) => first + i);
const standings = async (cells, options) => (await farmWith(cells)).standings('e', options);
const onProblems = (count, firsts) =>
  from(1, count).flatMap((i) =>
    Object.entries(firsts).map(([solver, first]) => cell(solver, `gain${i}`, from(first))),
  );

test('on one problem a rank test decides, in either sense', async () => {
  const { verdicts } = await standings([cell('rls', 'cost', from(1)), cell('sa', 'cost', from(3))]);
  // All ten differences have one sign: p = 2 / 2^10.
  expect(verdicts).toMatchObject([
    {
      headline: 'rls leads',
      significant: true,
      details: [
        'It has a mean of 5.5, 2 ahead of sa.',
        'A rank test finds it better than every other solver (p = 0.002).',
      ],
    },
  ]);
});

test('a lead over three runs is not significant, and a note says that none can be', async () => {
  const { verdicts, notes } = await standings([
    cell('rls', 'gain', from(1, 3)),
    cell('sa', 'gain', from(9, 3)),
  ]);
  expect(verdicts).toMatchObject([{ headline: 'sa leads', significant: false }]);
  expect(verdicts[0].details[1]).toBe('A rank test does not find it better than rls (p = 0.25).');
  expect(notes.join()).toContain('No difference can be significant');
});

test.for([
  [3, false],
  [20, true],
])(
  'over %i problems the ranking and its significance are those of the analysis ranks',
  async ([count, significant]) => {
    const farm = await farmWith(onProblems(count, { rls: 1, sa: 5, ea: 3 }));
    const [{ ranking, details, ...verdict }] = (await farm.standings('e')).verdicts;
    const { rows } = await farm.query('e', { analysis: 'ranks' });
    expect(rows).toMatchObject(ranking.map(({ solver, rank }) => ({ solver, rank })));
    expect([verdict.significant, rows[1].rank - rows[0].rank >= rows[0].cd]).toEqual([
      significant,
      significant,
    ]);
    expect(details[2]).toBe(
      `Problem by problem, it is significantly better than ea on ${count} of ${count}, and worse on 0.`,
    );
  },
);

test('equal solvers tie, and one solver has no verdict', async () => {
  expect((await standings(onProblems(2, { rls: 5, sa: 5, ea: 1 }))).verdicts).toMatchObject([
    { headline: 'rls and sa tie for the lead', significant: false },
  ]);
  expect((await standings(onProblems(2, { rls: 5 }))).verdicts).toEqual([]);
});

test('the heat map has every cell, finished or not, with the best solver first', async () => {
  const found = await standings([
    cell('rls', 'gain', [1, 3, FAILED]),
    cell('sa', 'gain', [{ 1: 0, 50: 6 }, UNFINISHED]),
    cell('rls', 'cost', [UNFINISHED]),
  ]);
  expect(found).toMatchObject({
    solvers: [{ solver: 'sa' }, { solver: 'rls' }],
    unfinished: 2,
    hasSweep: false,
  });
  expect(
    Object.fromEntries(found.rows.map(({ problem, entries }) => [problem, entries])),
  ).toMatchObject({
    gain: [
      { value: 6, rank: 1, runs: 1, unfinished: 1 },
      { value: 2, rank: 2, runs: 2, failed: 1 },
    ],
    cost: [null, { value: null, rank: null, runs: 0, unfinished: 1 }],
  });
});

test('a checkpoint and a measure change who leads', async () => {
  const cells = [cell('rls', 'gain', [4, 4]), cell('sa', 'gain', Array(2).fill({ 1: 0, 50: 6 }))];
  const leader = async (options) => (await standings(cells, options)).verdicts[0].ranking[0].solver;
  expect(await Promise.all([{}, { at: 49 }, { measure: 'ert', target: 4 }].map(leader))).toEqual([
    'sa',
    'rls',
    'rls',
  ]);
});

test('a signal ends the reading', async () => {
  const signal = AbortSignal.abort(new Error('enough'));
  await expect(standings(onProblems(1, { rls: 1 }), { signal })).rejects.toThrow('enough');
});

test('a checkpoint is advised only where budgets keep solvers apart', async () => {
  const shared = onProblems(2, { rls: 1, sa: 3 });
  const leftOut = async (...cells) =>
    (await standings([...shared, ...cells])).notes.find((note) => note.startsWith('Left out'));
  const alone = cell('rls', 'cost', from(1));
  expect(await leftOut(alone)).toMatch(/only one solver has a finished run\.$/);
  expect(await leftOut(alone, cell('sa', 'cost', from(1), { budget: 50 }))).toContain('checkpoint');
});

test('standings name their checkpoint', async () => {
  const cells = [cell('rls', 'gain', from(1)), cell('sa', 'gain', from(3))];
  expect((await standings(cells, { at: '2*d' })).at).toBe('2*d');
});

test('a rival with no success is said to have none', async () => {
  const cells = [cell('rls', 'gain', from(21)), cell('sa', 'gain', from(1))];
  const { verdicts } = await standings(cells, { measure: 'ert', target: '20' });
  expect(verdicts[0].details[0]).toMatch(/ahead of sa, which never reached the target\.$/);
});
