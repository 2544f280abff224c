import { type BuiltInDefinition, defineProblem } from '@octs/core';
import { checkDimension } from './dimension.ts';
import { LabsEvaluator, LONGEST_SEQUENCE, meritFactor } from './labs/labs-evaluator.ts';

/**
 * Low-autocorrelation binary sequences: f(x) = d² / (2E), with E = Σₖ (Σᵢ sᵢ sᵢ₊ₖ)² and s = 2x − 1
 * (Packebusch and Mertens, J. Phys. A 49, 2016).
 */
export const labs: BuiltInDefinition = defineProblem({
  name: 'labs',
  title: 'LABS',
  about: 'The merit factor of a low-autocorrelation sequence; d is at least 2',
  revision: 1,
  cite: 'Packebusch and Mertens (2016). Low autocorrelation binary sequences. Journal of Physics A 49.',
  options: {},
  create({ dim }) {
    checkDimension('labs', dim, { least: 2, most: LONGEST_SEQUENCE });
    const lowest = lowestEnergy(dim);
    return {
      dim,
      sense: 'max',
      optimum: lowest && { value: meritFactor(dim, lowest.energy), proven: lowest.proven },
      cost: { point: 10 + dim / 6 + (dim * dim) / 120, flip: 8 + dim / 12 },
      plain,
      evaluator: () => new LabsEvaluator(dim),
    };
  },
});

function plain(x: Uint8Array): number {
  let energy = 0;
  for (let lag = 1; lag < x.length; lag++) {
    let correlation = 0;
    for (let i = 0; i + lag < x.length; i++) correlation += (2 * x[i] - 1) * (2 * x[i + lag] - 1);
    energy += correlation * correlation;
  }
  return meritFactor(x.length, energy);
}

/**
 * The lowest known energies for d = 2, 3, …, 100. Up to 66 they are proven (Packebusch and Mertens,
 * J. Phys. A 49, 2016); the others are from the tables of Knauer and Bošković, and from QOBLIB.
 */
const ENERGIES = [
  1, 1, 2, 2, 7, 3, 8, 12, 13, 5, 10, 6, 19, 15, 24, 32, 25, 29, 26, 26, 39, 47, 36, 36, 45, 37, 50,
  62, 59, 67, 64, 64, 65, 73, 82, 86, 87, 99, 108, 108, 101, 109, 122, 118, 131, 135, 140, 136, 153,
  153, 166, 170, 175, 171, 192, 188, 197, 205, 218, 226, 235, 207, 208, 240, 257, 241, 250, 274,
  295, 275, 300, 308, 341, 329, 334, 358, 347, 339, 352, 372, 377, 377, 430, 414, 439, 431, 448,
  432, 453, 477, 498, 486, 499, 479, 520, 536, 545, 577, 578,
];
const LONGEST_PROVEN = 66;

function lowestEnergy(dim: number): { energy: number; proven: boolean } | undefined {
  const energy: number | undefined = ENERGIES[dim - 2];
  return energy === undefined ? undefined : { energy, proven: dim <= LONGEST_PROVEN };
}
