import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceError } from '@octs/core';
import type { Reporter } from './backend.ts';

/** Waits, but no longer than until `signal` aborts. */
export function delay(ms: number, signal?: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => {});
}

/** Calls `action` after each wait of `ms`, never twice at once, until `signal` aborts. */
export async function repeat(
  ms: number,
  signal: AbortSignal,
  action: () => Promise<unknown>,
): Promise<void> {
  for (;;) {
    await delay(ms, signal);
    if (signal.aborted) return;
    await action();
  }
}

/** A watcher rests this many times as long as its last read took, so that it slows no worker. */
const REST_FACTOR = 4;
const LONGEST_REST_MS = 2000;

/** Reads at once, and then every `ms` until `signal` aborts. Warns once for each later outage. */
export async function* poll<T>(
  read: () => Promise<T>,
  ms: number | (() => number),
  reporter: Reporter,
  signal?: AbortSignal,
): AsyncGenerator<T> {
  yield await read();
  for (let away = false, rest = 0; ; ) {
    await delay(Math.max(typeof ms === 'number' ? ms : ms(), rest), signal);
    if (signal?.aborted) return;
    try {
      const startedAt = performance.now();
      const value = await read();
      rest = Math.min(REST_FACTOR * (performance.now() - startedAt), LONGEST_REST_MS);
      yield value;
      away = false;
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      if (!away && !signal?.aborted) reporter.warn(`${reporter.describe(error)} Still waiting.`);
      away = true;
    }
  }
}
