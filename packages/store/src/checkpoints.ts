import { type CellRuns, hasSeed, type RunKey, runId, selectionOf } from '@octs/experiment';
import type { Store } from './store.ts';

/** Removes the checkpoints of those selected runs that have a record. A killed worker may leave some. */
export async function dropFinishedCheckpoints(
  store: Store,
  selection: readonly CellRuns[],
): Promise<void> {
  const runs = await checkpointedAmong(store, selection);
  if (runs.length === 0) return;
  const unfinished = includedIn(await store.missing(selectionOf(runs)));
  await store.checkpoints.delete(runs.filter((run) => !unfinished(run)).map(idOf));
}

export async function dropCheckpoints(store: Store, selection: readonly CellRuns[]): Promise<void> {
  await store.checkpoints.delete((await checkpointedAmong(store, selection)).map(idOf));
}

async function checkpointedAmong(store: Store, selection: readonly CellRuns[]): Promise<RunKey[]> {
  const runs = (await store.checkpoints.list()).map(({ id }) => {
    const dash = id.lastIndexOf('-');
    return { cell: id.slice(0, dash), seed: Number(id.slice(dash + 1)) };
  });
  return runs.length === 0 ? [] : runs.filter(includedIn(selection));
}

function includedIn(selection: readonly CellRuns[]): (run: RunKey) => boolean {
  const seedsOf = new Map(selection.map(({ cell, seeds }) => [cell, seeds]));
  return ({ cell, seed }) => hasSeed(seedsOf.get(cell) ?? [], seed);
}

function idOf({ cell, seed }: RunKey): string {
  return runId(cell, seed);
}
