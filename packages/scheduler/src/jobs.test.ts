import { Numbering } from '@octs/experiment';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jobPriority, longestJob, nextRanges } from './jobs.ts';

const numberingOf = (cells) =>
  new Numbering(cells.map(([cost, runs], i) => ({ cell: `c${i}`, cost, seeds: [[1, runs]] })));

const sizes = (ranges) => ranges.map(({ from, to }) => to - from);

test('ranges cover each run once, in order', () => {
  const cell = fc.tuple(fc.constantFrom(0, 1e-5, 0.01, 3), fc.integer({ min: 1, max: 300 }));
  fc.assert(
    fc.property(fc.array(cell, { minLength: 1 }), fc.nat(64), (cells, threads) => {
      const numbering = numberingOf(cells);
      const covered = [];
      for (let cursor = 0; cursor < numbering.total; cursor = covered.at(-1).to) {
        const ranges = nextRanges(numbering, { cursor, open: [] }, { threads });
        expect(ranges).not.toEqual([]);
        covered.push(...ranges);
      }
      expect([...covered.map(({ from }) => from), numbering.total]).toEqual([
        0,
        ...covered.map(({ to }) => to),
      ]);
    }),
  );
});

test('a job is many short runs or one long one', () => {
  const window = { cursor: 0, open: [] };
  expect(sizes(nextRanges(numberingOf([[1e-5, 1e6]]), window, { threads: 2 }))).toEqual(
    Array(8).fill(500),
  );
  expect(sizes(nextRanges(numberingOf([[60, 1e6]]), window, { threads: 2 }))).toEqual(
    Array(8).fill(1),
  );
});

test('jobs are longer while the end is far off', () => {
  const first = (cursor) =>
    sizes(nextRanges(numberingOf([[0.125, 1000]]), { cursor, open: [] }, { threads: 2 }))[0];
  expect([first(0), first(900)]).toEqual([14, 4]);
});

test('the window holds four ranges a thread, those open included', () => {
  const open = Array.from({ length: 30 }, (_, from) => ({ from, to: from + 1 }));
  const numbering = numberingOf([[60, 1000]]);
  expect(nextRanges(numbering, { cursor: 30, open }, { threads: 10 })).toHaveLength(10);
  expect(nextRanges(numbering, { cursor: 30, open }, { threads: 4 })).toEqual([]);
});

test('a few runs spread over all threads, however cheap they look', () => {
  const ranges = nextRanges(numberingOf([[1e-6, 16]]), { cursor: 0, open: [] }, { threads: 8 });
  expect(sizes(ranges)).toEqual(Array(16).fill(1));
});

test('a lane behind a full queue opens one range, and does not split it', () => {
  const next = (open, demand) =>
    sizes(nextRanges(numberingOf([[1e-6, 16]]), { cursor: 0, open }, { threads: 2, ...demand }));
  expect(next([], { ahead: 8 })).toEqual([16]);
  expect(next([{}], { ahead: 8 })).toEqual([]);
  expect(next([{}], { ahead: 6 })).toEqual([2, 2]);
  expect(next([], { crowd: 64 })).toEqual([8, 8]);
});

test('a large farm gets fifty jobs a second, of many lengths, and few that wait', () => {
  const threads = 10_000;
  const runs = sizes(nextRanges(numberingOf([[10, 1e7]]), { cursor: 0, open: [] }, { threads }));
  expect(runs).toHaveLength(12_000);
  const seconds = (10 * runs.reduce((sum, size) => sum + size)) / runs.length;
  expect(threads / seconds / 50).toBeCloseTo(1, 0.8);
  expect(new Set(runs).size).toBeGreaterThan(15);
  expect(10 * Math.max(...runs)).toBeLessThanOrEqual(longestJob(threads));
});

test("the user's priority goes first, then the smaller experiment", () => {
  expect(jobPriority(1, 1e9)).toBeLessThan(jobPriority(0, 0));
  expect(jobPriority(0, 10)).toBeLessThan(jobPriority(0, 11));
});

test("every priority is within BullMQ's range", () => {
  expect(jobPriority(1e9, 0)).toBe(1);
  expect(jobPriority(-1e9, Infinity)).toBeLessThan(2 ** 21);
});
