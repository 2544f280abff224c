import { countRuns, subtractRuns } from '@octs/experiment';
import { openMongoStore } from '@octs/store';
import { expect, test } from 'vitest';
import { farmServers } from '../../../../test/support/servers.ts';
import { closedAfter, recordsOf, runs } from '../../../store/src/testing/samples.ts';
import { deleteInTurns } from './delete-in-turns.ts';

test('others get the lock between turns, and the runs that they then use stay', async (context) => {
  const store = await closedAfter(context, openMongoStore((await farmServers(context)).mongoUri));
  const all = [runs('a', [1, 15]), runs('b', [1, 99])];
  await store.putRecords(recordsOf(all[0], runs('b', [1, 40])));
  const stored = async () => subtractRuns(all, await store.missing(all));
  let used = [];
  let other: Promise<number> | undefined;
  let asked = 0;
  const unused = async () => {
    // The second question comes in the first turn.
    if (++asked === 2) {
      other = store.exclusively(async () => {
        used = [runs('b', [18, 24])];
        return countRuns(await stored());
      });
    }
    return subtractRuns(all, used);
  };
  const deleted = await deleteInTurns(store, unused, 10);
  expect(await other).toBeGreaterThanOrEqual(25);
  expect(await store.missing(used)).toEqual([]);
  const left = countRuns(await stored());
  expect(deleted).toBe(55 - left);
  expect(left).toBeLessThanOrEqual(10 + 7);
});
