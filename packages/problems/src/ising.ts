import type { Bits, BuiltInDefinition, Evaluator } from '@octs/core';
import {
  copyBits,
  createBits,
  defineProblem,
  flipBit,
  getBit,
  lastWordMask,
  popcount,
} from '@octs/core';
import { addCutEdge, quadraticStructure } from './files/quadratic-form.ts';

/**
 * f(x) = Σ [xᵢ = xᵢ₊₁] with indices modulo d, best where all bits are equal
 * (Doerr et al., Applied Soft Computing 88, 2020: F19).
 */
export const ising: BuiltInDefinition = defineProblem({
  name: 'ising',
  title: 'Ising',
  about: 'The number of equal neighbours on a ring',
  revision: 1,
  hasStructure: true,
  options: {},
  create: ({ dim }) => ({
    dim,
    sense: 'max',
    optimum: { value: dim, proven: true },
    lipschitz: 2,
    cost: { point: 4 + dim / 16, flip: 4 },
    plain: (x) => x.reduce((equal, bit, index) => equal + Number(bit === x[(index + 1) % dim]), 0),
    evaluator: () => new IsingEvaluator(dim),
    structure: quadraticStructure(
      dim,
      (add) => {
        for (let i = 0; i < dim; i++) addCutEdge(add, i, (i + 1) % dim, -1);
      },
      dim,
    ),
  }),
});

class IsingEvaluator implements Evaluator {
  private readonly current: Bits;
  private equal = 0;

  constructor(private readonly dim: number) {
    this.current = createBits(dim);
  }

  evaluate(point: Bits): number {
    const { dim } = this;
    const last = point.length - 1;
    let before = getBit(point, dim - 1);
    let unequal = 0;
    for (let word = 0; word < last; word++) {
      unequal += popcount(point[word] ^ ((point[word] << 1) | before));
      before = point[word] >>> 31;
    }
    unequal += popcount((point[last] ^ ((point[last] << 1) | before)) & lastWordMask(dim));
    return dim - unequal;
  }

  load(point: Bits): void {
    copyBits(point, this.current);
    this.equal = this.evaluate(point);
  }

  value(): number {
    return this.equal;
  }

  peek(index: number): number {
    const { current, dim } = this;
    if (dim === 1) return 1; // A lone bit is its own neighbour.
    const bit = getBit(current, index);
    const left = getBit(current, (index === 0 ? dim : index) - 1);
    const right = getBit(current, index === dim - 1 ? 0 : index + 1);
    return this.equal + 2 * ((bit ^ left) + (bit ^ right) - 1);
  }

  flip(index: number): void {
    this.equal = this.peek(index);
    flipBit(this.current, index);
  }
}
