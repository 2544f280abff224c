import { counted, formatList, NO_BUDGET } from '@octs/core';
import { runsCode } from '../cell.ts';
import { type Block, DEFAULT_BUDGET } from '../grid.ts';
import type { PlannedCell } from '../plan.ts';

/** Says which runs will end before their time limit, though their grid gave no budget. `expanded` has each block's cells. */
export function timeNotes(
  blocks: readonly Pick<Block, 'budget'>[],
  expanded: ReadonlyArray<readonly PlannedCell[]>,
): string[] {
  const isShort = ({ cost, spec }: PlannedCell): boolean => cost < (spec.stop?.seconds ?? 0);
  const byDefault = expanded
    .filter((_, i) => blocks[i].budget.isDefault)
    .flat()
    .filter(isShort);
  const bySolver = expanded
    .flat()
    .filter((cell) => cell.spec.budget === NO_BUDGET && isShort(cell));
  const solvers = [...new Set(bySolver.map(({ solver }) => solver.name))];
  // The estimate leaves out the time of users' code.
  const will = byDefault.every(({ spec }) => runsCode(spec)) ? 'may' : 'will probably';
  return [
    byDefault.length > 0 &&
      `The default budget, ${DEFAULT_BUDGET}, ${will} end the runs of ${counted(byDefault.length, 'cell')} before their time limit. ` +
        'Give the budget none to use all the time.',
    bySolver.length > 0 &&
      `${formatList(solvers)} can make only so many evaluations, which will probably end the runs of ${counted(bySolver.length, 'cell')} before their time limit.`,
  ].filter((note) => note !== false);
}
