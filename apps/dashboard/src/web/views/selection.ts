// What the address chooses, as the routes take it, and the addresses of cells and runs.

import { flagParam, hrefWith, param, params } from '../address.ts';
import type { Input } from '../live/request.ts';
import { OTHER_RESULTS } from '../parts/layout.tsx';
import type { FieldName } from './view.ts';

type Filters = Pick<
  Input<'GET /api/runs'>,
  'name' | 'solver' | 'problem' | 'dims' | 'seeds' | 'cell' | 'exact'
>;

export function chosenRuns(): Filters {
  const [name, solver, problem, dims, seeds, cell] = [
    'name',
    'solver',
    'problem',
    'dims',
    'seeds',
    'cell',
  ].map(params);
  return { name, solver, problem, dims, seeds, cell, exact: flagParam('exact') };
}

/** The values of a view's fields. Those of other views stay in the address, and have no effect. */
export function fieldValues(fields: readonly FieldName[]): Record<string, string[]> {
  return Object.fromEntries(fields.map((name) => [name, params(name)]));
}

/** The field `measure`, and the one that the chosen measure needs. */
export function measureFields(): FieldName[] {
  const measure = param('measure');
  return measure === 'ert'
    ? ['measure', 'target']
    : measure === 'aocc'
      ? ['measure', 'range']
      : ['measure'];
}

const LEFT_BEHIND = { ...OTHER_RESULTS, sort: undefined, hide: undefined, id: undefined };

export function cellHref(cell: string | readonly string[]): string {
  return hrefWith({ ...LEFT_BEHIND, state: undefined, statistic: undefined, cell }, '/cell');
}

export function runHref(id: string): string {
  return hrefWith({ ...LEFT_BEHIND, id }, '/run');
}

export function experimentHref(): string {
  return hrefWith({ ...LEFT_BEHIND, cell: undefined }, '/experiment');
}

export function seriesHref(cell: string, seed?: number): string {
  return seed === undefined ? cellHref(cell) : runHref(`${cell}-${seed}`);
}
