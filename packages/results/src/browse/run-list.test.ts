import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFarm, writeFiles } from '../../../library/src/testing/scratch-farm.ts';
import { cell, FAILED, farmWith, UNFINISHED } from '../testing/hand-made.ts';
import { RUN_SORTS } from './run-list.ts';
import { RUN_STATES } from './run-row.ts';

test('each page is a slice of all the rows, filtered and then stably sorted', async () => {
  const farm = await farmWith([
    cell('sa', 'gain', [2, FAILED, 0, 2, UNFINISHED, 2, -1], { dim: 12 }),
    cell('ea', 'gain', [UNFINISHED, 2, 2]),
    cell('sa', 'cost', [FAILED, FAILED, 5, 0, 2], { dim: 9 }),
    cell('rs', 'cost', [UNFINISHED, UNFINISHED]),
    cell('ea', 'gain', [-0.5, 2, UNFINISHED, 0], { dim: 9 }),
  ]);
  const { runs: all } = await farm.runs('e');
  const options = fc.record({
    sort: fc.constantFrom(undefined, ...RUN_SORTS),
    state: fc.subarray([...RUN_STATES], { minLength: 1 }),
    seeds: fc.constantFrom([1, 2, 3, 4, 5, 6, 7], [1, 3, 4, 7]),
    offset: fc.nat(22),
    limit: fc.integer({ min: 1, max: 22 }),
  });
  const holds = async ({ sort, state, seeds, offset, limit }) => {
    const [column, sign] = [sort?.replace('-', ''), sort?.startsWith('-') ? -1 : 1];
    const rows = all.filter((row) => state.includes(row.state) && seeds.includes(row.seed));
    const valued = rows.filter((row) => row[column] !== undefined);
    valued.sort(({ [column]: a }, { [column]: b }) => sign * (Number(a > b) - Number(a < b)));
    const sorted = [...valued, ...rows.filter((row) => row[column] === undefined)];
    expect(await farm.runs('e', { sort, state, seeds, offset, limit })).toEqual({
      total: rows.length,
      pageSize: limit,
      runs: sorted.slice(offset, offset + limit),
    });
  };
  await fc.assert(fc.asyncProperty(options, holds), { numRuns: 150 });
});

test('a hundred million runs are sorted and filtered as ranges', async () => {
  const { planned, runs } = cell('ea', 'gain', [1, FAILED, 2]);
  const farm = await farmWith([{ planned: { ...planned, seeds: [[1, 1e8]] }, runs }]);
  const seeds = async (options) =>
    (await farm.runs('e', { limit: 3, ...options })).runs.map(({ seed }) => seed);
  expect(await seeds({ sort: '-seed', offset: 5e7 })).toEqual([5e7, 5e7 - 1, 5e7 - 2]);
  expect(await seeds({ sort: '-best' })).toEqual([3, 1, 2]);
  expect(await seeds({ sort: '-state', offset: 1e8 - 3 })).toEqual([2, 1, 3]);
  expect(await farm.runs('e', { state: 'unfinished' })).toMatchObject({ total: 1e8 - 3 });
});

test('a wrong state or column is refused', async () => {
  const farm = scratchFarm();
  await expect(farm.runs('e', { state: 'faild' })).rejects.toThrow(/^state: .* mean "failed"/);
  await expect(farm.runs('e', { state: [] })).rejects.toThrow(/^state: .* at least one/);
  await expect(farm.runs('e', { sort: '-bset' })).rejects.toThrow(/^sort: .* mean "-best"/);
});

test('rows have the names that the user gave, and say whether a run is feasible', async () => {
  const farm = scratchFarm();
  const mis = `mis:file=${writeFiles({ 'g.txt': '4 3\n1 2\n2 3\n1 3\n' })}/g.txt,format=gset`;
  const grid = { solvers: ['rls', 'rs'], problems: [mis, 'onemax'], dims: [4], budget: 1 };
  await farm.run({ ...grid, name: 'e', seeds: '1-40', labels: { rs: 'Chance' } }, { threads: 1 });
  const { runs } = await farm.runs('e', { sort: 'solver', limit: 160 });
  expect(runs[0].names).toEqual({ solver: 'Chance', problem: mis });
  expect(runs.at(-1).names).toEqual({ solver: 'rls', problem: 'onemax' });
  const kinds = new Set();
  for await (const { id, cell, feasible, best } of farm.records('e')) {
    const row = runs.find((one) => one.id === id);
    expect([row.cell, row.feasible]).toEqual([cell, feasible]);
    if (best <= 0) kinds.add(feasible);
  }
  // The empty set has the value 0, and is feasible.
  expect([...kinds]).toEqual(expect.arrayContaining([true, false]));
  expect(await farm.runDetails('e', runs[0].id)).toMatchObject(runs[0]);
});
