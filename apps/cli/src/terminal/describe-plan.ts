import { counted, formatCount, formatDuration, NO_BUDGET } from '@octs/core';
import type { GridSize } from '@octs/library';

/** The lines of a dry run. */
export function describePlan(size: GridSize): string[] {
  const { name, total, cells, evaluations, stored, threads, secondsLeft, untimed } = size;
  const most =
    evaluations === NO_BUDGET
      ? 'with no limit on evaluations'
      : `up to ${counted(evaluations, 'evaluation')}`;
  const runs = `${name}: ${counted(total, 'run')} in ${counted(cells, 'cell')}, ${most}.`;
  const split =
    stored === undefined
      ? ''
      : ` ${formatCount(stored)} already stored, ${formatCount(total - stored)} to run.`;
  const time = `Estimated time on ${counted(threads, 'thread')}`;
  if (untimed === 0) return [runs + split, `${time}: ${formatDuration(secondsLeft)}.`];
  return [
    runs + split,
    `${time}: unknown, because your code in ${counted(untimed, 'run')} has not been timed.`,
    'Add --time-code to time a few evaluations of it.',
  ];
}
