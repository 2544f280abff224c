import type {
  CellRuns,
  CheckpointPosition,
  PlannedCell,
  RunKey,
  WeighedRun,
} from '@octs/experiment';
import { hasSeed, parseRunId, selectionOf, weighRun } from '@octs/experiment';
import type { Store } from './store.ts';

export type Checkpointed = RunKey & CheckpointPosition & { readonly id: string };

/** Every run that has a checkpoint. */
export async function readCheckpointed(store: Store): Promise<Checkpointed[]> {
  return (await store.checkpoints.positions()).flatMap((position) => {
    const run = parseRunId(position.id);
    return run ? { ...position, ...run } : [];
  });
}

/** How far those of these runs had come that have a checkpoint. */
export function weighCheckpointed(
  runs: readonly Checkpointed[],
  cells: readonly PlannedCell[],
): WeighedRun[] {
  return among(runs, cells).map(([run, cell]) => weighRun(cell, { ...run, best: null }));
}

/** Removes the checkpoints of those selected runs that have a record. A killed worker may leave some. */
export async function dropFinishedCheckpoints(
  store: Store,
  selection: readonly CellRuns[],
): Promise<void> {
  const runs = among(await readCheckpointed(store), selection).map(([run]) => run);
  if (runs.length === 0) return;
  const unfinished = new Set(
    among(runs, await store.missing(selectionOf(runs))).map(([run]) => run),
  );
  await store.checkpoints.delete(runs.filter((run) => !unfinished.has(run)).map(({ id }) => id));
}

export async function dropCheckpoints(store: Store, selection: readonly CellRuns[]): Promise<void> {
  await store.checkpoints.delete(
    among(await readCheckpointed(store), selection).map(([{ id }]) => id),
  );
}

/** The runs that are in the selection, each with its cell. */
function among<Runs extends CellRuns>(
  runs: readonly Checkpointed[],
  selection: readonly Runs[],
): Array<[Checkpointed, Runs]> {
  if (runs.length === 0) return [];
  const cells = new Map(selection.map((one) => [one.cell, one]));
  return runs.flatMap((run): Array<[Checkpointed, Runs]> => {
    const cell = cells.get(run.cell);
    return cell && hasSeed(cell.seeds, run.seed) ? [[run, cell]] : [];
  });
}
