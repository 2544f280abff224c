import type { CellRuns, RunKey, Seeds } from '@octs/experiment';
import { countSeeds, eachSeed, hasSeed, mergeSeeds } from '@octs/experiment';
import type { Document } from 'mongodb';

/** The start of every index on runs. */
export const RUN_ORDER = { cell: 1, seed: 1 } as const;

/** The first `limit` rows that match a filter in `RUN_ORDER`, each cell's by rising seed. */
export type Fetch<Row> = (filter: Document, limit: number) => Promise<Row[]>;

/** So many queries are begun beyond the one that the reader waits for. */
const QUERIES_AHEAD = 1;

/**
 * The rows of a selection in its order, at most `limit` a query. Small cells share a query, and a
 * large one takes several. No cursor stays open between pages, so a slow reader cannot time out.
 */
export async function* scan<Row extends RunKey>(
  selection: readonly CellRuns[],
  limit: number,
  fetch: Fetch<Row>,
): AsyncGenerator<Row[]> {
  const start = (filter: Document): Promise<Row[]> => {
    const rows = fetch(filter, limit);
    // Nobody awaits a query that was started ahead in vain.
    rows.catch(() => {});
    return rows;
  };
  function* begun(): Generator<Group & { readonly first: Promise<Row[]> }> {
    for (const { cells, seeds } of groups(selection, limit)) {
      const isLarge = countSeeds(seeds) > limit;
      const filter = isLarge ? filterFrom(cells[0], seeds[0][0]) : groupFilter(cells, seeds);
      yield { cells, seeds, first: start(filter) };
    }
  }
  for (const { cells, seeds, first } of takenEarly(begun())) {
    const pages =
      countSeeds(seeds) > limit ? pagesOfLargeCell(cells[0], limit, first, start) : [first];
    for await (const rows of pages) {
      const page = selected(rows, cells);
      if (page.length > 0) yield page;
    }
  }
}

/** The same items, each taken from its source some turns before it is given out. */
function* takenEarly<Item>(items: Iterable<Item>): Generator<Item> {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) > QUERIES_AHEAD) yield taken.shift() as Item;
  yield* taken;
}

interface Group {
  readonly cells: CellRuns[];
  /** The seeds that any of the cells selects. */
  seeds: Seeds;
}

/** Neighbouring cells whose number times their seeds is within the limit, or one cell beyond it. */
function* groups(selection: readonly CellRuns[], limit: number): Generator<Group> {
  let group: Group = { cells: [], seeds: [] };
  for (const runs of selection) {
    if (runs.seeds.length === 0) continue;
    const seeds = mergeSeeds([...group.seeds, ...runs.seeds]);
    if (group.cells.length > 0 && (group.cells.length + 1) * countSeeds(seeds) > limit) {
      yield group;
      group = { cells: [runs], seeds: runs.seeds };
    } else {
      group.cells.push(runs);
      group.seeds = seeds;
    }
  }
  if (group.cells.length > 0) yield group;
}

function groupFilter(cells: readonly CellRuns[], seeds: Seeds): Document {
  const [[first, last]] = seeds;
  return {
    cell: { $in: cells.map(({ cell }) => cell) },
    seed: seeds.length === 1 ? { $gte: first, $lte: last } : { $in: [...eachSeed(seeds)] },
  };
}

function filterFrom({ cell, seeds }: CellRuns, first: number): Document {
  return { cell, seed: { $gte: first, $lte: seeds[seeds.length - 1][1] } };
}

/** A page begins where the last one ended. After one without a gap, that can be foreseen. */
async function* pagesOfLargeCell<Row extends RunKey>(
  runs: CellRuns,
  limit: number,
  firstPage: Promise<Row[]>,
  start: (filter: Document) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  const { seeds } = runs;
  let first = seeds[0][0];
  let range = 0;
  let ahead = [firstPage];
  for (;;) {
    const rows = await (ahead.shift() ?? start(filterFrom(runs, first)));
    const foreseen = first + limit;
    const next = rows.length < limit ? Number.POSITIVE_INFINITY : rows[limit - 1].seed + 1;
    while (range < seeds.length && seeds[range][1] < next) range++;
    if (range === seeds.length) return yield rows;
    first = Math.max(next, seeds[range][0]);
    if (first !== foreseen) ahead = [];
    while (first === foreseen && ahead.length <= QUERIES_AHEAD) {
      const from = first + ahead.length * limit;
      if (from > seeds[range][1]) break;
      ahead.push(start(filterFrom(runs, from)));
    }
    yield rows;
  }
}

/** A query may match more than was selected, and gives the cells in an order of its own. */
function selected<Row extends RunKey>(rows: readonly Row[], cells: readonly CellRuns[]): Row[] {
  const byCell = new Map(cells.map(({ cell }) => [cell, [] as Row[]]));
  for (const row of rows) byCell.get(row.cell)?.push(row);
  return cells.flatMap(({ cell, seeds }) =>
    (byCell.get(cell) ?? []).filter(({ seed }) => hasSeed(seeds, seed)),
  );
}
