import { isAbsolute, relative, resolve, sep } from 'node:path';
import { counted, groupBy, quote } from '@octs/core';
import type { Experiment, PlannedCell, SourceFile } from '@octs/experiment';
import { countRuns, intersectSeeds, listPaths, locate, sourceFiles } from '@octs/experiment';
import { findExperiment, readPlan, type Store } from '@octs/store';

/** Who asks, and the home folder from which an experiment's `folders` are seen. */
export interface Asker {
  readonly user: string;
  readonly home: string;
}

/** Tells which finished runs of these cells were made with a file that reads otherwise today. */
export async function staleNotes(
  store: Store,
  names: readonly string[],
  cells: readonly PlannedCell[],
  asker: Asker,
): Promise<string[]> {
  const withFiles = cells.filter(({ spec }) => spec.solver.files || spec.problem.files);
  if (withFiles.length === 0) return [];
  const chosen = new Map(withFiles.map(({ cell, seeds }) => [cell, seeds]));
  const notes: string[] = [];
  for (const name of [...new Set(names)].sort()) {
    const experiment = await findExperiment(store, name);
    const own = (await readPlan(store, experiment.plan)).cells.flatMap((cell) => {
      const seeds = chosen.get(cell.cell);
      return seeds && !cell.spec.foreign
        ? { ...cell, seeds: intersectSeeds(cell.seeds, seeds) }
        : [];
    });
    const folders = ownFolders(experiment, asker);
    const places: Places = folders ? (path) => folders.map((one) => locate(path, one)) : placeHere;
    const { stale, paths } = await findStale(store, own, places);
    const runs = stale.length > 0 ? countRuns(stale) - countRuns(await store.missing(stale)) : 0;
    if (runs === 0) continue;
    const start = `${counted(runs, 'run')} of ${quote(name)} used`;
    notes.push(
      folders
        ? `${start} an older version of ${listPaths(paths)}. Run the grid again to get results of the present one.`
        : `${start} another version of ${listPaths(paths)} than the one in this folder.`,
    );
  }
  return notes;
}

/** Where a path of a spec may lead. */
type Places = (path: string) => string[];

/** The folders that an experiment's paths start at. Nothing unless the asker planned it. */
export function ownFolders(experiment: Experiment, { user, home }: Asker): string[] | undefined {
  if (experiment.owner !== user || experiment.imported) return undefined;
  return experiment.folders?.map((folder) => resolve(home, folder)) ?? ['.'];
}

/** A plan of someone else's does not get to name files outside the working directory. */
export function placeHere(path: string): string[] {
  const inside = relative('.', locate(path));
  return isAbsolute(inside) || inside.split(sep)[0] === '..' ? [] : [inside];
}

async function findStale(
  store: Store,
  cells: readonly PlannedCell[],
  places: Places,
): Promise<{ stale: PlannedCell[]; paths: Set<string> }> {
  const stale = new Set<PlannedCell>();
  const paths = new Set<string>();
  const verdicts = new Map<string, boolean>();
  for (const side of ['solver', 'problem'] as const) {
    const keyOf = (cell: PlannedCell): string =>
      JSON.stringify([cell.spec[side].files, cell[side].options.file]);
    for (const same of groupBy(cells, keyOf)) {
      const [{ spec, [side]: label }] = same;
      for (const file of await sourceFiles(spec[side], label, (hash) => store.readFile(hash))) {
        const key = `${file.hash} ${file.path}`;
        if (!verdicts.has(key)) verdicts.set(key, await differs(file, places));
        if (!verdicts.get(key)) continue;
        paths.add(file.path);
        for (const cell of same) stale.add(cell);
      }
    }
  }
  return { stale: [...stale], paths };
}

/** A file that is not at hand does not differ. */
async function differs({ path, hash, hashAt }: SourceFile, places: Places): Promise<boolean> {
  const hashes = await Promise.all(places(path).map((one) => hashAt(one).catch(() => undefined)));
  return hashes.some(Boolean) && !hashes.includes(hash);
}
