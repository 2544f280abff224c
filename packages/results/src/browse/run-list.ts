import { groupBy } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import {
  countRuns,
  isPenalised,
  runId,
  seedsFrom,
  selectionOf,
  subtractRuns,
} from '@octs/experiment';
import type { Names } from '@octs/report';
import { type Store, withoutFailed } from '@octs/store';
import { withPenalties } from '../penalties.ts';
import { type PlannedRun, pageByBest, pageBySeed, pageInOrder, type Span } from './run-pages.ts';
import { finished, listedName, RUN_STATES, type RunRow, type RunState, runRow } from './run-row.ts';

export interface RunPage {
  /** All the runs that pass the filters. */
  readonly total: number;
  readonly pageSize: number;
  readonly runs: readonly RunRow[];
}

type RunColumn = 'solver' | 'problem' | 'dim' | 'budget' | 'seed' | 'state' | 'best';
export type RunSort =
  RunColumn | '-solver' | '-problem' | '-dim' | '-budget' | '-seed' | '-state' | '-best';

const COLUMNS: readonly RunColumn[] = [
  'solver',
  'problem',
  'dim',
  'budget',
  'seed',
  'state',
  'best',
];
export const RUN_SORTS: readonly RunSort[] = [
  ...COLUMNS,
  ...COLUMNS.map((one) => `-${one}` as const),
];

interface ListOptions {
  readonly offset: number;
  readonly limit: number;
  readonly state?: readonly RunState[];
  readonly sort?: RunSort;
}

export async function listRuns(
  store: Store,
  { cells, names }: { readonly cells: readonly PlannedCell[]; readonly names: Names },
  { offset, limit, state = RUN_STATES, sort }: ListOptions,
): Promise<RunPage> {
  const column = sort?.replace('-', '') as RunColumn | undefined;
  const sign = sort?.startsWith('-') ? -1 : 1;
  const span: Span = { from: offset, to: offset + limit };
  const chosen = await inStates(store, cells, state);

  async function page(): Promise<PlannedRun[]> {
    if (column === undefined) return pageInOrder(chosen, span);
    if (column === 'seed') return pageBySeed(chosen, span, sign);
    if (column === 'best') return pageByBest(store, chosen, span, sign);
    if (column !== 'state') return pageInOrder(sortCells(chosen, column, sign, names), span);
    const states = await byState(store, chosen);
    const parts = RUN_STATES.map((one) => states[one]);
    return pageInOrder((sign > 0 ? parts : parts.reverse()).flat(), span);
  }

  const runs = await page();
  const ended = await endingsOf(store, runs);
  const rows = runs.map(({ cell, seed }) => runRow(cell, seed, names));
  return {
    total: countRuns(chosen),
    pageSize: limit,
    runs: rows.map((row) => ({ ...row, ...ended.get(row.id) })),
  };
}

/** It looks for records, which takes far longer than for failures, only where it must. */
async function inStates(
  store: Store,
  cells: readonly PlannedCell[],
  states: readonly RunState[],
): Promise<readonly PlannedCell[]> {
  const unwanted = RUN_STATES.filter((one) => !states.includes(one));
  if (unwanted.length === 0) return cells;
  if (states.includes('done') === states.includes('unfinished')) {
    const { pending: notFailed } = await withoutFailed(store, cells);
    return states.includes('failed') ? subtractRuns(cells, notFailed) : notFailed;
  }
  const all = await byState(store, cells);
  return unwanted.reduce((left, one) => subtractRuns(left, all[one]), cells);
}

async function byState(
  store: Store,
  cells: readonly PlannedCell[],
): Promise<Record<RunState, PlannedCell[]>> {
  const missing = await store.missing(cells);
  const { pending } = await withoutFailed(store, missing);
  return {
    done: subtractRuns(cells, missing),
    failed: subtractRuns(missing, pending),
    unfinished: pending,
  };
}

/** Solvers and problems go by the names that readers see, with G2 before G10. */
function sortCells(
  cells: readonly PlannedCell[],
  column: 'solver' | 'problem' | 'dim' | 'budget',
  sign: number,
  names: Names,
): PlannedCell[] {
  if (column === 'dim' || column === 'budget')
    return cells.toSorted((a, b) => sign * (a.spec[column] - b.spec[column]));
  const nameOf = (cell: PlannedCell): string => listedName(names, column, cell);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return groupBy(cells, nameOf)
    .map((alike) => ({ alike, name: nameOf(alike[0]) }))
    .sort((a, b) => sign * compare(a.name, b.name))
    .flatMap(({ alike }) => alike);
}

/** By id, what the store adds to the rows of those that have ended. */
async function endingsOf(
  store: Store,
  runs: readonly PlannedRun[],
): Promise<Map<string, Partial<RunRow>>> {
  const shown = await withPenalties(
    store,
    groupBy(runs, ({ cell }) => cell.cell).map((own) => ({
      ...own[0].cell,
      seeds: seedsFrom(own.map(({ seed }) => seed)),
    })),
  );
  const cells = new Map(shown.map((cell) => [cell.cell, cell]));
  const ended = new Map<string, Partial<RunRow>>();
  for await (const page of store.failures(shown)) {
    for (const { id } of page) ended.set(id, { state: 'failed' });
  }
  const penalised = [];
  for await (const page of store.summaries(shown)) {
    for (const run of page) {
      const cell = cells.get(run.cell) as PlannedCell;
      ended.set(runId(run.cell, run.seed), finished(cell, run));
      if (isPenalised(cell, run.best)) penalised.push(run);
    }
  }
  // The empty set is feasible, though it has the value of a penalised one.
  for await (const page of store.records(selectionOf(penalised))) {
    for (const run of page) ended.set(run.id, finished(cells.get(run.cell) as PlannedCell, run));
  }
  return ended;
}
