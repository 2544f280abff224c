import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Tournament } from './tournament.ts';

test('its winner has the greatest key, after any changes', () => {
  const key = fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(Number.NEGATIVE_INFINITY));
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 20 }),
      fc.array(fc.tuple(fc.nat(), key)),
      (size, changes) => {
        const tournament = new Tournament(size);
        const keys = Array(size).fill(Number.NEGATIVE_INFINITY);
        for (const [index, value] of changes) {
          tournament.set(index % size, value);
          keys[index % size] = value;
          expect(keys[tournament.winner()]).toBe(Math.max(...keys));
        }
      },
    ),
  );
});
