import { fileURLToPath } from 'node:url';
import { createBits, flipBit, InputError, Random, startPoint, unpackBits } from '@octs/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { instancesFolder, needShared } from '../../../test/support/shared.ts';
import { problems } from './registry.ts';
import { expectRoutesAgree } from './testing/expect-routes-agree.ts';
import { makeProblem } from './testing/make-problem.ts';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const AROUND_WORDS = [...range(1, 6), ...range(30, 35), ...range(62, 66), 70, ...range(125, 130)];

const EXAMPLES = {
  pbo: 'pbo:id=7,instance=51',
  maxsat: 'maxsat:clauses=4*d',
  maxcut: `maxcut:file=${instancesFolder}/karate.gph`,
  clique: `clique:file=${instancesFolder}/karate.gph`,
  opb: `opb:file=${fileURLToPath(new URL('../../../test/inputs/choice.opb', import.meta.url))}`,
  qubo: `qubo:file=${instancesFolder}/gka1b.sparse`,
};

/** The problem at each of these dimensions that it takes, or at its own. */
async function sized(definition, dims, context) {
  const spec = EXAMPLES[definition.name] ?? definition.name;
  const fixed = /file=/.test(spec) || (!EXAMPLES[definition.name] && definition.fixedDim?.({}, {}));
  if (fixed) needShared(context);
  const made = [];
  for (const dim of fixed ? [fixed] : dims) {
    try {
      made.push(await makeProblem(spec, dim));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  expect(made).not.toEqual([]);
  return made;
}

describe.each(problems)('$name', (definition) => {
  test('is the plain value by every route', async (context) => {
    const made = await sized(definition, AROUND_WORDS, context);
    for (const problem of made) {
      const { dim } = problem;
      expect(problem.structure !== undefined).toBe(definition.hasStructure === true);
      const ends = [0, dim - 1, dim >> 1, 0];
      for (const bit of [0, 1]) expectRoutesAgree(problem, Array(dim).fill(bit), ends);
      const start = fc.array(fc.integer({ min: 0, max: 1 }), { minLength: dim, maxLength: dim });
      const flips = fc.array(fc.nat(dim - 1), { maxLength: 12 });
      fc.assert(
        fc.property(start, flips, (x, indices) => expectRoutesAgree(problem, x, indices)),
        { numRuns: Math.ceil(100 / made.length) },
      );
    }
  });

  test('lets evaluators take turns', async (context) => {
    const made = await sized(definition, [40, 70], context);
    const random = new Random(1);
    const walks = [...made, ...made].map((problem, seed) => {
      const walk = {
        problem,
        point: startPoint(problem.dim, seed),
        evaluator: problem.evaluator(),
      };
      walk.evaluator.load(walk.point);
      return walk;
    });
    for (let turn = 0; turn < 200; turn++) {
      const { problem, point, evaluator } = walks[random.below(walks.length)];
      const index = random.below(problem.dim);
      const peeked = turn % 2 ? evaluator.peek(index) : undefined;
      evaluator.flip(index);
      flipBit(point, index);
      const value = problem.plain(unpackBits(point, new Uint8Array(problem.dim)));
      expect(peeked ?? evaluator.value()).toBe(value);
    }
  });
});

describe.each(problems.filter(({ fixedDim }) => !fixedDim))('$name of any size', (definition) => {
  test('is the plain value at 4,096 bits', async (context) => {
    for (const problem of await sized(definition, [4095, 4096], context)) {
      const { dim } = problem;
      expectRoutesAgree(problem, unpackBits(startPoint(dim, 1), new Uint8Array(dim)), [dim - 1, 7]);
    }
  });

  test('has its optimum and Lipschitz constant, by enumeration', async (context) => {
    for (const problem of await sized(definition, range(1, 15), context)) {
      const evaluator = problem.evaluator();
      const point = createBits(problem.dim);
      const values = range(0, 2 ** problem.dim - 1).map((x) => evaluator.evaluate(point.fill(x)));
      let steepest = 0;
      for (let x = 0; x < values.length; x++) {
        for (let bit = 1; bit < values.length; bit *= 2) {
          steepest = Math.max(steepest, values[x] - values[x ^ bit]);
        }
      }
      const best = values.reduce((a, b) => Math[problem.sense](a, b));
      expect(problem.optimum).toEqual({ value: best, proven: true });
      expect(steepest).toBeLessThanOrEqual((problem.lipschitz ?? Infinity) + 1e-12);
    }
  });
});
