import { expect, test } from 'vitest';
import { statusOf } from '../run-counts.ts';
import { activityOf } from './farm-status.ts';

const worker = (threads, rates) => ({
  threads,
  running: [
    { name: 'e', runs: 30 },
    { name: 'e', runs: 25 },
    { name: 'other', runs: 9 },
  ],
  rates,
});

test('a worker runs as many runs as it has threads on them, however many it holds', () => {
  const cells = [['cell', 'rls', 'labs', 20, 2]];
  expect(activityOf('e', [worker(3, [{ name: 'e', cells }])]).running).toBe(2);
  expect(activityOf('e', [worker(3), worker(1)]).running).toBe(4);
  expect(activityOf('none', [worker(3)]).running).toBe(0);
});

test('runs that only fail give a time left, and no rate of zero', () => {
  const status = statusOf(
    { name: 'e', state: 'active', total: 10 },
    { done: 0, failed: 5, seconds: 10, secondsLeft: 5 },
    { running: 1, rate: { evaluations: 0, work: 1 }, underWay: [] },
  );
  expect([status.secondsLeft, status.evaluationsPerSecond]).toEqual([5, undefined]);
});
