import { type BuiltInDefinition, type BuiltInProblem, defineProblem, SOURCES } from '@octs/core';
import { checkDimension } from './dimension.ts';
import { problemText } from './files/text-lines.ts';
import { checkInstance, type Instance, MissingInstanceError, readInstance } from './instances.ts';
import type { Formula } from './maxsat/formula.ts';
import { formulaProblem } from './maxsat/formula-problem.ts';
import { readFormula } from './maxsat/read-formula.ts';

const COMBO_FOLDER =
  'https://raw.githubusercontent.com/QUVA-Lab/COMBO/9529eabb86365ce3a2ca44fff08291a09a853ca2/COMBO/experiments/MaxSAT/maxsat2018_data';

/**
 * f(x) = Σ (w − mean)/σ over the satisfied clauses, as in COMBO (Oh et al., NeurIPS 2019). With n
 * clauses of total weight W, a term is the integer n·w − W over the constant √(n Σw² − W²).
 */
export function standardisedMaxSat({ dim, clauses }: Formula): BuiltInProblem {
  const n = clauses.length;
  const total = clauses.reduce((sum, { weight }) => sum + weight, 0);
  const squares = clauses.reduce((sum, { weight }) => sum + weight * weight, 0);
  const centred = clauses.map(({ weight, literals }) => ({ weight: n * weight - total, literals }));
  return formulaProblem({ dim, clauses: centred }, Math.sqrt(n * squares - total * total));
}

/** A file of the MaxSAT Evaluation 2018, with the best point known. */
interface Benchmark {
  readonly file: string;
  readonly sha256: string;
  readonly best: string;
  readonly proven: boolean;
}

function defineBenchmark({ file, sha256, best, proven }: Benchmark): BuiltInDefinition {
  const name = `maxsat${best.length}`;
  const instance: Instance = { name: file, sha256, url: `${COMBO_FOLDER}/${file}` };
  let problem: BuiltInProblem | undefined;
  return defineProblem({
    name,
    title: `MaxSAT ${best.length}`,
    about: `Weighted MaxSAT on ${file}, with standardised weights`,
    revision: 1,
    hasStructure: true,
    cite: SOURCES.combo,
    options: {},
    readFiles: async () => ({ wcnf: await readInstance(instance) }),
    fixedDim: () => best.length,
    create({ dim, files: { wcnf } }) {
      checkDimension(name, dim, { least: best.length, most: best.length });
      if (!wcnf) throw new MissingInstanceError(instance, 'the run did not bring it');
      // Only one content passes this check, so one problem serves every call.
      checkInstance(instance, wcnf);
      if (problem) return problem;
      const made = standardisedMaxSat(readFormula(problemText(wcnf)));
      problem = { ...made, optimum: { value: made.plain(Uint8Array.from(best, Number)), proven } };
      return problem;
    },
  });
}

export const maxsat28: BuiltInDefinition = defineBenchmark({
  file: 'maxcut-johnson8-2-4.clq.wcnf',
  sha256: '20ab63c7236ffbb92d14ecc1dd56952c3dadb32d27ad61983318c0a9157cc236',
  best: '0100010011010111101011101001',
  proven: true,
});

export const maxsat43: BuiltInDefinition = defineBenchmark({
  file: 'maxcut-hamming8-2.clq.wcnf',
  sha256: '549b41233e2e401a78b9f195a9a439ebdf4526f811e053c0b52f5bbd637620e4',
  best: '0101100110010011111110000100100000111000001',
  proven: false,
});

export const maxsat60: BuiltInDefinition = defineBenchmark({
  file: 'frb-frb10-6-4.wcnf',
  sha256: '07c45406c22b997d264a58d76f2445318171e1c25427ed3407ad3c31c7ccc0ba',
  best: '0'.repeat(60),
  proven: true,
});
