import { packBits, Random, startPoint, unpackBits } from '@octs/core';
import { expect, test } from 'vitest';
import { makeProblem } from '../testing/make-problem.ts';

const range = (length) => Int32Array.from({ length }, (_, index) => index);

test('a whole point has its plain value at every length of the last overlaps', async () => {
  for (let dim = 2; dim <= 135; dim++) {
    const problem = await makeProblem('labs', dim);
    const point = startPoint(dim, 1);
    const x = unpackBits(point, new Uint8Array(dim));
    expect(problem.evaluator().evaluate(point)).toBe(problem.plain(x));
  }
});

test.each([2, 3, 25, 26, 70, 2048, 2049])(
  'flips at once give the value of the whole point, and move nothing, at d = %d',
  async (dim) => {
    const problem = await makeProblem('labs', dim);
    const [evaluator, other] = [problem.evaluator(), problem.evaluator()];
    const random = new Random(dim);
    const indices = range(dim);
    for (const x of [unpackBits(startPoint(dim, 1), new Uint8Array(dim)), Array(dim).fill(1)]) {
      evaluator.load(packBits(x));
      for (const count of [2, 3, 5, 20, dim].filter((some) => some <= dim)) {
        random.shuffle(indices, count);
        const flipped = x.slice();
        for (const index of indices.subarray(0, count)) flipped[index] ^= 1;
        if (count === 3) other.load(packBits(flipped));
        expect(evaluator.peekMany(indices, count)).toBe(other.evaluate(packBits(flipped)));
        x[indices[0]] ^= 1;
        evaluator.flip(indices[0]);
        expect(evaluator.value()).toBe(other.evaluate(packBits(x)));
      }
    }
  },
);

test('a flip that was valued is valued anew after a move or a load', async () => {
  const problem = await makeProblem('labs', 9);
  const evaluator = problem.evaluator();
  const expectNeighbours = (x) => {
    for (const index of [...range(9), ...range(9)])
      expect(evaluator.peek(index)).toBe(problem.plain(x.with(index, 1 - x[index])));
  };
  const x = [1, 1, 0, 1, 0, 0, 0, 1, 1];
  evaluator.load(packBits(x));
  expectNeighbours(x);
  evaluator.flip(2);
  expectNeighbours(x.with(2, 1));
  evaluator.load(packBits(x));
  expectNeighbours(x);
});
