// The solvers that are not black-box, on the problems that offer their structure.

import {
  ClauseGains,
  packBits,
  Random,
  Run,
  runToEnd,
  StepwiseRun,
  startPoint,
  unpackBits,
} from '@octs/core';
import { problems } from '@octs/problems';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { maximize } from '../packages/library/src/entries/main.ts';
import { scratchFarm } from '../packages/library/src/testing/scratch-farm.ts';
import { Cycling } from '../packages/solvers/src/cycling.ts';
import { setupOf } from '../packages/solvers/src/testing/harness.ts';
import { Crossover } from '../packages/solvers/src/walk/crossover.ts';
import { GRAPHS } from '../scripts/bench/instances.ts';

function problemOf(name, { dim, text, ...options }) {
  const definition = problems.find((one) => one.name === name);
  const files = text ? { file: { name: 'made.txt', bytes: Buffer.from(text) } } : {};
  return definition.create({
    dim: dim ?? definition.fixedDim(files, { file: 'made.txt' }),
    options,
    files,
  });
}

const DIM = 9;
const variable = fc.integer({ min: 1, max: DIM });
const weight = fc.integer({ min: -9, max: 9 });
const listing = (entries) =>
  `${DIM} ${entries.length}\n${entries.map((one) => one.join(' ')).join('\n')}\n`;
const entries = fc
  .uniqueArray(fc.tuple(variable, variable, weight), {
    minLength: 4,
    maxLength: 25,
    selector: ([i, j]) => i * i + j * j + 1000 * i * j,
  })
  .map(listing);
const literal = fc.tuple(variable, fc.boolean()).map(([v, sign]) => (sign ? v : -v));
/** Hard and soft clauses, which may be empty, repeat a literal, or always hold. */
const formulas = fc
  .array(fc.tuple(fc.constantFrom(1, 2, 7, 100), fc.array(literal, { maxLength: 4 })), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  })
  .map((clauses) => {
    const lines = clauses.map(([w, literals]) => [w, ...literals, 0].join(' '));
    return problemOf('maxsat', {
      text: `p wcnf ${DIM} ${lines.length} 100\n${lines.join('\n')}\n`,
    });
  });

const SMALL = {
  maxcut: entries.map((text) => problemOf('maxcut', { text, format: 'gset' })),
  qubo: entries.map((text) => problemOf('qubo', { text, sense: 'min' })),
  mis: entries.map((text) => problemOf('mis', { text, format: 'gset' })),
  ladder: fc.constantFrom(2, 4, 10).map((dim) => problemOf('mis', { dim })),
  ising: fc.constantFrom(1, 2, 3, 9).map((dim) => problemOf('ising', { dim })),
  maxsat: formulas,
};

const bytesOf = (problem, point) => unpackBits(point, new Uint8Array(problem.dim));

function optimumOf(problem) {
  const values = Array.from({ length: 2 ** problem.dim }, (_, x) =>
    problem.plain(bytesOf(problem, Int32Array.of(x))),
  );
  return Math[problem.sense](...values);
}

/** The reference driver, on the plain values. */
function runPlainly(problem, setup) {
  const run = new StepwiseRun(problem, setup);
  for (let point = run.ask(); point; point = run.ask())
    run.tell(problem.plain(bytesOf(problem, point)));
  return run.result();
}

const withoutKernel = (problem) => ({
  ...problem,
  structure: { ...problem.structure, quadratic: undefined },
});
const untimed = ({ seconds, ...result }) => result;

/** A clock that moves on by a millisecond whenever it is read. */
function tickingClock() {
  let milliseconds = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => milliseconds++);
}

describe.each([
  ...Object.keys(SMALL).flatMap((kind) => [
    ['cycling', kind],
    ['gain-tabu', kind],
  ]),
  ['weighting', 'maxsat'],
])('%s on %s', (solver, kind) => {
  test('gives the results of the reference driver and sweep, at any budget', () => {
    fc.assert(
      fc.property(
        SMALL[kind],
        fc.integer({ min: 1, max: 400 }),
        fc.nat(),
        (problem, budget, seed) => {
          const setup = setupOf(solver, problem.dim, { budget, seed });
          const result = untimed(runToEnd(problem, setup));
          expect(result).toEqual(untimed(runPlainly(withoutKernel(problem), setup)));
          expect(result).toEqual(untimed(runPlainly(problem, setup)));
          if (result.stop !== 'certified') expect(result.evaluations).toBe(budget);
        },
      ),
      { numRuns: 10 },
    );
  });

  test('finds the optimum of a small instance', () => {
    fc.assert(
      fc.property(SMALL[kind], (problem) => {
        // Clause weighting turns to the soft clauses only once all hard ones hold.
        fc.pre(solver !== 'weighting' || !(optimumOf(problem) >= problem.penaltyFrom));
        const { best } = runToEnd(problem, setupOf(solver, problem.dim, { budget: 3000 }));
        expect(best).toBe(optimumOf(problem));
      }),
      { numRuns: 10 },
    );
  });
});

const torus = problemOf('maxcut', { text: GRAPHS['torus-2000'](1) });

test('runs that take turns with the kernel give the results of the reference sweep', () => {
  const some = [torus, problemOf('ising', { dim: 70 }), torus];
  const setups = some.map(({ dim }, seed) => setupOf('cycling', dim, { budget: 30_000, seed }));
  const runs = some.map((problem, at) => new Run(problem, setups[at]));
  for (let turn = 0; turn < 900; turn++) runs[turn % 3].advance(0);
  expect(runs.map((run) => untimed(run.advance().result()))).toEqual(
    some.map((problem, at) => untimed(runToEnd(withoutKernel(problem), setups[at]))),
  );
});

test('a crossover is at least as good as both parents, and takes the better side of each group', () => {
  const ring = problemOf('ising', { dim: 12 });
  const cross = (problem, first, second) => {
    const evaluator = problem.structure.gainEvaluator();
    const crossover = new Crossover(problem.dim);
    evaluator.load(first);
    crossover.start(first, second);
    for (let bit = 0; bit >= 0; ) {
      bit = crossover.next(evaluator.value(), evaluator);
      if (bit >= 0) evaluator.flip(bit);
    }
    return evaluator.value();
  };
  const parents = ['011000000000', '000000111000'].map((x) => packBits(Array.from(x, Number)));
  expect(cross(ring, ...parents)).toBe(12);
  const [a, b] = [1, 2].map((seed) => startPoint(torus.dim, seed));
  const values = [a, b].map((point) => torus.plain(bytesOf(torus, point)));
  expect(cross(torus, a, b)).toBeGreaterThan(Math.max(...values));
});

test('the gains of clauses follow their changing weights', () => {
  const steps = fc.array(fc.tuple(fc.nat(DIM - 1), fc.nat(), fc.nat(50)));
  fc.assert(
    fc.property(formulas, steps, (problem, changes) => {
      const index = problem.structure.clauses();
      fc.pre(index.weights.length > 0);
      const table = new ClauseGains(index, startPoint(DIM, 1), index.weights.slice());
      for (const [bit, clause, more] of changes) {
        table.flip(bit);
        table.addWeight(clause % index.weights.length, more);
      }
      const members = ({ members, size }) => [...members.subarray(0, size).toSorted()];
      const facts = (one) => [
        one.gains.map((gain) => gain + 0),
        members(one.falseHard),
        members(one.falseSoft),
      ];
      expect(facts(table)).toEqual(facts(new ClauseGains(index, table.point, table.weights)));
    }),
    { numRuns: 50 },
  );
});

describe('auto', () => {
  test('reads the structure only under a time limit', () => {
    const gainEvaluator = vi.fn(torus.structure.gainEvaluator);
    const watched = { ...torus, structure: { ...torus.structure, gainEvaluator } };
    runToEnd(watched, setupOf('auto', torus.dim, { budget: 100 }));
    expect(gainEvaluator).not.toHaveBeenCalled();
    runToEnd(watched, setupOf('auto', torus.dim, { budget: 100, stop: { seconds: 60 } }));
    expect(gainEvaluator).toHaveBeenCalled();
  });

  test.each(Object.keys(SMALL))('under a time limit finds the optimum of %s', (kind) => {
    tickingClock();
    fc.assert(
      fc.property(SMALL[kind], (problem) => {
        const limits = { budget: 20_000, stop: { seconds: 3 } };
        const { best, x } = runToEnd(problem, setupOf('auto', problem.dim, limits));
        expect(best).toBe(optimumOf(problem));
        expect(problem.plain(Uint8Array.from(x, Number))).toBe(best);
      }),
      { numRuns: 4 },
    );
  });

  test.each(['auto', 'cycling', 'gain-tabu', 'weighting'])(
    'like %s, stops at once at a formula that it has satisfied',
    (solver) => {
      const problem = problemOf('maxsat', { dim: 200, clauses: 500, instance: 1 });
      const limits = { budget: 1e7, stop: { seconds: 600 } };
      const { best, stop, bestAt, evaluations } = runToEnd(problem, setupOf(solver, 200, limits));
      expect([best, stop, evaluations]).toEqual([0, 'certified', bestAt]);
    },
  );

  test('gives weighting every turn until the hard clauses hold', () => {
    const random = new Random(1);
    const literal = () => (1 + random.below(300)) * (2 * random.below(2) - 1);
    const clause = (weight) => `${weight} ${literal()} ${literal()} ${literal()} 0`;
    const text = Array.from({ length: 1500 }, (_, i) => clause(i < 1050 ? 'h' : 1)).join('\n');
    const problem = problemOf('maxsat', { text });
    const turns = vi.spyOn(Cycling.prototype, 'next');
    const stop = { seconds: 600, target: problem.penaltyFrom - 1 };
    const result = runToEnd(problem, setupOf('auto', 300, { budget: 1e7, stop }));
    expect(result.stop).toBe('target');
    expect(turns).not.toHaveBeenCalled();
  });

  test('gains by annealing on a large problem, and not where the budget is too small for that', () => {
    const graph = problemOf('maxcut', { text: GRAPHS['planar-800'](1) });
    const [whole, without] = ['auto', 'auto:without=annealing'].map((spec) =>
      [4000, 100_000].map((budget) => untimed(runToEnd(graph, setupOf(spec, 800, { budget })))),
    );
    expect(whole[0]).toEqual(without[0]);
    expect(whole[1].best).toBeGreaterThan(without[1].best + 10);
  });
});

test('a solver that needs structure refuses a problem without it', async () => {
  await expect(maximize((x) => x[0], { dim: 5, solver: 'cycling', budget: 9 })).rejects.toThrow(
    /^solver: .*not black-box: it needs the gains.*For your own function, choose a black-box/,
  );
  expect(() => runToEnd(torus, setupOf('weighting', torus.dim, { budget: 9 }))).toThrow(
    /not black-box: it needs clauses.*choose auto, cycling or gain-tabu/,
  );
  expect(problemOf('pbo', { dim: 16, id: 20, instance: 51 }).structure).toBeUndefined();
});

test('a farm refuses it when planning, and says what is not black-box or read too early', async () => {
  const farm = scratchFarm();
  const grid = { name: 'e', problems: ['ising'], dims: [20], seeds: '1', budget: 500 };
  await expect(farm.plan({ ...grid, solvers: ['cycling'], problems: ['labs'] })).rejects.toThrow(
    /cycling: this solver is not black-box.*For labs, choose/,
  );
  const solvers = ['auto', 'anneal', 'gain-tabu', 'sa'];
  await farm.run({ ...grid, solvers, stop: ['time=60s'] }, { threads: 1 });
  const replayable = {};
  for await (const record of farm.records('e'))
    replayable[record.spec.solver.name] = record.replayable;
  expect(replayable).toEqual({ auto: false, anneal: false, 'gain-tabu': true, sa: true });
  const notesAt = async (at) => (await farm.query('e', { at })).notes.join('\n');
  expect(await notesAt(100)).toMatch(
    /Not black-box: auto and gain-tabu\..*\n.*may catch auto and anneal in/,
  );
  expect(await notesAt(500)).not.toContain('may catch');
  expect(await notesAt(undefined)).toContain('give a time as the checkpoint, such as 60s.');
  expect(await notesAt('60s')).not.toContain('black-box');
});
