import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Gatherer } from './gatherer.ts';

test('calls that come during a request share the next one, even if that request fails', async () => {
  const gatherer = new Gatherer();
  const requests = [];
  const send = (items) => new Promise((end, fail) => requests.push({ items, end, fail }));
  const add = (item, key = '') => gatherer.add(key, [item], nextTurn, send);

  const first = Promise.allSettled([add(1), add(2)]);
  await nextTurn();
  const later = [add(3)];
  await nextTurn();
  await nextTurn();
  later.push(add(4), add(5, 'other'));
  await nextTurn();
  requests[0].fail(new Error('away'));
  expect((await first).map(({ reason }) => reason.message)).toEqual(['away', 'away']);
  await nextTurn();
  expect(requests.map(({ items }) => items)).toEqual([[1, 2], [5], [3, 4]]);
  for (const { items, end } of requests) end(items.length);
  expect(await Promise.all(later)).toEqual([2, 2, 1]);
});
