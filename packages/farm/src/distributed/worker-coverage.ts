import { groupBy, total } from '@octs/core';
import { type Experiment, type Lane, runsLeft } from '@octs/experiment';
import { type Capability, canServe, type LiveWorker, lacking } from '@octs/queue';
import type { Status } from '../status.ts';

/** Workers count as busy from this share of their threads, since some are always between two jobs. */
const BUSY_SHARE = 0.9;

/** The workers that offer the same. */
interface Kind {
  readonly offers: Capability;
  readonly workers: number;
  readonly threads: number;
  /** The threads that have a job. */
  readonly taken: number;
  /** The experiments of those jobs, with their priorities where the workers tell them. */
  readonly priorities: ReadonlyMap<string, number | undefined>;
}

/** Which workers can serve an experiment's lanes, and what keeps them from it. */
export function workerCoverage(
  experiment: Experiment,
  lanes: readonly Lane[],
  live: readonly LiveWorker[],
): Pick<Status, 'workers' | 'unserved' | 'behind'> {
  const unfinished = lanes.filter((lane) => runsLeft(lane) > 0);
  const kinds = kindsOf(live);
  const able = kinds.filter(
    ({ offers }) =>
      unfinished.length === 0 || unfinished.some(({ needs }) => canServe(offers, needs)),
  );
  const unserved = unfinished
    .map((lane) => ({ runs: runsLeft(lane), lacks: fewestMissingNeeds(lane, kinds) }))
    .filter(({ lacks }) => lacks.length > 0);
  const behind = unfinished.length > 0 && experiment.state === 'active' && rivals(experiment, able);
  return {
    workers: total(able.map(({ workers }) => workers)),
    ...(unserved.length > 0 && { unserved }),
    ...(behind && { behind }),
  };
}

function rivals({ name, priority }: Experiment, able: readonly Kind[]): Status['behind'] {
  const sum = (key: 'threads' | 'taken'): number => total(able.map((kind) => kind[key]));
  if (able.length === 0 || sum('taken') < BUSY_SHARE * sum('threads')) return undefined;
  if (able.some(({ priorities }) => priorities.has(name))) return undefined;
  // A job that has only just been taken has no priority in the heartbeat yet.
  const known = able.flatMap(({ priorities }) =>
    [...priorities.values()].flatMap((one) => one ?? []),
  );
  const areHigher = known.length > 0 && known.every((other) => other > priority);
  return areHigher ? 'higher-priority' : 'other-experiments';
}

const KINDS = new WeakMap<readonly LiveWorker[], Kind[]>();

/** They are grouped once for all the experiments of a list. */
function kindsOf(live: readonly LiveWorker[]): Kind[] {
  const kinds = KINDS.get(live) ?? groupBy(live, ({ offers }) => offers.join(' ')).map(kindOf);
  KINDS.set(live, kinds);
  return kinds;
}

function kindOf(alike: readonly LiveWorker[]): Kind {
  const priorities = new Map<string, number | undefined>();
  for (const { running } of alike) for (const { name } of running) priorities.set(name, undefined);
  for (const { rates = [] } of alike) {
    for (const { name, priority } of rates) priorities.set(name, priority ?? priorities.get(name));
  }
  return {
    offers: alike[0].offers,
    workers: alike.length,
    threads: total(alike.map(({ threads }) => threads)),
    taken: total(alike.map(({ threads, running }) => Math.min(threads, running.length))),
    priorities,
  };
}

/** What the closest worker lacks. With no worker, the permissions that a new one would need. */
function fewestMissingNeeds({ needs }: Lane, kinds: readonly Kind[]): Capability {
  const gaps = kinds.map(({ offers }) => lacking(offers, needs));
  return gaps.sort((a, b) => a.length - b.length)[0] ?? needs.filter(isPermission);
}

export function isPermission(word: string): boolean {
  return word === 'code' || word.startsWith('tag:');
}
