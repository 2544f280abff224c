import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@octs/core';

/** A browser has six connections to a server for all its tabs, so none is held for long. */
const LONGEST_WAIT_MS = 1000;
/** An answer is not computed again for this many times as long as it took. */
const REST = 3;
const ABANDONED_MS = 5000;
const MOST_ANSWERS = 300;
const MOST_BYTES = 200 << 20;

interface Answer {
  readonly json: Buffer;
  readonly tag: string;
  /** The state of the farm that it was computed from. */
  readonly stamp: string;
}

interface Entry {
  answer?: Answer;
  /** Bad input stays bad while its stamp holds. Another error has no stamp. */
  failure?: { readonly error: unknown; readonly stamp?: string };
  work?: AbortController;
  askedAt: number;
  restsUntil: number;
}

/** Computes each answer once for all the pages that show it, and again only when it may have changed. */
export class SharedAnswers {
  /** The one that was asked for last comes last. */
  private readonly entries = new Map<string, Entry>();
  private readonly sweeping = setInterval(() => this.abandon(ABANDONED_MS), 1000).unref();

  /** The newest answer, which may have an older stamp. It is undefined while the first is computed. */
  async get(
    key: string,
    stamp: string,
    compute: (signal: AbortSignal) => Promise<unknown>,
  ): Promise<Answer | undefined> {
    const entry = this.entries.get(key) ?? { askedAt: 0, restsUntil: 0 };
    entry.askedAt = performance.now();
    this.entries.delete(key);
    this.entries.set(key, entry);
    const isCurrent = (entry.answer ?? entry.failure)?.stamp === stamp;
    if (!isCurrent && !entry.work && entry.askedAt >= entry.restsUntil) {
      const waited = sleep(LONGEST_WAIT_MS, undefined, { ref: false });
      await Promise.race([this.refresh(entry, stamp, compute), waited]);
    }
    if (entry.failure) throw entry.failure.error;
    return entry.answer;
  }

  close(): void {
    clearInterval(this.sweeping);
    this.abandon(0);
  }

  private async refresh(
    entry: Entry,
    stamp: string,
    compute: (signal: AbortSignal) => Promise<unknown>,
  ): Promise<void> {
    const [work, startedAt] = [new AbortController(), performance.now()];
    Object.assign(entry, { work, failure: undefined });
    try {
      const json = Buffer.from(JSON.stringify(await compute(work.signal)));
      const tag = `"${createHash('sha1').update(json).digest('base64url')}"`;
      entry.answer = { json, tag, stamp };
      entry.restsUntil = performance.now() + REST * (performance.now() - startedAt);
    } catch (error) {
      if (work.signal.aborted) return;
      entry.answer = undefined;
      entry.failure = error instanceof InputError ? { error, stamp } : { error };
      entry.restsUntil = performance.now() + LONGEST_WAIT_MS;
    } finally {
      entry.work = undefined;
      this.forgetOldest();
    }
  }

  private abandon(afterMs: number): void {
    for (const { work, askedAt } of this.entries.values())
      if (performance.now() - askedAt >= afterMs) work?.abort();
  }

  private forgetOldest(): void {
    let bytes = 0;
    for (const [at, [key, { answer, work }]] of [...this.entries].reverse().entries()) {
      bytes += answer?.json.length ?? 0;
      if (at > 0 && !work && (at >= MOST_ANSWERS || bytes > MOST_BYTES)) this.entries.delete(key);
    }
  }
}
