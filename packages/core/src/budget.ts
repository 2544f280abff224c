/** The budget of a run that has none, and so ends at its time limit. No search comes near it. */
export const NO_BUDGET: number = Number.MAX_SAFE_INTEGER;

/** A budget as users write it: a number, or `none`. */
export function writtenBudget(budget: number): number | 'none' {
  return budget === NO_BUDGET ? 'none' : budget;
}
