import { bestSoFar } from '@octs/analysis';
import { statistics } from '@octs/core';
import { expect, test } from 'vitest';
import { collect, scratchFarm } from '../../../library/src/testing/scratch-farm.ts';
import { cell, farmWith } from '../testing/hand-made.ts';

const drawn = async (farm, statistic) =>
  JSON.parse((await farm.figures('e', { statistic, formats: 'json' })).figures[0].json);

test("the median curve is the median of the runs' values at each point, cell by cell", async () => {
  const farm = scratchFarm();
  await farm.run(
    { name: 'e', solvers: ['rs', 'sa'], problems: ['labs'], dims: [20], budget: 900, seeds: '1-6' },
    { threads: 1 },
  );
  const runs = await collect(farm.records('e'));
  const { caption, panels } = await drawn(farm, 'median');
  expect(caption).toMatch(/^Median of 6 runs, with a band between the quartiles/);
  expect(panels[0].series).toHaveLength(2);
  for (const { cell: id, points } of panels[0].series) {
    const traces = runs.filter((run) => run.cell === id).map(({ trace }) => trace);
    const medians = points.map(
      ({ x }) => statistics(traces.map((trace) => bestSoFar(trace, x))).median,
    );
    expect(points.map(({ y }) => y)).toEqual(medians);
  }
});

test('its band lies between the quartiles', async () => {
  const { panels } = await drawn(
    await farmWith([cell('rls', 'gain', [1, 2, 3, 4, 100])]),
    'median',
  );
  expect(panels[0].series[0].points.at(-1)).toEqual({ x: 100, y: 3, low: 2, high: 4 });
});

test('single runs keep their steps, and the caption says when some are left out', async () => {
  const runs = Array.from({ length: 21 }, (_, i) => ({ 1: 0, 7: i + 1 }));
  const { caption, panels } = await drawn(await farmWith([cell('rls', 'gain', runs)]), 'runs');
  expect(caption).toMatch(/^A line for each of the first 20 of a solver's 21 runs/);
  expect(panels[0].series).toHaveLength(20);
  expect(panels[0].series[4]).toMatchObject({
    seed: 5,
    shape: 'steps',
    points: [
      { x: 1, y: 0 },
      { x: 7, y: 5 },
      { x: 100, y: 5 },
    ],
  });
});
