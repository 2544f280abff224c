import { availableParallelism } from 'node:os';
import { parseFilters } from '@octs/analysis';
import {
  type ControlAction,
  control,
  deleteExperiment,
  findOutdated,
  type Outdated,
  othersCode,
  reclaim,
  verify,
} from '@octs/farm';
import { failedFor, selectCells } from '@octs/results';
import { findExperiment } from '@octs/store';
import {
  experimentName,
  experimentNames,
  FILTERS,
  flag,
  integer,
  readOptions,
  THREADS,
  texts,
  words,
} from '../read-options.ts';
import type { Method } from '../session.ts';

const DEFAULT_SAMPLE = 100;
const CONSENT = { yes: flag, allowCode: flag };

function controlling(action: ControlAction): Method<'pause'> {
  return async (session, name, options) => {
    const consent = readOptions(
      options,
      action === 'resume' ? { ...CONSENT, recompute: flag } : CONSENT,
    );
    return control(await session.backend(), action, experimentName(name), consent);
  };
}

export const pause: Method<'pause'> = controlling('pause');
export const resume: Method<'resume'> = controlling('resume');
export const cancel: Method<'cancel'> = controlling('cancel');

export const retry: Method<'retry'> = async (session, name, options) => {
  const { reason, ...consent } = readOptions(options, {
    ...CONSENT,
    reason: (value: unknown): string[] => words(texts(value)),
  });
  return control(await session.backend(), 'retry', experimentName(name), {
    ...consent,
    choose: reason && ((store, cells) => failedFor(store, cells, reason)),
  });
};

/** Many experiments are read in one query. */
export const outdated: Method<'outdated'> = async (session, given) => {
  const names = new Set(experimentNames(given));
  const store = await session.store();
  const all = new Map(
    (names.size > 1 ? await store.experiments() : []).map((one) => [one.name, one]),
  );
  const found: Outdated[] = [];
  for (const name of names) {
    found.push(
      ...(await findOutdated(store, all.get(name) ?? (await findExperiment(store, name)))),
    );
  }
  return found;
};

export const remove: Method<'delete'> = async (session, name, options) => {
  const read = readOptions(options, { yes: flag, dryRun: flag, reclaim: flag });
  const backend = await session.backend();
  const deleted = await deleteExperiment(backend, experimentName(name), read, session.warn);
  if (!read.reclaim || read.dryRun) return deleted;
  return { ...deleted, reclaimed: await reclaim(backend, session.warn) };
};

export const reclaimUnused: Method<'reclaim'> = async (session) =>
  reclaim(await session.backend(), session.warn);

export const verifyRuns: Method<'verify'> = async (session, name, options) => {
  const read = readOptions(options, {
    ...FILTERS,
    sample: integer(1, 1_000_000),
    all: flag,
    threads: THREADS,
    allowCode: flag,
  });
  const filters = parseFilters(read);
  const store = await session.store();
  const experiment = await findExperiment(store, experimentName(name));
  const cells = await selectCells(store, [name], filters);
  return verify(store, cells, {
    sample: read.all ? undefined : (read.sample ?? DEFAULT_SAMPLE),
    threads: read.threads ?? availableParallelism(),
    refusedCode: read.allowCode ? new Set() : await othersCode(store, experiment, cells),
  });
};
