import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Collection } from 'mongodb';
import { Gatherer } from '../gatherer.ts';

export interface LeaseDocument {
  readonly _id: string;
  readonly holder: string;
  /** By the server's clock, which all machines share. */
  readonly renewedAt: Date;
}

const _id = 'lock';
const RENEW_MS = 1000;
/** A holder that has been silent for this long was killed. */
const LEASE_MS = 20_000;
const RETRY_MS = 100;

/** Runs `action` while no other process holds the database's lock. */
export async function withLease<T>(
  settings: Collection<LeaseDocument>,
  onWait: () => void,
  action: () => Promise<T>,
): Promise<T> {
  const holder = randomUUID();
  for (let tries = 0; !(await take(settings, holder)); tries++) {
    if (tries === 10) onWait();
    await sleep(RETRY_MS);
  }
  const renewing = setInterval(() => {
    settings.updateOne({ _id, holder }, { $currentDate: { renewedAt: true } }).catch(() => {});
  }, RENEW_MS);
  try {
    return await action();
  } finally {
    clearInterval(renewing);
    // If this fails, the lease runs out.
    await settings.deleteOne({ _id, holder }).catch(() => {});
  }
}

type Locked = <T>(action: () => Promise<T>) => Promise<T>;

/**
 * For actions that need the lock, but may run beside each other. Those that wait together share one
 * lease, so a program that submits a thousand experiments does not compete with itself.
 */
export function sharing(exclusively: Locked): Locked {
  const waiting = new Gatherer<() => Promise<unknown>, unknown>();
  let last: Promise<unknown> = Promise.resolve();
  const send = (steps: Array<() => Promise<unknown>>): Promise<unknown> => {
    last = exclusively(() => Promise.allSettled(steps.map((step) => step())));
    return last;
  };
  return async <T>(action: () => Promise<T>): Promise<T> => {
    let result: Promise<T> | undefined;
    const step = (): Promise<T> => {
      result = action();
      return result;
    };
    await waiting.add('', [step], () => last.catch(() => {}), send);
    return result as Promise<T>;
  };
}

async function take(settings: Collection<LeaseDocument>, holder: string): Promise<boolean> {
  const isFree = {
    $lt: [{ $ifNull: ['$renewedAt', new Date(0)] }, { $subtract: ['$$NOW', LEASE_MS] }],
  };
  const $set = {
    holder: { $cond: [isFree, holder, '$holder'] },
    renewedAt: { $cond: [isFree, '$$NOW', '$renewedAt'] },
  };
  const options = { upsert: true, returnDocument: 'after' } as const;
  return (await settings.findOneAndUpdate({ _id }, [{ $set }], options))?.holder === holder;
}
