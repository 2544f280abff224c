import { formatBits, runToEnd, startPoint } from '@octs/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  blackBoxSolvers,
  ones,
  problemOf,
  randomFunction,
  setupOf,
  visit,
} from './testing/harness.ts';

/** Stands in for defaults that would spend an affordable budget on uniform points alone. */
const LIGHT = { combo: 'combo:initial=4,burnin=2,samples=2,candidates=20,starts=2' };
const NANOSECONDS_A_RUN = 20e6;

/** Every black-box solver with its defaults, and with each other choice of each option. */
const specs = blackBoxSolvers.flatMap(({ name, options }) => [
  LIGHT[name] ?? name,
  ...Object.entries(options).flatMap(([key, option]) =>
    (option.choices ?? [])
      .filter((choice) => choice !== option.default)
      .map((choice) => `${name}:${key}=${choice}`),
  ),
]);

const runs = fc.record({
  dim: fc.constantFrom(1, 2, 3, 7, 31, 32, 33, 64, 65),
  budget: fc.integer({ min: 1, max: 150 }),
  seed: fc.nat(2 ** 32 - 1),
  key: fc.nat(),
});

/** As much of a budget as the solver, by its own estimate, spends quickly. */
function affordable(spec, dim, budget) {
  const { solver, options } = setupOf(spec, dim, { budget });
  const quick = budget * solver.cost({ dim, budget, options }).nanoseconds <= NANOSECONDS_A_RUN;
  return quick || budget === 1 ? budget : affordable(spec, dim, budget - 1);
}

function forRuns(spec, check) {
  const quickRuns = runs.map((run) => ({ ...run, budget: affordable(spec, run.dim, run.budget) }));
  fc.assert(fc.property(quickRuns, check), { numRuns: 25 });
}

describe.each(specs)('%s', (spec) => {
  test('starts at the shared point, keeps to its budget, and traces each improvement', () => {
    forRuns(spec, ({ dim, budget, seed, key }) => {
      const f = randomFunction(key);
      const { points, ...result } = visit(spec, dim, f, { budget, seed });
      const values = points.map(f);
      const trace = values.flatMap((value, i) =>
        value > Math.max(...values.slice(0, i)) ? [[i + 1, value]] : [],
      );
      const [bestAt, best] = trace.at(-1);
      expect(points[0]).toBe(formatBits(startPoint(dim, seed), dim));
      expect(points.length).toBeLessThanOrEqual(budget);
      expect(result.stop === 'budget').toBe(points.length === budget);
      expect(result).toMatchObject({
        trace,
        best,
        bestAt,
        x: points[bestAt - 1],
        evaluations: points.length,
      });
    });
  });

  test('asks for the same points through the fast driver', () => {
    forRuns(spec, ({ dim, budget, seed, key }) => {
      const f = randomFunction(key, 4);
      const { points, seconds: _, ...plain } = visit(spec, dim, f, { budget, seed });
      const seen = [];
      const problem = problemOf(dim, (x) => f(x, seen.push(x)));
      expect(runToEnd(problem, setupOf(spec, dim, { budget, seed }))).toMatchObject(plain);
      expect(seen).toEqual(points);
    });
  });

  test('minimises f just as it maximises −f', () => {
    const f = randomFunction(7);
    const budget = affordable(spec, 12, 100);
    const down = visit(spec, 12, f, { budget, sense: 'min' });
    expect(down.points).toEqual(visit(spec, 12, (x) => -f(x), { budget }).points);
    expect(down.best).toBe(Math.min(...down.points.map(f)));
  });

  test('sets no bit past the dimension', () => {
    const problem = problemOf(33, ones);
    const evaluator = problem.evaluator();
    const lastWords = new Set();
    evaluator.evaluate = (point) => lastWords.add(point[1] >>> 1).size;
    const budget = affordable(spec, 33, 100);
    runToEnd({ ...problem, evaluator: () => evaluator }, setupOf(spec, 33, { budget }));
    expect([...lastWords]).toEqual([0]);
  });

  test.each([1e-300, 1e6, 1e300])('spends its budget on values scaled by %d', (scale) => {
    const budget = affordable(spec, 40, 120);
    const { evaluations, stop } = visit(spec, 40, (x) => scale * (ones(x) - 30), {
      budget,
      lipschitz: 9 * scale,
    });
    expect({ evaluations, stop }).toEqual({ evaluations: budget, stop: 'budget' });
  });
});
