import { expect, test } from 'vitest';
import { Recent } from './recent.ts';

test('only the answer that was asked for longest ago is computed again', () => {
  const [recent, computed] = [new Recent(2), []];
  const answers = [...'abacab'].map((key) => recent.get(key, () => computed.push(key)));
  expect([computed.join(''), answers]).toEqual(['abcb', [1, 2, 1, 3, 1, 4]]);
});
