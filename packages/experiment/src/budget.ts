import type { RunSize, SolverDefinition } from '@octs/core';
import { evaluateCount, InputError, NO_BUDGET, withAdvice } from '@octs/core';
import { DEFAULT_BUDGET } from './grid.ts';
import { checkRange, LIMITS } from './limits.ts';

/** What a solver's history may always take, however little memory its run has. */
const LEAST_ROOM = 2 ** 20;

/** The budget of one search that names none. Grids always take `DEFAULT_BUDGET`, which their ids hold. */
export function defaultBudget(isTimed: boolean): string {
  return isTimed ? 'none' : DEFAULT_BUDGET;
}

/** Reads a number, arithmetic in `d`, or `none`, which needs the time limit `seconds`. */
export function readBudget(text: string, dim: number, seconds: number | undefined): number {
  if (text.trim() !== 'none') {
    const count = withAdvice(
      'To run for a time instead, give the budget none and a time limit.',
      () => evaluateCount(text, { d: dim }),
    );
    return checkRange('budget', count, 1, LIMITS.budget);
  }
  if (seconds !== undefined) return NO_BUDGET;
  throw new InputError(
    'the budget "none" needs a time limit, or a run might never end. Add one, such as the stop rule time=10s, or give a number of evaluations.',
  );
}

/**
 * The budget that a solver is given. Without one, a solver that has a limit of its own, or whose memory
 * grows, gets the most evaluations that it can make. That is no part of a cell, for it follows estimates.
 */
export function workingBudget(
  solver: SolverDefinition,
  size: RunSize,
  bytes: number = LIMITS.runBytes,
): number {
  if (size.budget !== NO_BUDGET) return size.budget;
  const bytesAt = (budget: number): number => solver.cost({ ...size, budget }).bytes ?? 0;
  const fixed = bytesAt(1);
  // While a table doubles, the old one is there too.
  const most = fixed + Math.max(LEAST_ROOM, (bytes - fixed) / 2);
  const fits = (budget: number): boolean =>
    accepts(solver, { ...size, budget }) && bytesAt(budget) <= most;
  if (fits(NO_BUDGET)) return NO_BUDGET;
  let [low, high] = [1, LIMITS.budget as number];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(middle)) low = middle;
    else high = middle - 1;
  }
  const step = 10 ** Math.max(0, String(low).length - 3);
  return low - (low % step);
}

function accepts(solver: SolverDefinition, size: RunSize): boolean {
  try {
    solver.check?.(size);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
