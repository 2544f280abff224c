import { randomUUID } from 'node:crypto';
import { type CheckpointPosition, type CheckpointStore, positionIn } from '@octs/experiment';
import { Binary, type Collection, type Filter, MongoServerError } from 'mongodb';
import { inPages } from '../store.ts';
import { guarded } from './errors.ts';
import { DUPLICATE_KEY } from './insert-new.ts';

const PART_BYTES = 4 << 20;

/** It answers `positions` without reading any data. */
export const POSITION_INDEX = { evaluations: 1, seconds: 1, _id: 1 } as const;

/**
 * A checkpoint's first part is named by its run's id. Any further parts are named `id/version/position`.
 * They are written before the first, which names their version, so a reader never mixes two checkpoints.
 */
export interface CheckpointDocument extends Partial<CheckpointPosition> {
  readonly _id: string;
  readonly data: Binary;
  readonly version?: string;
}

export class CheckpointCollection implements CheckpointStore {
  constructor(
    private readonly collection: Collection<CheckpointDocument>,
    private readonly location: string,
  ) {}

  put(id: string, bytes: Uint8Array): Promise<void> {
    const { collection } = this;
    const partAt = (at: number): Binary => new Binary(bytes.subarray(at, at + PART_BYTES));
    const version = bytes.length > PART_BYTES ? randomUUID() : undefined;
    return guarded(this.location, async () => {
      for (let at = PART_BYTES; at < bytes.length; at += PART_BYTES) {
        const position = String(at / PART_BYTES).padStart(6, '0');
        await collection.insertOne({ _id: `${id}/${version}/${position}`, data: partAt(at) });
      }
      const first = { ...positionIn(bytes), data: partAt(0), ...(version && { version }) };
      const unused = await this.replaceFirst(id, first);
      if (unused?.version) await collection.deleteMany(partsOf(`${id}/${unused.version}`));
    });
  }

  read(ids: readonly string[]): Promise<Map<string, Uint8Array>> {
    const { collection } = this;
    return guarded(this.location, async () => {
      const found = new Map<string, Uint8Array>();
      for (const first of await collection.find({ _id: { $in: [...ids] } }).toArray()) {
        const { _id, version } = first;
        const rest = version
          ? await collection
              .find(partsOf(`${_id}/${version}`))
              .sort({ _id: 1 })
              .toArray()
          : [];
        found.set(_id, Buffer.concat([first, ...rest].map(bytesOf)));
      }
      return found;
    });
  }

  delete(ids: readonly string[]): Promise<void> {
    return guarded(this.location, async () => {
      for (const page of inPages(ids))
        await this.collection.deleteMany({ $or: [{ _id: { $in: page } }, ...page.map(partsOf)] });
    });
  }

  async positions(ids?: readonly string[]): ReturnType<CheckpointStore['positions']> {
    const filter = ids ? { _id: { $in: [...ids] } } : { evaluations: { $gte: 0 } };
    const firsts = this.collection.find(filter, { projection: POSITION_INDEX });
    const found = await guarded(this.location, () => firsts.toArray());
    return found.map(({ _id: id, evaluations = 0, seconds = 0 }) => ({ id, evaluations, seconds }));
  }

  list(): ReturnType<CheckpointStore['list']> {
    const size = { $cond: [{ $eq: [{ $type: '$data' }, 'binData'] }, { $binarySize: '$data' }, 0] };
    const byRun = [
      { $group: { _id: { $first: { $split: ['$_id', '/'] } }, bytes: { $sum: size } } },
      { $project: { _id: 0, id: '$_id', bytes: 1 } },
    ];
    return guarded(this.location, () =>
      this.collection.aggregate<{ id: string; bytes: number }>(byRun).toArray(),
    );
  }

  /** Gives the one that is now unused: the old one, or the new one if the old has come further. */
  private replaceFirst(
    _id: string,
    first: Omit<CheckpointDocument, '_id'>,
  ): Promise<Pick<CheckpointDocument, 'version'> | null> {
    const notFurther = { _id, evaluations: { $not: { $gt: first.evaluations } } };
    return this.collection
      .findOneAndReplace(notFurther, first, { upsert: true, projection: { version: 1 } })
      .catch((error) => (isDuplicate(error) ? first : Promise.reject(error)));
  }
}

function isDuplicate(error: unknown): boolean {
  return error instanceof MongoServerError && error.code === DUPLICATE_KEY;
}

/** The names that go on with a slash. The digit 0 follows the slash in ASCII. */
function partsOf(name: string): Filter<CheckpointDocument> {
  return { _id: { $gt: `${name}/`, $lt: `${name}0` } };
}

/** Anything else counts as empty, and so as damaged. */
function bytesOf({ data }: CheckpointDocument): Uint8Array {
  return data instanceof Binary ? data.value() : new Uint8Array();
}
