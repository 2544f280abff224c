import { expect, test } from 'vitest';
import { CheckpointTimer } from './checkpoint-timer.ts';

/** A run whose checkpoints say how many values they hold. Each takes `cost` seconds to write. */
function timed({ cost = 0, hasCode = false } = {}) {
  let now = 0;
  const written = [];
  const run = {
    kept: { count: 0, isWhole: true },
    search: { failedPoints: 0 },
    get position() {
      return { seconds: now };
    },
    upTo: (count) => [count],
    checkpoint() {
      now += cost;
      return [run.kept.count];
    },
  };
  const keep = ({ bytes: [values], ...flags }) => written.push({ values, ...flags });
  const timer = new CheckpointTimer(run, { interval: 15, hasCode, keep, clock: () => now });
  function evaluate(count, seconds) {
    for (let i = 0; i < count; i++) {
      now += seconds;
      run.kept.count++;
      timer.afterSlice();
    }
  }
  return { run, timer, written, evaluate };
}

test('writes a checkpoint at each interval, but spends at most a hundredth of the time on them', () => {
  const [cheap, costly] = [timed(), timed({ cost: 0.5 })];
  for (const { evaluate } of [cheap, costly]) evaluate(4 * 70, 0.25);
  expect(cheap.written.map(({ values }) => values / 4)).toEqual([15, 30, 45, 60]);
  expect(costly.written.map(({ values }) => Math.floor(values / 4))).toEqual([15, 65]);
});

test("hands over a spare one each second for users' code", () => {
  const { written, evaluate } = timed({ hasCode: true });
  evaluate(12, 0.375);
  evaluate(2, 6);
  expect(written.map(({ values }) => values)).toEqual([3, 6, 9, 12, 13, 14]);
  expect(written.filter(({ spare }) => !spare)).toMatchObject([{ values: 14 }]);
});

test('puts one in doubt that holds a point that has just failed', () => {
  const { run, written, evaluate } = timed();
  evaluate(58, 0.25);
  run.search.failedPoints++;
  evaluate(62, 0.25);
  expect(written.map(({ inDoubt }) => inDoubt)).toEqual([true, false]);
});

test.each([
  ['all values of a built-in problem', false, 0, [64]],
  ["not the last moment's values of a user's code", true, 0, [62]],
  ["not the last second's if a point failed in it", true, 1, [48]],
])('at a stop, it keeps %s', (_, runsCode, failed, wanted) => {
  const { run, timer, written, evaluate } = timed();
  evaluate(64, 1 / 16);
  run.search.failedPoints = failed;
  expect(timer.atStop(runsCode)).toBe(true);
  expect(written.map(({ values }) => values)).toEqual(wanted);
});

test('a run that is stopped in its first second leaves none', () => {
  const { timer, written, evaluate } = timed();
  evaluate(3, 0.25);
  expect(timer.atStop(false)).toBe(true);
  expect(written).toEqual([]);
});
