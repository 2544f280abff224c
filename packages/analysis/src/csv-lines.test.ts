import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CSV_OPTIONS, csvLines } from './csv-lines.ts';

const text = fc.string({ unit: fc.constantFrom(...'a1_ .:+/-=@,;"\n\r\t＝界'), maxLength: 4 });
const value = fc.oneof(text, text, fc.double(), fc.constantFrom(null, undefined, true, false));

test('the lines are those of the library', () => {
  fc.assert(
    fc.property(fc.array(fc.array(value, { minLength: 1 })), (rows) => {
      expect(csvLines(rows)).toBe(stringify(rows, CSV_OPTIONS));
    }),
    { numRuns: 200 },
  );
});
