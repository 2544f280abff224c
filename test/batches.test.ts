import { Run, StepwiseRun } from '@octs/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeProblem } from '../packages/problems/src/testing/make-problem.ts';
import { setupOf } from '../packages/solvers/src/testing/harness.ts';

const outcomeOf = ({ best, x, trace, evaluations, stop }) => ({
  best,
  x,
  trace,
  evaluations,
  stop,
});

test.each(['octs', 'ga', 'ga:population=2', 'ga:population=500'])(
  '%s on LABS gives in batches the run that it gives point by point',
  async (spec) => {
    const runs = fc.record({
      dim: fc.constantFrom(5, 32, 33, 70, 129, 300),
      budget: fc.integer({ min: 1, max: 1500 }),
      seed: fc.integer({ min: 1, max: 99 }),
      stop: fc.constantFrom({}, { target: 2 }),
      sense: fc.constantFrom('max', 'min'),
    });
    const agree = fc.asyncProperty(runs, async ({ dim, sense, ...run }) => {
      const problem = { ...(await makeProblem('labs', dim)), sense };
      const evaluator = problem.evaluator();
      const plain = new StepwiseRun(problem, setupOf(spec, dim, run));
      for (let x = plain.ask(); x; x = plain.ask()) plain.tell(evaluator.evaluate(x));
      const fast = new Run(problem, setupOf(spec, dim, run)).advance();
      expect(outcomeOf(fast.result())).toEqual(outcomeOf(plain.result()));
    });
    await fc.assert(agree, { seed: 1, numRuns: 30 });
  },
);
