import { checkpoint, endOf, type Horizon, timeLimitOf } from '@octs/analysis';
import { atOption, NO_BUDGET } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';

export const AXIS_TITLES: Readonly<Record<Horizon['unit'], string>> = {
  evaluations: 'Evaluations',
  seconds: 'Seconds',
};

/** What a cell's curve runs over. */
export interface Extent extends Horizon {
  /** Where the tables read the runs, if the axis has that unit. */
  readonly checkpoint?: number;
  /** Whether the checkpoint is a time, and the cell has no time limit. */
  readonly lacksClock?: boolean;
}

/**
 * A curve runs to its cell's end, in the unit of the checkpoint `at` if there is one. Runs without a
 * budget have no end in evaluations, so the checkpoint is theirs.
 */
export function extentOf(cell: PlannedCell, at: string | undefined): Extent {
  if (at === undefined) return endOf(cell);
  const { unit, places } = atOption('at', () => checkpoint([cell], at));
  const place = places.get(cell.cell) as number;
  const { budget, stop } = cell.spec;
  if (unit === 'evaluations')
    return { unit, at: budget === NO_BUDGET ? place : budget, checkpoint: place };
  if (stop?.seconds === undefined) return { ...endOf(cell), lacksClock: true };
  return { unit, at: timeLimitOf(cell), checkpoint: place };
}
