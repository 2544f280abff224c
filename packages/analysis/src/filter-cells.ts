import type { Spec } from '@octs/core';
import {
  atOption,
  atPlace,
  formatSpec,
  InputError,
  parseSpec,
  quote,
  unknownName,
} from '@octs/core';
import type { PlannedCell, Seeds } from '@octs/experiment';
import { formatSeeds, intersectSeeds, mergeSeeds, parseDims, parseSeeds } from '@octs/experiment';
import { hasDefault, hasOption, optionNames, type Role } from './cell-options.ts';

/** A run must pass every filter that is given, and passes a list by matching any entry. */
export interface Filters {
  /** A bare name matches whatever the options are; a spec, the options that it gives. */
  readonly solvers?: readonly Spec[];
  readonly problems?: readonly Spec[];
  /** A spec then matches only if all its other options have their defaults. */
  readonly exact?: boolean;
  readonly dims?: readonly number[];
  readonly seeds?: Seeds;
  /** By id. */
  readonly cells?: readonly string[];
}

type Cells = readonly PlannedCell[];

const MOST_LISTED = 20;

/** The runs that pass. A filter that matches nothing is an error, which says what there is. */
export function filterCells(cells: Cells, filters: Filters): PlannedCell[] {
  const { solvers = [], problems = [], dims, seeds, exact, cells: ids } = filters;
  const steps: Array<[option: string, keep: (from: Cells) => Cells]> = [];
  if (ids) steps.push(['cell', (from) => withIds(from, ids)]);
  if (solvers.length > 0)
    steps.push(['solver', (from) => withSpecs(from, 'solver', solvers, exact)]);
  if (problems.length > 0) {
    steps.push(['problem', (from) => withSpecs(from, 'problem', problems, exact)]);
  }
  if (dims) steps.push(['dims', (from) => withDims(from, dims)]);
  if (seeds) steps.push(['seeds', (from) => withSeeds(from, seeds)]);

  let kept = cells;
  const narrowedBy: string[] = [];
  for (const [option, keep] of steps) {
    const before = kept;
    const part =
      narrowedBy.length > 0
        ? `among the runs of the chosen ${narrowedBy.join(' and ')}`
        : undefined;
    kept = atPlace({ option, part }, () => keep(before));
    if (kept.length < before.length) narrowedBy.push(option);
  }
  return [...kept];
}

export function withSpecs(cells: Cells, role: Role, specs: readonly Spec[], exact = false): Cells {
  const matched = new Set(specs.flatMap((spec) => matching(cells, role, spec, exact)));
  return cells.filter((cell) => matched.has(cell));
}

function matching(cells: Cells, role: Role, spec: Spec, exact: boolean): Cells {
  const named = cells.filter((cell) => cell[role].name === spec.name);
  if (named.length === 0) {
    throw unknownName(role, spec.name, [...new Set(cells.map((cell) => cell[role].name))]);
  }
  const options = Object.entries(spec.options);
  const setsMore = (cell: PlannedCell): boolean =>
    Object.keys(cell[role].options).some(
      (name) => !Object.hasOwn(spec.options, name) && !hasDefault(cell, role, name),
    );
  const matched = named.filter(
    (cell) =>
      options.every(([name, text]) => hasOption(cell, role, name, text)) &&
      !(exact && setsMore(cell)),
  );
  if (matched.length > 0) return matched;

  const known = optionNames(named, role);
  const stray = options.find(([name]) => !known.includes(name));
  if (stray) throw unknownName(`option of ${spec.name}`, stray[0], known);
  const labels = new Set(named.map((cell) => formatSpec(cell[role])));
  throw unknownName(role, formatSpec(spec), [...labels]);
}

function withIds(cells: Cells, ids: readonly string[]): Cells {
  const kept = cells.filter(({ cell }) => ids.includes(cell));
  if (kept.length > 0) return kept;
  throw new InputError(
    `no cell has the id ${quote(ids[0])}. The summary lists the ids, as CSV or JSON.`,
  );
}

function withDims(cells: Cells, dims: readonly number[]): Cells {
  const wanted = new Set(dims);
  const kept = cells.filter(({ spec }) => wanted.has(spec.dim));
  if (kept.length > 0) return kept;
  const present = [...new Set(cells.map(({ spec }) => spec.dim))].sort((a, b) => a - b);
  const nearest = present.reduce((a, b) => (Math.abs(b - dims[0]) < Math.abs(a - dims[0]) ? b : a));
  const choices = present.length <= MOST_LISTED ? ` Choose from: ${present.join(', ')}.` : '';
  const others = dims.length > 1 ? ', or another of those given' : '';
  throw new InputError(
    `no run has dimension ${dims[0]}${others}. Did you mean ${nearest}?${choices}`,
  );
}

function withSeeds(cells: Cells, seeds: Seeds): Cells {
  const kept = cells
    .map((cell) => ({ ...cell, seeds: intersectSeeds(cell.seeds, seeds) }))
    .filter((cell) => cell.seeds.length > 0);
  if (kept.length > 0) return kept;
  const present = mergeSeeds(cells.flatMap((cell) => cell.seeds));
  throw new InputError(`no run has a seed in ${brief(seeds)}. Choose from: ${brief(present)}.`);
}

function brief(seeds: Seeds): string {
  return formatSeeds(seeds.slice(0, MOST_LISTED)) + (seeds.length > MOST_LISTED ? ',…' : '');
}

/** Each filter's values, as they were typed. */
export interface FilterArguments {
  readonly solver?: readonly string[];
  readonly problem?: readonly string[];
  readonly dims?: readonly string[];
  readonly seeds?: readonly string[];
  readonly exact?: boolean;
  readonly cell?: readonly string[];
}

export function parseFilters(given: FilterArguments): Filters {
  const { solver, problem, dims, seeds, exact, cell } = given;
  return {
    solvers: atOption('solver', () => solver?.map(parseName)),
    problems: atOption('problem', () => problem?.map(parseName)),
    dims: dims && atOption('dims', () => parseDims(dims.join())),
    seeds: seeds && atOption('seeds', () => parseSeeds(seeds.join())),
    exact,
    cells: cell,
  };
}

/** A spec, or any other name, as imported runs may have: `(1+1) EA`. */
export function parseName(text: string): Spec {
  return /^\s*[\w.+-]+\s*(:\s*[a-z][\w-]*\s*=|$)/i.test(text)
    ? parseSpec(text)
    : { name: text, options: {} };
}
