import { expect, test } from 'vitest';
import { sortRows } from './sort-rows.ts';

const sorted = (values, sort = 'a', names) =>
  sortRows({ columns: [{ key: 'a', names }], rows: values.map((a) => ({ a })) }, sort).map(
    ({ a }) => a,
  );

test('rows without a value come last, both ways', () => {
  expect(sorted([2, null, -10, 1])).toEqual([-10, 1, 2, null]);
  expect(sorted([2, null, -10, 1], '-a')).toEqual([2, 1, -10, null]);
});

test('texts go by the numbers in them, and by the names that readers see', () => {
  expect(sorted(['F10', 'F2'])).toEqual(['F2', 'F10']);
  const entries = ['−3.5 ± 1', '-2 ± 1', '0.25 ± 1', '0.3 ± 1', '1,200 ± 1'];
  expect(sorted(entries.toReversed())).toEqual(entries);
  expect(sorted(['a', 'b'], 'a', { a: 'z' })).toEqual(['b', 'a']);
});

test('an unknown column is refused', () => {
  expect(() => sorted([1], '-b')).toThrow('unknown column "b"');
});
