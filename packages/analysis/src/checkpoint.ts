import { evaluateCount, InputError, NO_BUDGET, parseSeconds, quote, withAdvice } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';

/** A place in a run: after so many evaluations, or so many seconds of search. */
export interface Horizon {
  readonly unit: 'evaluations' | 'seconds';
  readonly at: number;
}

/** The place at which runs are compared. */
export interface Checkpoint {
  readonly unit: Horizon['unit'];
  /** By cell id. Capped at the cell's budget or time limit, because a run has no values after that. */
  readonly places: ReadonlyMap<string, number>;
  /** The ids of the cells that end before the place that was asked for. */
  readonly cutShort: ReadonlySet<string>;
}

/** Where a cell's runs end: at their budget, or without one at their time limit. */
export function endOf(cell: PlannedCell): Horizon {
  const { budget } = cell.spec;
  return budget === NO_BUDGET
    ? { unit: 'seconds', at: timeLimitOf(cell) }
    : { unit: 'evaluations', at: budget };
}

/** Infinity for a cell that has none. */
export function timeLimitOf({ spec }: PlannedCell): number {
  return tidy(spec.stop?.seconds ?? Number.POSITIVE_INFINITY);
}

/** The seconds of a checkpoint that is a time, such as `2s`. A bare number counts evaluations. */
export function secondsIn(text: string | undefined): number | undefined {
  const isTime = text !== undefined && /^[\d.e+-]+ ?[smh][a-z]*$/.test(text.trim());
  return isTime ? tidy(parseSeconds(text.trim())) : undefined;
}

/** Reads a number, arithmetic in `d`, or a time. */
export function checkpoint(cells: readonly PlannedCell[], text: string): Checkpoint {
  const seconds = secondsIn(text);
  const places = new Map<string, number>();
  const cutShort = new Set<string>();
  for (const cell of cells) {
    const { dim, budget } = cell.spec;
    const asked = seconds ?? evaluationsIn(text, dim);
    const end = seconds === undefined ? budget : timeLimitOf(cell);
    if (asked > end) cutShort.add(cell.cell);
    places.set(cell.cell, Math.min(asked, end));
  }
  return { unit: seconds === undefined ? 'evaluations' : 'seconds', places, cutShort };
}

/** Refuses a time as the checkpoint of cells none of which has times. */
export function checkTimed(cells: readonly PlannedCell[], text: string | undefined): void {
  if (secondsIn(text) === undefined || cells.length === 0) return;
  if (cells.some(({ spec }) => spec.stop?.seconds)) return;
  throw new InputError(
    `${quote(String(text))} is a time, and only runs with a time limit keep the times of their improvements. ` +
      'These have none. Give a number of evaluations, or run them with a stop rule such as time=10s.',
  );
}

function evaluationsIn(text: string, dim: number): number {
  const count = withAdvice('Or give a time with its unit, such as 0.5s.', () =>
    evaluateCount(text, { d: dim }),
  );
  if (count >= 1) return count;
  throw new InputError(`${quote(text)} gives ${count} at d = ${dim}. Evaluations count from 1.`);
}

/** So that 9ms and 0.009s are one time. */
function tidy(seconds: number): number {
  return Number(seconds.toPrecision(12));
}
