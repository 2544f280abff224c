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
    'seed         2; --seed 2 without --threads makes this search alone, but under a time limit its result may differ',
    'searches     2; they found 5 to 7, with 1,200 evaluations in all',
    'stopped      the solver can make no more evaluations',
  ]);
});

test.each([
  [{ solver: 'olts:k=2', stop: 'certified' }, 'certified optimal for this k\n'],
  [{ solver: 'auto', stop: 'certified' }, 'certified optimal\n'],
  [{ feasible: false, stop: 'time' }, 'feasible     no; a longer search may find'],
  [{ feasible: false, stop: 'exhausted' }, 'feasible     no\n'],
])('%j says %j', (facts, text) => {
  const result = { best: 1, x: '1', bestAt: 1, evaluations: 1, seconds: 1, ...facts };
  expect(describeSolved(result)).toContain(text);
});
