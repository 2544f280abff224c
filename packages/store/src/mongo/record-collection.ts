import type { Trace } from '@octs/core';
import type { CellRuns, RunKey, RunRecord, RunSummary, TracedRun } from '@octs/experiment';
import { runId } from '@octs/experiment';
import { Binary, type Collection, type Document } from 'mongodb';
import { checkFormat, checkStorable, SUMMARY_FIELDS } from '../checks.ts';
import { StoredSeeds } from '../missing-runs.ts';
import { inPages } from '../store.ts';
import { guarded } from './errors.ts';
import { insertNew } from './insert-new.ts';
import { RUN_ORDER, scan } from './scan.ts';
import type { TraceChunks } from './trace-chunks.ts';

export interface RecordDocument extends Omit<RunRecord, 'spec' | 'trace'> {
  readonly _id: string;
  /** As JSON, for its keys are users' text, and BSON gives some keys a meaning. */
  readonly spec: string;
  readonly improvements: number;
  /** Packed, or the hash of the chunks that hold it. */
  readonly trace: Binary | string;
}

/** It holds all that `missing` and `summaries` read, so they touch no document. */
export const SUMMARY_INDEX: Readonly<Record<string, 1>> = {
  ...RUN_ORDER,
  ...Object.fromEntries([...SUMMARY_FIELDS, 'format'].map((field) => [field, 1])),
};

/** Together they bound a query's traces at 32 MB. */
const INLINE_IMPROVEMENTS = 2048;
const DOCUMENTS_A_QUERY = 1000;
const INDEX_ROWS_A_QUERY = 10_000;

export class RecordCollection {
  constructor(
    private readonly collection: Collection<RecordDocument>,
    private readonly chunks: TraceChunks,
    private readonly location: string,
  ) {}

  /** Chunks go first, so a record that exists is whole. */
  async put(records: readonly RunRecord[]): Promise<void> {
    checkStorable(records, SUMMARY_FIELDS);
    for (const page of inPages(records, ({ trace }) => trace.length * IMPROVEMENT_BYTES)) {
      const long = page.filter(({ trace }) => trace.length > INLINE_IMPROVEMENTS);
      const packed = long.map(({ trace }) => packTrace(trace));
      await this.chunks.put(packed, (hashes) => {
        const documents = page.map((record) => ({
          _id: runId(record.cell, record.seed),
          ...record,
          spec: JSON.stringify(record.spec),
          improvements: record.trace.length,
          trace: hashes[long.indexOf(record)] ?? new Binary(packTrace(record.trace)),
        }));
        return insertNew(this.collection, documents);
      });
    }
  }

  async missing<Runs extends CellRuns>(selection: readonly Runs[]): Promise<Runs[]> {
    const stored = new StoredSeeds();
    for await (const page of this.fromIndex(selection, [])) {
      for (const { cell, seed } of page) stored.add(cell, seed);
    }
    return stored.missingFrom(selection);
  }

  async delete(selection: readonly CellRuns[]): Promise<void> {
    for await (const page of this.fromIndex(selection, [])) {
      const ids = page.map(({ cell, seed }) => runId(cell, seed));
      await this.collection.deleteMany({ _id: { $in: ids } });
    }
  }

  /** Those of these runs that have no record. */
  async unrecorded<Run extends RunKey>(runs: readonly Run[]): Promise<Run[]> {
    const ids = runs.map(({ cell, seed }) => runId(cell, seed));
    const filter = { _id: { $in: ids } };
    const stored = new Set(
      await guarded(this.location, () => this.collection.distinct('_id', filter)),
    );
    return runs.filter((_, at) => !stored.has(ids[at]));
  }

  summaries(selection: readonly CellRuns[]): AsyncGenerator<RunSummary[]> {
    return this.fromIndex(selection, SUMMARY_FIELDS);
  }

  traces(selection: readonly CellRuns[]): AsyncGenerator<TracedRun[]> {
    const projection = { ...SUMMARY_INDEX, improvements: 1, trace: 1, _id: 0 };
    return this.withTraces(selection, projection, (document, trace) => {
      const { cell, seed, best, bestAt, evaluations, seconds } = document;
      return { cell, seed, best, bestAt, evaluations, seconds, trace };
    });
  }

  records(selection: readonly CellRuns[]): AsyncGenerator<RunRecord[]> {
    return this.withTraces(selection, { _id: 0 }, ({ improvements, ...document }, trace) => {
      return { ...document, spec: JSON.parse(document.spec), trace };
    });
  }

  /** The server sends each cell's rows as columns, which the driver decodes faster than documents. */
  private fromIndex<Field extends (typeof SUMMARY_FIELDS)[number]>(
    selection: readonly CellRuns[],
    fields: readonly Field[],
  ): AsyncGenerator<Array<Pick<RunSummary, 'cell' | 'seed' | Field>>> {
    const names = ['seed', ...fields];
    const columns = Object.fromEntries(names.map((name) => [name, { $push: `$${name}` }]));
    const $group = { _id: '$cell', format: { $max: '$format' }, ...columns };
    return scan(selection, INDEX_ROWS_A_QUERY, async ($match, $limit) => {
      const pipeline = [{ $match }, { $sort: RUN_ORDER }, { $limit }, { $group }];
      const cursor = this.collection.aggregate(pipeline, {
        allowDiskUse: false,
        batchSize: $limit + 1,
      });
      const cells = await guarded(this.location, () => cursor.toArray());
      return cells.flatMap((cell) => {
        checkFormat(this.location, 'a record', cell.format);
        return cell.seed.map((_: number, at: number) => {
          const row: Document = { cell: cell._id };
          for (const name of names) row[name] = cell[name][at];
          return row;
        });
      });
    });
  }

  private async *withTraces<Row>(
    selection: readonly CellRuns[],
    projection: Document,
    toRow: (document: RecordDocument, trace: Trace) => Row,
  ): AsyncGenerator<Row[]> {
    const found = scan(selection, DOCUMENTS_A_QUERY, async (filter, limit) => {
      const options = { projection, sort: RUN_ORDER, limit, batchSize: limit + 1 };
      const cursor = this.collection.find(filter, options);
      const rows = await guarded(this.location, () => cursor.toArray());
      for (const { format } of rows) checkFormat(this.location, 'a record', format);
      return rows;
    });
    for await (const documents of found) {
      for (const page of inPages(documents, (one) => one.improvements * IMPROVEMENT_BYTES)) {
        const rows: Row[] = [];
        for (const document of page) {
          const { trace } = document;
          const packed = typeof trace === 'string' ? await this.readChunks(trace) : trace.value();
          rows.push(toRow(document, unpackTrace(packed)));
        }
        yield rows;
      }
    }
  }

  private readChunks(hash: string): Promise<Uint8Array> {
    return guarded(this.location, () => this.chunks.read(hash));
  }
}

/** An evaluation number and a value, as little-endian doubles: half the size of BSON's arrays. */
const IMPROVEMENT_BYTES = 16;

function packTrace(trace: Trace): Uint8Array {
  const bytes = Buffer.allocUnsafe(trace.length * IMPROVEMENT_BYTES);
  let at = 0;
  for (const [evaluation, value] of trace) {
    at = bytes.writeDoubleLE(value, bytes.writeDoubleLE(evaluation, at));
  }
  return bytes;
}

function unpackTrace(bytes: Uint8Array): Trace {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const trace: Trace = [];
  for (let at = 0; at < bytes.length; at += IMPROVEMENT_BYTES) {
    trace.push([view.getFloat64(at, true), view.getFloat64(at + 8, true)]);
  }
  return trace;
}
