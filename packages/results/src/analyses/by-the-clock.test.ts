import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NO_BUDGET } from '@octs/core';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/octs.ts';
import { cell, farmWith } from '../testing/hand-made.ts';
import { ANALYSIS_NAMES } from './registry.ts';

const TIMED = { budget: NO_BUDGET, stop: { seconds: 2 }, optimum: 10 };
const run = (steps, times, record = {}) => ({
  ...steps,
  record: { times, evaluations: 1000, stop: 'time', seconds: 2.01, ...record },
});
/** `slow` needs fewer evaluations than `fast`, and more time. It finds its last value past the limit. */
const fast = [run({ 1: 0, 900: 10 }, [0, 0.5]), run({ 1: 0, 800: 6 }, [0, 1])];
const slow = [run({ 1: 0, 10: 4 }, [0, 1.5]), run({ 1: 0, 20: 2, 30: 10 }, [0, 1, 2.005])];
const race = [cell('fast', 'p', fast, TIMED), cell('slow', 'p', slow, TIMED)];
const column = ({ rows }, key) => rows.map((row) => row[key]);

async function panelsOf(farm, options) {
  const { figures } = await farm.figures('e', { ...options, formats: 'json' });
  return JSON.parse(figures[0].json).panels;
}

describe('runs without a budget', () => {
  test('are read at their end, at a time, or after some evaluations', async () => {
    const farm = await farmWith(race);
    const means = async (at) => column(await farm.query('e', { at }), 'mean');
    expect((await farm.query('e')).rows[0]).toMatchObject({ budget: 'none', stop: 'time=2s' });
    expect((await farm.query('e')).rows[0]).not.toHaveProperty('early');
    expect(await means(undefined)).toEqual([8, 7]);
    expect(await means('500ms')).toEqual([5, 0]);
    expect(await means('1.5s')).toEqual([8, 3]);
    expect(await means(100)).toEqual([0, 7]);
    const late = await farm.query('e', { at: '1m' });
    expect([column(late, 'mean'), column(late, 'at')]).toEqual([
      [8, 7],
      ['2s', '2s'],
    ]);
    expect(late.notes.join()).toContain('past the time limit in 2 of 2 cells');
  });

  test('have their ERT, AOCC and ECDF in seconds', async () => {
    const farm = await farmWith(race);
    const target = await farm.query('e', { analysis: 'target' });
    expect(column(target, 'ert')).toEqual([0.5 + 2, 2 + 2]);
    expect(target.notes).toContain('Running times are in seconds.');
    expect(column(await farm.query('e', { analysis: 'target', at: '1s' }), 'ert')).toEqual([
      1.5,
      null,
    ]);
    const [first, second] = column(await farm.query('e', { analysis: 'aocc' }), 'aocc');
    expect(first).toBeCloseTo((0.75 + 0.3) / 2);
    expect(second).toBeCloseTo((0.1 + 0.1) / 2);
    expect((await farm.query('e', { analysis: 'ecdf', at: '1s' })).rows).toMatchObject([
      { seconds: 1, 'at 10%': 0, 'at 100%': 0.8 },
      { seconds: 1, 'at 10%': 0, 'at 100%': 0.1 },
    ]);
  });

  test('count evaluations in an ERT beside runs that have a budget', async () => {
    const farm = await farmWith([...race, cell('fast', 'q', [{ 1: 0, 50: 10 }], { optimum: 10 })]);
    const result = await farm.query('e', { analysis: 'target' });
    expect(column(result, 'ert')).toEqual([900 + 1000, 30 + 1000, 50]);
    expect(result.notes.join()).toContain('Running times count evaluations');
    expect((await farm.query('e', { analysis: 'aocc' })).notes.join()).toContain('over seconds');
    const out = scratchFolder();
    await farm.report('e', { out, formats: 'svg' });
    expect(readFileSync(join(out, 'methods.md'), 'utf8')).toContain('dimension that it was given');
  });

  test('are compared only under one time limit', async () => {
    const longer = { ...TIMED, stop: { seconds: 4 } };
    const farm = await farmWith([
      ...race,
      cell('fast', 'p', slow, longer),
      cell('slow', 'p', fast, longer),
    ]);
    const { rows } = await farm.query('e', { analysis: 'ranks' });
    expect(rows.filter(({ rank }) => rank === 1)).toMatchObject([
      { budget: '2s', solver: 'fast' },
      { budget: '4s', solver: 'slow' },
    ]);
    expect((await panelsOf(farm)).map(({ title }) => title)).toEqual([
      'd = 10, time 2 s',
      'd = 10, time 4 s',
    ]);
  });

  test('have curves over seconds, or over evaluations up to a checkpoint', async () => {
    const farm = await farmWith(race);
    for (const statistic of ['mean', 'median']) {
      const [{ x, series, checkpoint }] = await panelsOf(farm, { statistic, at: '1s' });
      expect([x.title, x.range[1], checkpoint]).toEqual(['Seconds', 2, 1]);
      const at = (seconds) => series.map(({ points }) => points.find(({ x }) => x === seconds).y);
      expect([at(0.75), at(2)]).toEqual([
        [5, 0],
        [8, 7],
      ]);
    }
    const [{ x, series }] = await panelsOf(farm, { statistic: 'runs', at: 25 });
    expect([x.title, x.range[1]]).toEqual(['Evaluations', 25]);
    expect(series.map(({ points }) => points.at(-1).y)).toEqual([0, 0, 4, 2]);
  });

  test('say so if their solver could make no more evaluations', async () => {
    const full = run({ 1: 3 }, [0], { stop: 'budget', seconds: 1 });
    const farm = await farmWith([cell('tree', 'p', [full], TIMED)]);
    const { rows, notes } = await farm.query('e');
    expect(rows).toMatchObject([{ early: 1, why: 'budget' }]);
    expect(notes.join()).toContain('the most evaluations that their solver can make');
    expect((await panelsOf(farm))[0].notes).toContain('Ended early: every run of tree');
  });

  test('never show the number that stands for none', async () => {
    const [farm, out] = [await farmWith(race), scratchFolder()];
    const { files } = await farm.report('e', { out, analysis: ANALYSIS_NAMES, formats: 'svg' });
    await farm.export('e', { out: join(out, 'runs.csv') });
    for (const file of [...files, join(out, 'runs.csv')])
      expect(readFileSync(file, 'utf8'), file).not.toMatch(/9,?007,?199|9\.007\d*e|NaN/);
    expect(readFileSync(join(out, 'methods.md'), 'utf8')).toContain(
      'with a time limit of 2 s and no limit on evaluations.',
    );
  });
});

describe('runs that kept no times', () => {
  const older = cell('older', 'p', [run({ 1: 9 }, undefined)], TIMED);
  const untimed = cell('fast', 'p', [7]);

  test('are left out of a reading by the clock, and do not count as unfinished', async () => {
    const farm = await farmWith([...race, older, untimed]);
    const result = await farm.query('e', { at: '1s' });
    expect(column(result, 'mean')).toEqual([null, 8, 1, null]);
    expect(column(result, 'unfinished')).toEqual([0, 0, 0, 0]);
    expect(result.notes.join()).toContain('Left out 2 of 6 runs, whose records have no times');
    expect((await panelsOf(farm, { at: '1s' })).map(({ x, notes }) => [x.title, notes[0]])).toEqual(
      [
        ['Evaluations', 'No times: these runs had no time limit'],
        ['Seconds', 'No times: 1 of 5 runs are older, and left out'],
      ],
    );
  });

  test('alone refuse a time as their checkpoint', async () => {
    const farm = await farmWith({ e: [untimed], old: [older] });
    const refusal = { option: 'at', message: expect.stringContaining('"1s" is a time') };
    await expect(farm.query('e', { at: '1s' })).rejects.toMatchObject(refusal);
    await expect(farm.figures('e', { at: '1s' })).rejects.toMatchObject(refusal);
    await expect(farm.report('old', { at: '1s', out: scratchFolder() })).rejects.toMatchObject(
      refusal,
    );
    await expect(farm.query('old', { at: '1sec' })).rejects.toThrow('not a length of time');
    await expect(farm.query('old', { at: '0.2' })).rejects.toThrow('Or give a time with its unit');
  });
});
