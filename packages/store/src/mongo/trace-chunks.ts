import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { contentHash } from '@octs/experiment';
import type { Collection, Db } from 'mongodb';
import type { Freed } from '../store.ts';
import { Chunks } from './chunks.ts';

/** Says that a writer is between a trace's chunks and its record. */
interface NoticeDocument {
  readonly _id: string;
  readonly traces: readonly string[];
  readonly at: Date;
}

/** A notice of this age was left by a writer that was killed. */
const NOTICE_MS = 24 * 3600_000;
/** The first release writes no notices. Its writers get this long to store their records. */
const UNANNOUNCED_MS = 1000;
const RECORDS_A_QUERY = 20_000;

/**
 * The long traces and their times, which lie apart from their records. Writers and `reclaim` need no lock.
 *
 * A writer posts a notice, puts the chunks, stores the record and withdraws the notice. `reclaim`
 * marks chunks, reads the notices, reads the records, and deletes what is unnamed and still marked.
 * A put after the mark clears it. A put before it has its notice or its record seen.
 */
export class TraceChunks {
  private readonly chunks: Chunks;
  private readonly notices: Collection<NoticeDocument>;

  constructor(
    private readonly database: Db,
    location: string,
  ) {
    this.chunks = new Chunks(database.collection('traces'), location);
    this.notices = database.collection('settings');
  }

  /** `keep` stores the records that name these traces. If it fails it may yet take effect, so the notice stays. */
  async put(
    contents: readonly Uint8Array[],
    keep: (hashes: readonly string[]) => Promise<unknown>,
  ): Promise<void> {
    if (contents.length === 0) return void (await keep([]));
    const _id = `writing-${randomUUID()}`;
    const traces = contents.map(contentHash);
    await this.notices.updateOne(
      { _id },
      { $set: { traces }, $currentDate: { at: true } },
      { upsert: true },
    );
    await keep(await this.chunks.put(contents));
    await this.notices.deleteOne({ _id });
  }

  read(hash: string): Promise<Uint8Array> {
    return this.chunks.read(hash);
  }

  async reclaim(): Promise<Freed> {
    const unused = await this.withoutUsed(await this.chunks.hashes());
    if (unused.length === 0) return { count: 0, bytes: 0 };
    const mark = await this.chunks.mark(unused);
    await sleep(UNANNOUNCED_MS);
    const freed = await this.chunks.delete(await this.withoutUsed(unused), mark);
    await this.chunks.unmark(unused, mark);
    return freed;
  }

  private async withoutUsed(hashes: readonly string[]): Promise<string[]> {
    const unused = new Set(hashes);
    const filter = { traces: { $exists: true } };
    const $expr = { $lt: ['$at', { $subtract: ['$$NOW', NOTICE_MS] }] };
    await this.notices.deleteMany({ ...filter, $expr });
    for await (const { traces } of this.notices.find(filter)) {
      for (const hash of traces) unused.delete(hash);
    }
    // In pages, so that no query over millions of records outlasts the socket's time-out.
    const hashesIn = (field: string): object => ({
      $addToSet: { $cond: [{ $eq: [{ $type: field }, 'string'] }, field, null] },
    });
    const hashSets = { traces: hashesIn('$trace'), times: hashesIn('$times') };
    for (let last = ''; unused.size > 0; ) {
      const page = await this.database
        .collection('records')
        .aggregate([
          { $match: { _id: { $gt: last } } },
          { $sort: { _id: 1 } },
          { $limit: RECORDS_A_QUERY },
          { $group: { _id: null, last: { $max: '$_id' }, ...hashSets } },
        ])
        .next();
      if (!page) break;
      for (const hash of [...page.traces, ...page.times]) unused.delete(hash);
      ({ last } = page);
    }
    return [...unused];
  }
}
