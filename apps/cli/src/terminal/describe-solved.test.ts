import { NO_BUDGET } from '@octs/core';
import { expect, test } from 'vitest';
import { describeSolved } from './describe-solved.ts';

test('several timed searches name the seed that won, and a full solver is no spent budget', () => {
  const searches = [
    { seed: 1, best: 5, evaluations: 700 },
    { seed: 2, best: 7, evaluations: 500 },
  ];
  const result = { ...searches[1], x: '01', bestAt: 40, times: [0, 0.25], seconds: 1, searches };
  expect(
    describeSolved({ ...result, budget: NO_BUDGET, stop: 'budget' })
      .split('\n')
      .slice(2, 6),
  ).toEqual([
    'found at     evaluation 40 of 500, after 0.250 s',
    'seed         2; --seed 2 without --threads makes this search alone',
    'searches     2; they found 5 to 7, with 1,200 evaluations in all',
    'stopped      the solver can make no more evaluations',
  ]);
});
