import { setTimeout as sleep } from 'node:timers/promises';
import { type CellRuns, countRuns, countSeeds, sliceSeeds, subtractRuns } from '@octs/experiment';
import type { Store } from '@octs/store';

/** MongoDB deletes so many in about two seconds. */
const RUNS_A_TURN = 100_000;
/** Longer than those who wait for the lock take to try again. */
const BETWEEN_TURNS_MS = 150;

/**
 * Deletes all but the last records of a large selection, and counts them. It gives up the store's
 * lock between turns, or nobody could submit for minutes. So each turn asks `unused` again.
 */
export async function deleteInTurns(
  store: Store,
  unused: () => Promise<readonly CellRuns[]>,
  runsATurn = RUNS_A_TURN,
): Promise<number> {
  const all = await unused();
  let left = countRuns(all) > runsATurn ? subtractRuns(all, await store.missing(all)) : [];
  let deleted = 0;
  while (countRuns(left) > runsATurn) {
    const turn = firstRuns(left, runsATurn);
    await store.exclusively(async () => {
      left = subtractRuns(left, subtractRuns(left, await unused()));
      const doomed = subtractRuns(turn, subtractRuns(turn, left));
      deleted += countRuns(doomed) - countRuns(await store.missing(doomed));
      await store.deleteRuns(doomed);
    });
    left = subtractRuns(left, turn);
    await sleep(BETWEEN_TURNS_MS);
  }
  return deleted;
}

function firstRuns(selection: readonly CellRuns[], count: number): CellRuns[] {
  const first: CellRuns[] = [];
  for (let at = 0, room = count; room > 0; room -= countSeeds(selection[at++].seeds)) {
    first.push({ cell: selection[at].cell, seeds: sliceSeeds(selection[at].seeds, 0, room) });
  }
  return first;
}
