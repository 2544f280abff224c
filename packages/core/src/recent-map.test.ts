import { expect, test } from 'vitest';
import { RecentMap } from './recent-map.ts';

test('only the answer that was asked for longest ago is computed again', () => {
  const [recent, computed] = [new RecentMap(2), []];
  const answers = [...'abacab'].map((key) => recent.recall(key, () => computed.push(key)));
  expect([computed.join(''), answers]).toEqual(['abcb', [1, 2, 1, 3, 1, 4]]);
});
