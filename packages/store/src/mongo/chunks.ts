import { randomUUID } from 'node:crypto';
import { total } from '@octs/core';
import { contentHash } from '@octs/experiment';
import { Binary, type Collection, type Filter } from 'mongodb';
import { intactFile } from '../checks.ts';
import { type Freed, inPages } from '../store.ts';

const CHUNK_BYTES = 1 << 20;
const HASHES_A_QUERY = 100;

export interface ChunkDocument {
  /** The content hash, a dash, and the chunk's position in six digits. */
  readonly _id: string;
  readonly data: Binary;
  /** Set by a command that may delete it. Putting it again clears this. */
  readonly mark?: string;
}

/** Content of any size. Chunks are named for the whole's hash, so two contents never mix. */
export class Chunks {
  constructor(
    private readonly collection: Collection<ChunkDocument>,
    private readonly location: string,
  ) {}

  /** Returns their hashes. Putting a content again completes or mends it. */
  async put(contents: readonly Uint8Array[]): Promise<string[]> {
    const hashes = contents.map(contentHash);
    const chunks = contents.flatMap((content, at) => split(hashes[at], content));
    for (const page of inPages(chunks, ({ data }) => data.length())) {
      await this.collection.bulkWrite(
        page.map(({ _id, data }) => ({
          replaceOne: { filter: { _id }, replacement: { data }, upsert: true },
        })),
      );
    }
    return hashes;
  }

  async read(hash: string): Promise<Uint8Array> {
    const chunks = await this.collection.find(chunksOf(hash)).sort({ _id: 1 }).toArray();
    const parts = chunks.map(({ data }) => data.value());
    return intactFile(this.location, hash, parts.length > 0 ? Buffer.concat(parts) : undefined);
  }

  /** Whether each chunk of these contents is there. They are given by hash. */
  async hasAll(contents: ReadonlyMap<string, Uint8Array>): Promise<boolean> {
    const ids = [...contents].flatMap(([hash, content]) => idsOf(hash, content));
    if (ids.length === 0) return true;
    return (await this.collection.countDocuments({ _id: { $in: ids } })) === ids.length;
  }

  /** Of all contents, whole or not. */
  async hashes(): Promise<string[]> {
    const hashes = new Set<string>();
    const options = { projection: { _id: 1 }, sort: { _id: 1 } } as const;
    for await (const { _id } of this.collection.find({}, options)) hashes.add(hashOf(_id));
    return [...hashes];
  }

  /** Returns the mark, which is new. */
  async mark(hashes: readonly string[]): Promise<string> {
    const mark = randomUUID();
    for (const filter of inFilters(hashes))
      await this.collection.updateMany(filter, { $set: { mark } });
    return mark;
  }

  async unmark(hashes: readonly string[], mark: string): Promise<void> {
    for (const filter of inFilters(hashes)) {
      await this.collection.updateMany({ ...filter, mark }, { $unset: { mark: true } });
    }
  }

  /** With a mark, only the chunks that still have it. */
  async delete(hashes: readonly string[], mark?: string): Promise<Freed> {
    const gone: Sized[] = [];
    const projection = { bytes: { $binarySize: '$data' } };
    for (const filter of inFilters(hashes)) {
      const before = await this.collection.find(filter).project<Sized>(projection).toArray();
      await this.collection.deleteMany({ ...filter, ...(mark && { mark }) });
      const left = new Set(await this.collection.distinct('_id', filter));
      gone.push(...before.filter(({ _id }) => !left.has(_id)));
    }
    return {
      count: new Set(gone.map(({ _id }) => hashOf(_id))).size,
      bytes: total(gone.map(({ bytes }) => bytes)),
    };
  }
}

interface Sized {
  readonly _id: string;
  readonly bytes: number;
}

function chunksOf(hash: string): Filter<ChunkDocument> {
  return { _id: { $gte: `${hash}-`, $lt: `${hash}.` } };
}

function* inFilters(hashes: readonly string[]): Generator<Filter<ChunkDocument>> {
  for (let from = 0; from < hashes.length; from += HASHES_A_QUERY) {
    yield { $or: hashes.slice(from, from + HASHES_A_QUERY).map(chunksOf) };
  }
}

function hashOf(id: string): string {
  return id.split('-')[0];
}

function idsOf(hash: string, content: Uint8Array): string[] {
  const length = Math.max(1, Math.ceil(content.length / CHUNK_BYTES));
  return Array.from({ length }, (_, position) => `${hash}-${String(position).padStart(6, '0')}`);
}

function split(hash: string, content: Uint8Array): ChunkDocument[] {
  return idsOf(hash, content).map((_id, position) => ({
    _id,
    data: new Binary(content.subarray(position * CHUNK_BYTES, (position + 1) * CHUNK_BYTES)),
  }));
}
