import type { BuiltInDefinition, BuiltInProblem } from '@octs/core';
import { defineProblem, InputError, Random } from '@octs/core';
import { checkDimension } from './dimension.ts';
import {
  FILE_LIMITS,
  FILE_OPTION,
  parsedOnce,
  readProblemFile,
} from './files/read-problem-file.ts';
import { greatestChange, satisfiedWeight } from './maxsat/formula.ts';
import { byClauses } from './maxsat/formula-problem.ts';
import { type FileFormula, readFormula } from './maxsat/read-formula.ts';

const formulaOf = parsedOnce(readFormula);
const CLAUSE_LENGTH = 3;
/** Keeps this random stream distinct from the two of a run with the same seed. */
const INSTANCE_STREAM = 2;

/** f(x) = Σ w over the clauses that x leaves unsatisfied, to be minimised. */
export const maxsat: BuiltInDefinition = defineProblem({
  name: 'maxsat',
  title: 'MaxSAT',
  about: 'The cost of unsatisfied clauses, of a CNF or WCNF file or of random 3-SAT',
  revision: 1,
  hasStructure: true,
  otherRevisions: [2],
  options: {
    file: { ...FILE_OPTION, optional: true },
    clauses: {
      kind: 'integer',
      about: 'in place of a file, this many random clauses',
      min: 1,
      max: FILE_LIMITS.entries,
      optional: true,
    },
    instance: {
      kind: 'integer',
      about: 'which random formula',
      min: 0,
      max: 2 ** 32 - 1,
      default: '1',
    },
  },
  readFiles: readProblemFile,
  fixedDim: (files) => files.file && formulaOf(files, {}).dim,
  create({ dim, files, options: { clauses, instance } }) {
    if ((clauses === undefined) === (files.file === undefined)) {
      throw new InputError('give either file=PATH, or clauses=M for a random formula.');
    }
    return costProblem(
      clauses === undefined ? formulaOf(files, {}) : randomFormula(dim, clauses, instance),
    );
  },
});

function costProblem(formula: FileFormula): BuiltInProblem {
  const { dim, clauses, scale, hardWeight, notes = [] } = formula;
  const total = clauses.reduce((sum, { weight }) => sum + weight, 0);
  const costOf = (x: Uint8Array): number => total - satisfiedWeight(formula, x);
  return {
    dim,
    sense: 'min',
    notes,
    revision: notes.length > 0 ? 2 : 1,
    lipschitz: greatestChange(formula) / scale,
    plain: (x) => costOf(x) / scale,
    ...(hardWeight !== undefined && {
      feasible: (x: Uint8Array) => costOf(x) < hardWeight,
      penaltyFrom: hardWeight / scale,
    }),
    ...byClauses(formula, -scale, -total),
  };
}

/** Each clause has three different variables, with fair signs, and the weight 1. */
function randomFormula(dim: number, length: number, instance: number): FileFormula {
  checkDimension('maxsat', dim, { least: CLAUSE_LENGTH });
  const random = new Random(instance, dim, INSTANCE_STREAM);
  const clauses = Array.from({ length }, () => {
    const variables = new Set<number>();
    while (variables.size < CLAUSE_LENGTH) variables.add(1 + random.below(dim));
    return { weight: 1, literals: [...variables].map((v) => (random.below(2) === 0 ? v : -v)) };
  });
  return { dim, clauses, scale: 1 };
}
