/** Weighted clauses over the variables 1…dim. Weights are integers of either sign. */
export interface Formula {
  readonly dim: number;
  readonly clauses: readonly Clause[];
  /** The weight of each hard clause, if there is one. It exceeds all soft ones together. */
  readonly hardWeight?: number;
}

interface Clause {
  readonly weight: number;
  /** v stands for xᵥ, and −v for its negation. */
  readonly literals: readonly number[];
}

export function satisfiedWeight({ clauses }: Formula, x: Uint8Array): number {
  const holds = (literal: number): boolean => x[Math.abs(literal) - 1] === Number(literal > 0);
  return clauses.reduce(
    (sum, { weight, literals }) => sum + (literals.some(holds) ? weight : 0),
    0,
  );
}

/** A bound on the change in satisfied weight that one flip can make. */
export function greatestChange({ dim, clauses }: Formula): number {
  // Making a literal true gains at most its clauses' positive weights and its negation's negative ones.
  const gains = new Float64Array(2 * dim + 1);
  for (const { weight, literals } of clauses) {
    for (const literal of literals)
      gains[dim + (weight > 0 ? literal : -literal)] += Math.abs(weight);
  }
  return gains.reduce((most, gain) => Math.max(most, gain), 0);
}
