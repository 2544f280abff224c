import { TABLE_FORMATS } from '@octs/report';
import { expect, test } from 'vitest';
import { cell, farmWith } from './testing/hand-made.ts';

test('a long table comes in pieces that make up its text', async () => {
  const solver = `ea:rate=0.${'1'.repeat(100)}`;
  const cells = Array.from({ length: 600 }, (_, at) =>
    cell(solver, 'gain', [at / 7], { dim: at + 1 }),
  );
  const farm = await farmWith(cells);
  for (const format of TABLE_FORMATS) {
    const pieces = [];
    const { text, rows } = await farm.query('e', { format, onText: (one) => pieces.push(one) });
    expect([text, rows.length]).toEqual([undefined, 600]);
    expect(pieces.length).toBeGreaterThan(1);
    expect(pieces.join('')).toBe((await farm.query('e', { format })).text);
    expect(pieces.join('').match(/ea:rate/g)).toHaveLength(600);
  }
});

test('not even a preview takes a sample of more than a million best values', async () => {
  const { planned, runs } = cell('ea', 'gain', [1, 2]);
  const farm = await farmWith([{ planned: { ...planned, seeds: [[1, 3e6]] }, runs }]);
  expect(await farm.figures('e', { analysis: 'summary', preview: true })).toMatchObject({
    partial: false,
    rows: [{ unfinished: 3e6 - 2 }],
  });
});
