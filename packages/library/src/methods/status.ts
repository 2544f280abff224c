import { OctsError, quote } from '@octs/core';
import type { Experiment } from '@octs/experiment';
import { hasEnded, OutageWatch, poll, type Status } from '@octs/farm';
import { experimentName, readOptions, signal } from '../read-options.ts';
import type { Method, Session } from '../session.ts';

const WATCH_MS = 1000;

export const status: Method<'status'> = async (session, name) =>
  (await session.backend()).status(experimentName(name));

/** One at a time, for each may read its whole plan. One may be damaged, or deleted meanwhile. */
export const experiments: Method<'experiments'> = async (session) => {
  const statuses: Status[] = [];
  const all = await stored(session);
  const known = await (await session.backend()).overview?.(all);
  for (const { name } of all) {
    try {
      statuses.push(known?.get(name) ?? (await status(session, name)));
    } catch (error) {
      if (!(error instanceof OctsError)) throw error;
      if (error.code === 'damaged-data')
        session.warnOnce(`${quote(name)} is left out. ${error.reason}`);
      else if (error.code !== 'unknown-experiment') throw error;
    }
  }
  return statuses;
};

export const list: Method<'list'> = async (session) => {
  const all = await stored(session);
  return all.map(({ name, owner, total, submittedAt }) => ({ name, owner, total, submittedAt }));
};

async function stored(session: Session): Promise<Experiment[]> {
  return (await session.store()).experiments(({ reason }) => session.warnOnce(reason));
}

export const workers: Method<'workers'> = async (session) =>
  (await (await session.backend()).workers()) ?? null;

export const activity: Method<'activity'> = async (session) => (await session.backend()).activity();

const OUTAGE_WATCHES = new WeakMap<Session, OutageWatch>();

export const outages: Method<'outages'> = (session) => {
  const known =
    OUTAGE_WATCHES.get(session) ?? new OutageWatch(session.location, () => session.backend());
  OUTAGE_WATCHES.set(session, known);
  return known.outages();
};

export const watch: Method<'watch'> = async function* (session, name, options) {
  const until = session.until(readOptions(options, { signal }).signal);
  for await (const now of poll(() => status(session, name), WATCH_MS, session, until)) {
    yield now;
    if (hasEnded(now)) return;
  }
};

export const watchAll: Method<'watchAll'> = (session, options) => {
  const until = session.until(readOptions(options, { signal }).signal);
  return poll(() => experiments(session), WATCH_MS, session, until);
};
