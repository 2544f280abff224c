import { isAbsolute, resolve } from 'node:path';
import type { Experiment, PlannedCell, SourceFile } from '@octs/experiment';
import { fileHashes, listPaths, locate, sourceFiles } from '@octs/experiment';
import { findExperiment, readPlan, type Store } from '@octs/store';
import { type Asker, ownFolders, placeHere } from '../stale-notes.ts';

/** How the files of a solver or a problem stand in one folder. */
interface Found {
  readonly folder: string;
  readonly changed: readonly string[];
  readonly missing: readonly string[];
}

/** Says in which folder a cell's replay command finds its files, and which have changed or are gone. */
export async function replayFileNotes(
  store: Store,
  names: readonly string[],
  cell: PlannedCell,
  asker: Asker,
): Promise<string[]> {
  if (cell.spec.foreign || fileHashes(cell.spec).length === 0) return [];
  const read = (hash: string): Promise<Uint8Array> => store.readFile(hash);
  const sides = [
    await sourceFiles(cell.spec.solver, cell.solver, read),
    await sourceFiles(cell.spec.problem, cell.problem, read),
  ].filter(({ length }) => length > 0);
  if (sides.length === 0) return [];
  const folders = ownFolders(await speltBy(store, names, cell), asker);
  if (!folders) return othersNotes(sides.flat());

  const isRelative = ({ path }: SourceFile): boolean => !isAbsolute(locate(path));
  const together = await bestFolder(sides.flat(), folders);
  const apart = await Promise.all(sides.map((files) => bestFolder(files, folders)));
  const isSplit = apart.flatMap(({ missing }) => missing).length < together.missing.length;
  const found = isSplit ? apart : [together];
  const [changed, missing] = [
    found.flatMap((one) => one.changed),
    found.flatMap((one) => one.missing),
  ];
  return [
    isSplit
      ? `The solver's paths start at ${apart[0].folder}, and the problem's at ${apart[1].folder}. Run the command in a folder that has the files of both.`
      : sides.flat().some(isRelative) && `Run the command in ${together.folder}.`,
    changed.length > 0 &&
      `${subject(changed, 'has', 'have')} changed since this run was planned, so the command makes another run, and warns of it.`,
    missing.length > 0 &&
      `${subject(missing, 'is', 'are')} missing or unreadable, so the command fails.`,
  ].filter((note) => note !== false);
}

async function othersNotes(files: readonly SourceFile[]): Promise<string[]> {
  const { changed } = await lookIn('.', files, (path) => placeHere(path).at(0));
  return [
    `Run the command in a folder that has ${listPaths(files.map(({ path }) => path))}.`,
    ...(changed.length > 0
      ? [`This run used another version of ${listPaths(changed)} than the one in ${resolve()}.`]
      : []),
  ];
}

/** A cell has the spelling of the first experiment that has it. */
async function speltBy(
  store: Store,
  names: readonly string[],
  cell: PlannedCell,
): Promise<Experiment> {
  for (const name of names.slice(0, -1)) {
    const experiment = await findExperiment(store, name);
    const { cells } = await readPlan(store, experiment.plan);
    if (cells.some((one) => one.cell === cell.cell)) return experiment;
  }
  return findExperiment(store, names[names.length - 1]);
}

async function bestFolder(
  files: readonly SourceFile[],
  folders: readonly string[],
): Promise<Found> {
  const all = await Promise.all(
    folders.map((folder) => lookIn(folder, files, (path) => locate(path, folder))),
  );
  return all.sort(
    (a, b) => a.missing.length - b.missing.length || a.changed.length - b.changed.length,
  )[0];
}

async function lookIn(
  folder: string,
  files: readonly SourceFile[],
  placeOf: (path: string) => string | undefined,
): Promise<Found> {
  const changed: string[] = [];
  const missing: string[] = [];
  for (const { path, hash, hashAt } of files) {
    const place = placeOf(path);
    const now = place && (await hashAt(place).catch(() => undefined));
    if (now !== hash) (now ? changed : missing).push(path);
  }
  return { folder: resolve(folder), changed, missing };
}

function subject(paths: readonly string[], one: string, many: string): string {
  return `${listPaths(paths)} ${new Set(paths).size === 1 ? one : many}`;
}
