// A page of runs in some order. Ties keep the order of the cells, and within a cell that of the seeds.

import type { PlannedCell, Seeds } from '@octs/experiment';
import {
  countSeeds,
  eachSeed,
  intersectSeeds,
  LIMITS,
  sliceSeeds,
  subtractRuns,
} from '@octs/experiment';
import { type Store, StoredSeeds } from '@octs/store';

export interface PlannedRun {
  readonly cell: PlannedCell;
  readonly seed: number;
}

/** The places from `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function pageInOrder(cells: readonly PlannedCell[], { from, to }: Span): PlannedRun[] {
  let first = 0;
  return cells.flatMap((cell) => {
    const before = first;
    first += countSeeds(cell.seeds);
    if (first <= from || before >= to) return [];
    return runsOf(cell, sliceSeeds(cell.seeds, from - before, to - before));
  });
}

/** It finds the page's first and last seed by bisection, and lists only the runs between them. */
export function pageBySeed(
  cells: readonly PlannedCell[],
  { from, to }: Span,
  sign: number,
): PlannedRun[] {
  // A key is a seed times the sign, so the runs go by rising key.
  const countBelow = (key: number): number => {
    let count = 0;
    for (const { seeds } of cells) {
      for (const [first, last] of seeds)
        count += Math.max(0, Math.min(last - first + 1, key - (sign > 0 ? first : -last)));
    }
    return count;
  };
  const keyAt = (place: number): number => {
    let [low, high] = [-LIMITS.seed, LIMITS.seed];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (countBelow(middle) <= place) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  const [low, high] = [keyAt(from), keyAt(to - 1)];
  const between: Seeds = [sign > 0 ? [low, high] : [-high, -low]];
  const skipped = countBelow(low);
  return cells
    .flatMap((cell) => runsOf(cell, intersectSeeds(cell.seeds, between)))
    .sort((a, b) => sign * (a.seed - b.seed))
    .slice(from - skipped, to - skipped);
}

/** It keeps one number for each finished run. The runs without a value follow those. */
export async function pageByBest(
  store: Store,
  cells: readonly PlannedCell[],
  { from, to }: Span,
  sign: number,
): Promise<PlannedRun[]> {
  const stored = new StoredSeeds();
  const pages: Float64Array[] = [];
  for await (const page of store.summaries(cells)) {
    const keys = new Float64Array(page.length);
    page.forEach(({ cell, seed, best }, at) => {
      stored.add(cell, seed);
      keys[at] = sign * best;
    });
    pages.push(keys);
  }
  const keys = joined(pages);
  const rest = stored.missingFrom(cells);
  const valued = runsAt(subtractRuns(cells, rest), placesByKey(keys, { from, to }));
  return [...valued, ...pageInOrder(rest, { from: from - keys.length, to: to - keys.length })];
}

/** The indexes of the keys that a stable sort would put into the span, in that order. */
function placesByKey(keys: Float64Array, { from, to }: Span): number[] {
  const sorted = keys.toSorted();
  const span = sorted.subarray(from, to);
  if (span.length === 0) return [];
  const [low, high] = [span[0], span[span.length - 1]];
  // Of the ties at the two ends, some belong to other pages.
  let earlier = from - sorted.indexOf(low);
  let highest = span.length - span.indexOf(high);
  const places: number[] = [];
  keys.forEach((key, place) => {
    if (key < low || key > high || (key === low && earlier-- > 0)) return;
    if (key < high || highest-- > 0) places.push(place);
  });
  return places.sort((a, b) => keys[a] - keys[b] || a - b);
}

/** The runs at these places of the cells' order. */
function runsAt(cells: readonly PlannedCell[], places: readonly number[]): PlannedRun[] {
  const waiting = places.toSorted((a, b) => b - a);
  const runs = new Map<number, PlannedRun>();
  let start = 0;
  for (const cell of cells) {
    for (const [first, last] of cell.seeds) {
      const end = start + last - first + 1;
      while (waiting.length > 0 && waiting[waiting.length - 1] < end) {
        const place = waiting.pop() as number;
        runs.set(place, { cell, seed: first + place - start });
      }
      start = end;
    }
  }
  return places.map((place) => runs.get(place) as PlannedRun);
}

function runsOf(cell: PlannedCell, seeds: Seeds): PlannedRun[] {
  return Array.from(eachSeed(seeds), (seed) => ({ cell, seed }));
}

function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
