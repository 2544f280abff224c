import type { CellRuns, Experiment } from '@octs/experiment';
import {
  eachSeed,
  fileHashes,
  intersectSeeds,
  mergeRuns,
  parseRunId,
  runId,
  selectionOf,
} from '@octs/experiment';
import { readPlan, type Store } from '@octs/store';

/** What a store's experiments need. It stays true while the store's lock is held. */
export interface InUse {
  /** The hashes of their plans, of their lanes' plans, and of their problems' files and code. */
  readonly files: ReadonlySet<string>;
  /** Those of these run ids that some experiment has, in whatever state, and that have no record. */
  wantedRuns(ids: readonly string[]): Promise<Set<string>>;
}

/** Damage hides what is in use, so it is thrown. */
export function everyExperiment(store: Store): Promise<Experiment[]> {
  return store.experiments((damage) => {
    throw damage;
  });
}

export async function readInUse(store: Store, experiments: readonly Experiment[]): Promise<InUse> {
  const files = new Set<string>();
  const planned: CellRuns[][] = [];
  for (const { plan, window } of experiments) {
    const { cells } = await readPlan(store, plan);
    files.add(plan);
    for (const lane of window?.lanes ?? []) files.add(lane.plan);
    for (const hash of cells.flatMap(({ spec }) => fileHashes(spec))) files.add(hash);
    planned.push(cells.map(({ cell, seeds }) => ({ cell, seeds })));
  }

  async function wantedRuns(ids: readonly string[]): Promise<Set<string>> {
    const runs = ids.flatMap((id) => parseRunId(id) ?? []);
    const asked = new Map(selectionOf(runs).map(({ cell, seeds }) => [cell, seeds]));
    const covered = planned.flat().flatMap(({ cell, seeds }) => {
      const both = intersectSeeds(seeds, asked.get(cell) ?? []);
      return both.length > 0 ? { cell, seeds: both } : [];
    });
    const missing = await store.missing(mergeRuns(covered));
    return new Set(
      missing.flatMap(({ cell, seeds }) => [...eachSeed(seeds)].map((seed) => runId(cell, seed))),
    );
  }
  return { files, wantedRuns };
}
