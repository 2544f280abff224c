import { expect, test, vi } from 'vitest';
import { Headway } from './headway.ts';

const named = (name) => ({ name, options: {} });
const cell = {
  cell: 'c',
  solver: named('sa'),
  problem: named('labs'),
  cost: 8,
  spec: { dim: 9, budget: 1000 },
};

test('the rate counts each evaluation once, and none from before a checkpoint', async () => {
  let seconds = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * seconds);
  const headway = new Headway();
  await headway.follow([cell], async (hear) => {
    hear({ type: 'resumed', cell: 'c', seed: 1, evaluations: 500, best: null, seconds: 50 });
    seconds = 2;
    hear({ type: 'progress', cell: 'c', seed: 1, evaluations: 750, best: 3, seconds: 52 });
    expect(headway.rate()).toMatchObject({ evaluations: 125, work: 1 });
    expect(headway.underWay()).toMatchObject([{ id: 'c-1', best: 3, progress: 0.75, work: 6 }]);
    seconds = 5;
    return { records: [{ id: 'c-1', cell: 'c', evaluations: 1000, seconds: 55 }], failures: [] };
  });
  expect(headway.rate()).toMatchObject({ evaluations: 100, work: 0.8, busy: expect.closeTo(1) });
  expect(headway.underWay()).toEqual([]);
});
