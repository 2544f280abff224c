import type { CellRuns, RunKey } from '@octs/experiment';
import { countRuns, subtractSeeds } from '@octs/experiment';
import { type Collection, type Document, type Filter, MongoServerError } from 'mongodb';
import { findColumns, isAligned, rowsOf, type Shape } from './columns.ts';
import { guarded } from './errors.ts';
import { RUN_ORDER, scan } from './scan.ts';

/** With the limit on a trace in a document, this bounds a query's traces at 32 MB, or 48 MB with their times. */
const DOCUMENTS_A_QUERY = 1000;
/** Of one cell, whose columns the server bounds at 16 MB. */
const RUNS_A_COLUMN = 5000;
/** With fewer runs a cell, columns save nothing. */
const LEAST_RUNS_A_COLUMN = 4;

/** What to read of each document, in both forms, and how that becomes a row. */
export interface Reading<Row> {
  readonly shape: Shape;
  readonly projection: Document;
  /** It also gets what a group of columns shares. */
  toRow(document: Document): Row;
}

class UnfitForColumns extends Error {}

/** Like `scan`. It reads columns, until it meets runs that are too large or too unlike for them. */
export async function* scanDocuments<Stored extends Document, Row extends RunKey>(
  collection: Collection<Stored>,
  location: string,
  selection: readonly CellRuns[],
  { shape, projection, toRow }: Reading<Row>,
): AsyncGenerator<Row[]> {
  async function columns(filter: Document, limit: number): Promise<Row[]> {
    // If the size was not the reason, reading documents meets the fault again.
    const groups = await findColumns(collection, shape, filter, limit).catch((error) => {
      if (!(error instanceof MongoServerError)) throw error;
    });
    if (!groups?.every((group) => isAligned(group, shape))) throw new UnfitForColumns();
    return rowsOf(groups, shape, toRow);
  }

  let last: RunKey | undefined;
  const runsEach = countRuns(selection) / selection.length;
  if (runsEach >= LEAST_RUNS_A_COLUMN) {
    const most = runsEach >= RUNS_A_COLUMN ? RUNS_A_COLUMN : DOCUMENTS_A_QUERY;
    try {
      for await (const page of scan(selection, most, (filter, limit) =>
        guarded(location, () => columns(filter, limit)),
      )) {
        last = page.at(-1);
        yield page;
      }
      return;
    } catch (error) {
      if (!(error instanceof UnfitForColumns)) throw error;
    }
  }
  const rest = last ? after(selection, last) : selection;
  yield* scan(rest, DOCUMENTS_A_QUERY, async (filter, limit) => {
    const options = { projection, sort: RUN_ORDER, limit, batchSize: limit + 1 };
    return (
      await guarded(location, () => collection.find(filter as Filter<Stored>, options).toArray())
    ).map(toRow);
  });
}

function after(selection: readonly CellRuns[], { cell, seed }: RunKey): CellRuns[] {
  const at = selection.findIndex((runs) => runs.cell === cell);
  const seeds = subtractSeeds(selection[at].seeds, [[0, seed]]);
  return [{ cell, seeds }, ...selection.slice(at + 1)];
}
