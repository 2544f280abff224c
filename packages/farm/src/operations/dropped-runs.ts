import { formatSpec, groupBy, InputError, quote, RevisedError, writtenBudget } from '@octs/core';
import type { Experiment, Plan, PlannedCell, PlannedGrid } from '@octs/experiment';
import { countRuns, listPaths, sourceFiles, subtractRuns, usualRevision } from '@octs/experiment';
import { readPlan, type Store, unlessDamaged } from '@octs/store';
import { withRevision } from './revisions.ts';

type Read = (hash: string) => Promise<Uint8Array>;

/** The other cells of the new plan that are written as this one was. */
type Successors = (dropped: PlannedCell) => PlannedCell[];

/** Refuses a grid that lacks some of an experiment's runs, and says why it lacks them. */
export async function refuseDroppedRuns(
  store: Store,
  previous: Experiment,
  after: PlannedGrid,
): Promise<void> {
  const name = quote(previous.name);
  const before = await unlessDamaged(readPlan(store, previous.plan));
  if (!before) {
    throw new InputError(
      `the stored plan of experiment ${name} is damaged, and this grid is not the same, so it may drop runs.`,
      'drops-runs',
    );
  }
  const dropped = subtractRuns(before.cells, after.plan.cells);
  if (dropped.length === 0) return;
  const { solver, problem, spec, seeds } = dropped[0];
  const example =
    `${formatSpec(solver)} on ${formatSpec(problem)} ` +
    `(dim ${spec.dim}, budget ${writtenBudget(spec.budget)}, seed ${seeds[0][0]})`;
  const successors = successorsIn(after.plan);
  const read: Read = async (hash) => after.files.get(hash) ?? store.readFile(hash);
  const edited = await editedFiles(dropped, successors, read);
  const cause =
    edited.length > 0
      ? ` ${listPaths(edited)} ${edited.length > 1 ? 'have' : 'has'} changed since then.`
      : whyDropped(dropped[0], successors(dropped[0]));
  const reason =
    `this grid drops ${countRuns(dropped)} of the ${countRuns(before.cells)} runs of experiment ` +
    `${name}, such as ${example}.${cause}`;
  const isRevised = (cell: PlannedCell): boolean => {
    const next = revisedAmong(successors(cell), cell);
    return next !== undefined && subtractRuns([{ ...cell, cell: next.cell }], [next]).length === 0;
  };
  if (!dropped.every(isRevised)) throw new InputError(reason, 'drops-runs');
  throw new RevisedError(
    `${reason} Resuming the experiment keeps the old revision. Replacing it computes only those runs again.`,
    'drops-runs',
  );
}

/** The cell that differs from `old` in its solver's revision alone. */
function revisedAmong(cells: readonly PlannedCell[], old: PlannedCell): PlannedCell | undefined {
  return cells.find((cell) => withRevision(cell, old.spec.solver.revision).cell === old.cell);
}

function successorsIn({ cells }: Plan): Successors {
  // An edit may change the dimension that a file decides.
  const keyOf = ({ solver, problem, spec }: PlannedCell): string =>
    JSON.stringify([formatSpec(solver), formatSpec(problem), !spec.problem.files && spec.dim]);
  const alike = new Map(groupBy(cells, keyOf).map((same) => [keyOf(same[0]), same]));
  return (dropped) => (alike.get(keyOf(dropped)) ?? []).filter(({ cell }) => cell !== dropped.cell);
}

/** The files that were edited, added or removed between these cells and their successors. */
async function editedFiles(
  dropped: readonly PlannedCell[],
  successors: Successors,
  read: Read,
): Promise<string[]> {
  const edited = new Set<string>();
  for (const side of ['solver', 'problem'] as const) {
    const replaced = dropped.filter((cell) => cell.spec[side].files && successors(cell).length > 0);
    for (const [old] of groupBy(replaced, ({ spec }) => JSON.stringify(spec[side].files))) {
      const [before, after] = await Promise.all(
        [old, successors(old)[0]].map(async (cell) => {
          const files = await sourceFiles(cell.spec[side], cell[side], read);
          return new Map(files.map(({ path, hash }) => [path, hash]));
        }),
      );
      // Nothing is known of files that are not in the store.
      if (before.size === 0) continue;
      for (const path of [...before.keys(), ...after.keys()]) {
        if (before.get(path) !== after.get(path)) edited.add(path);
      }
    }
  }
  return [...edited];
}

/** A sentence for a cell that the new grid seems to have, or else nothing. */
function whyDropped(dropped: PlannedCell, successors: readonly PlannedCell[]): string {
  const { solver, budget, dim } = dropped.spec;
  const alike = successors.filter(({ spec }) => spec.budget === budget && spec.dim === dim);
  if (alike.length === 0) return '';
  const { options } = alike[0].spec.solver;
  const key = Object.keys(dropped.solver.options).find(
    (one) => options[one] !== solver.options[one],
  );
  if (key) return ` Those runs had ${key}=${solver.options[key]}, which now gives ${options[key]}.`;
  const revised = revisedAmong(alike, dropped)?.spec.solver;
  if (!revised) return ' A file, a stop rule or a revision of that cell has changed.';
  const change =
    usualRevision(revised) === solver.revision ? 'asks for no point twice' : 'gives other results';
  return (
    ` Those runs are of revision ${solver.revision} of ${solver.name}, and this release uses ` +
    `revision ${revised.revision} there, which ${change}.`
  );
}
