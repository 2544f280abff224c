import { type BuiltInProblem, InputError } from '@octs/core';
import { addCutEdge, quadraticProblem } from '../files/quadratic-form.ts';
import { revalue } from './revalue.ts';

type Step = readonly [down: number, right: number];

export function sideOf(dim: number): number {
  const side = Math.floor(Math.sqrt(dim));
  if (side * side === dim) return side;
  throw new InputError(
    `this function needs a square dimension, not ${dim}. Use ${side ** 2} or ${(side + 1) ** 2}.`,
  );
}

/** The number of equal neighbours on a torus, where each site has one a step away in each way. */
export function isingLattice(dim: number, steps: readonly Step[]): BuiltInProblem {
  const side = sideOf(dim);
  const edges = Array.from({ length: dim }, (_, site) => {
    const [row, column] = [Math.floor(site / side), site % side];
    return steps.map(([down, right]) => [
      site,
      ((row + down) % side) * side + ((column + right) % side),
    ]);
  }).flat();
  const lessUnequal: BuiltInProblem = {
    sense: 'max',
    optimum: { value: 0, proven: true },
    plain: (x) => edges.reduce((sum, [i, j]) => sum - (x[i] ^ x[j]), 0),
    ...quadraticProblem(dim, 1, (add) => {
      for (const [i, j] of edges) addCutEdge(add, i, j, -1);
    }),
  };
  return revalue(lessUnequal, (value) => value + edges.length, 2 * steps.length);
}
