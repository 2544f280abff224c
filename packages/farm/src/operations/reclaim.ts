import { setTimeout as sleep } from 'node:timers/promises';
import { quote, total } from '@octs/core';
import { type Freed, type Store, unlessDamaged, type Warn } from '@octs/store';
import type { Backend } from '../backend.ts';
import { everyExperiment, type InUse, readInUse } from './in-use.ts';

/** A submission gets its window at once, unless it is huge or its command was killed. */
const MOST_WAIT_MS = 5000;
const NOTHING: Freed = { count: 0, bytes: 0 };

/** What `reclaim` removed. */
export interface Reclaimed {
  /** Problems' files, users' code and plans that no experiment names. */
  readonly files: Freed;
  /** Those of runs that have a record, or that no experiment has. */
  readonly checkpoints: Freed;
  /** The long traces that no record names. Only MongoDB keeps them apart. */
  readonly traces: Freed;
}

/** Removes what nothing uses. Commands and workers may write meanwhile. */
export async function reclaim(backend: Backend, warn: Warn): Promise<Reclaimed> {
  const { store } = backend;
  const ofExperiments = await store.exclusively(async () => {
    const inUse = await unlessDamaged(settledUse(backend, warn), ({ reason }) =>
      warn(`No file is removed, because it is unknown which are in use. ${reason}`),
    );
    if (!inUse) return { files: NOTHING, checkpoints: NOTHING };
    const files = await store.deleteFilesBut(inUse.files);
    return { files, checkpoints: await deleteCheckpoints(store, inUse) };
  });
  return { ...ofExperiments, traces: await store.reclaimTraces() };
}

async function deleteCheckpoints({ checkpoints }: Store, inUse: InUse): Promise<Freed> {
  const all = await checkpoints.list();
  const wanted = await inUse.wantedRuns(all.map(({ id }) => id));
  const unused = all.filter(({ id }) => !wanted.has(id));
  await checkpoints.delete(unused.map(({ id }) => id));
  return { count: unused.length, bytes: total(unused.map(({ bytes }) => bytes)) };
}

/** On the farm, the plans of an experiment's lanes are stored after it, and before its window names them. */
async function settledUse({ store, mode }: Backend, warn: Warn): Promise<InUse | undefined> {
  for (const deadline = performance.now() + MOST_WAIT_MS; ; await sleep(100)) {
    const experiments = await everyExperiment(store);
    const starting = mode === 'farm' && experiments.find(({ window }) => !window);
    if (!starting) return readInUse(store, experiments);
    if (performance.now() < deadline) continue;
    warn(
      `No file is removed, because ${quote(starting.name)} is still being queued. Try again later. If this stays, retry that experiment.`,
    );
    return undefined;
  }
}
