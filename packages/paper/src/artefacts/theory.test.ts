import { expect, test } from 'vitest';
import { theory } from './theory.ts';

const { figure, table } = theory();

test('the table has the known constants, and every run keeps to its bound', () => {
  const { rows } = table;
  const row = (name) => rows.find(({ problem }) => problem === name);
  expect(row('OneMax')).toMatchObject({ lipschitz: 1, conditioning: 1, rsExpected: 2 ** 14 });
  expect(row('Harmonic')).toMatchObject({ lipschitz: 14, conditioning: 14 });
  expect(row('LABS').conditioning).toBeNull();
  expect(rows.map(({ withinBound }) => withinBound)).toEqual(new Array(7).fill('20 of 20'));
  // Both bounds count the same sets.
  for (const { dim, oltsBound, octsBound } of rows) {
    expect(octsBound).toBeCloseTo(dim * (oltsBound - 1), 6);
  }
});

test('each curve falls to 0 under its bound, the same every time', () => {
  expect(figure.panels).toHaveLength(3);
  for (const { series } of figure.panels) {
    for (const [run, bound] of [series.slice(0, 2), series.slice(2)]) {
      const errors = new Map(run.points.map(({ x, y }) => [x, y]));
      expect(errors.get(1)).toBeGreaterThan(0);
      expect(errors.get(2 ** 14)).toBe(0);
      expect(bound.points.length).toBeGreaterThan(50);
      expect(bound.points.filter(({ x, y }) => !(errors.get(x) <= y))).toEqual([]);
    }
  }
  expect(theory().figure).toEqual(figure);
});
