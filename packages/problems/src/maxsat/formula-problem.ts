import type { BuiltInProblem, ClauseIndex, Evaluator } from '@octs/core';
import { ClauseEvaluator } from './clause-evaluator.ts';
import { ClauseGainEvaluator } from './clause-gain-evaluator.ts';
import { type Formula, greatestChange, satisfiedWeight } from './formula.ts';
import { indexClauses } from './index-clauses.ts';
import { QuadraticEvaluator } from './quadratic-evaluator.ts';
import type { QuadraticTables } from './quadratic-tables.ts';
import { fitsQuadraticTables, GROUP, quadraticTables } from './quadratic-tables.ts';

/** Maximises satisfied weight / divisor. The tables are built for the first evaluator. */
export function formulaProblem(formula: Formula, divisor: number): BuiltInProblem {
  return {
    dim: formula.dim,
    sense: 'max',
    lipschitz: greatestChange(formula) / divisor,
    plain: (x) => satisfiedWeight(formula, x) / divisor,
    ...byClauses(formula, divisor),
    ...(fitsQuadraticTables(formula) && byTables(formula, divisor)),
  };
}

type FastForm = Pick<BuiltInProblem, 'cost' | 'evaluator' | 'structure'>;

function byTables(formula: Formula, divisor: number): FastForm {
  const groups = Math.ceil(formula.dim / GROUP);
  let tables: QuadraticTables | undefined;
  return {
    cost: { point: 12 + 1.2 * groups * groups, flip: 3 + 2 * groups },
    evaluator(): Evaluator {
      tables ??= quadraticTables(formula);
      return new QuadraticEvaluator(tables, divisor);
    },
  };
}

/** Evaluates (satisfied weight + offset) / divisor. */
export function byClauses(formula: Formula, divisor: number, offset = 0): FastForm {
  const size = formula.clauses.reduce((sum, { literals }) => sum + literals.length, 0);
  let index: ClauseIndex | undefined;
  const clauses = (): ClauseIndex => {
    index ??= indexClauses(formula);
    return { ...index, constant: index.constant + offset };
  };
  return {
    cost: { point: 5 + 2 * size, flip: 5 + (3 * size) / formula.dim },
    evaluator: () => new ClauseEvaluator(clauses(), divisor),
    structure: {
      gainEvaluator: () => new ClauseGainEvaluator(clauses(), divisor),
      ...(formula.clauses.every(({ weight }) => weight >= 0) && { clauses }),
    },
  };
}
