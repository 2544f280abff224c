import { formatBits, parseBits, StepwiseRun } from '@octs/core';
import { findProblem, findSolver } from '@octs/experiment';
import { describe, expect, test } from 'vitest';
import { octs } from './support/octs.ts';
import { needShared, referenceLines } from './support/shared.ts';

const call = (line, options) => octs(line.split(' '), options);

function pointsOfOcts({ problem: name, dim, budget, start }) {
  const problem = findProblem(name).create({ dim, options: {}, files: {} });
  const options = { order: 'natural', root: 'start' };
  const run = new StepwiseRun(problem, {
    solver: findSolver('octs'),
    options,
    budget,
    seed: 1,
    start: parseBits(start, dim),
  });
  const evaluator = problem.evaluator();
  const points = [];
  for (let point = run.ask(); point; point = run.ask()) {
    points.push(formatBits(point, dim));
    run.tell(evaluator.evaluate(point));
  }
  return points;
}

describe('octs solve', () => {
  test('reproduces the reference runs of OCTS, point for point', async (context) => {
    needShared(context);
    const runs = referenceLines('octs-runs.jsonl').map((line) => JSON.parse(line));
    expect(runs).toHaveLength(6);
    for (const run of runs) {
      const { start, ...expected } = run;
      const { stdout } = await call(
        `solve --solver octs --problem ${run.problem} --budget ${run.budget} --start ${start} --json`,
      );
      expect({ ...JSON.parse(stdout), points: pointsOfOcts(run) }).toMatchObject(expected);
    }
  });

  test('prints the best point and why it stopped', async () => {
    const { code, stdout } = await call('solve --solver octs --problem harmonic --dim 4');
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /best +10 \(optimum: 10\)\nx +1111\n.* of 16\n.*every point has been seen/,
    );
  });
});

describe('octs eval', () => {
  test('prints a value a line, in full precision', async () => {
    const { stdout } = await call('eval --problem labs 1111100110101 1111111111111');
    expect(stdout).toBe(`${169 / 12}\n${169 / 1300}\n`);
  });

  test('reads lines from standard input, as Windows saves them too', async () => {
    const { stdout } = await call('eval --problem harmonic', {
      input: '\uFEFF100\r\n\r\n 001\r\n111',
    });
    expect(stdout).toBe('1\n3\n6\n');
  });

  test('names the line of a bad point', async () => {
    const { code, stderr } = await call('eval --problem onemax', { input: '101\n1x1\n' });
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: 'octs: line 2: "1x1" has "x" at position 2. Write only 0 and 1.\n',
    });
  });
});

test('octs list gives names, options and defaults', async () => {
  const { stdout } = await call('list');
  expect(stdout).toMatch(/^ea .*\n +offspring=10 .*\n +rate=1\/d /m);
  expect(stdout).toMatch(/^contamination .*\n +lambda=0 /m);
});

test.each([
  ['eval --problem lbas 101', '--problem: unknown problem "lbas". Did you mean "labs"?'],
  ['eval --problem onemax --dim 4 101', 'bit string 1: "101" has 3 bits, but the dimension is 4.'],
  ['eval --problem contamination --dim 24', 'its dimension is 25, not 24.'],
  ['eval 101', "required option '--problem <spec>'"],
  ['solve --problem labs', 'it needs a dimension.'],
  ['solve --problem labs --dim 5 --time 1s', 'give --stop time=10s'],
  ['solve --problem labs --dim 5 --budget 1s', 'give the budget none and a time limit'],
  ['solve --problem labs --dim 2.5', '--dim: "2.5" is not a whole number'],
  ['solve --problem labs --dim 9 --budget 100d', '--budget: "100d" has an unexpected "d".'],
  ['solve --problem labs --dim 9 --start 11', '--start: "11" has 2 bits'],
  ['solve --problem maxsat28', 'OCTS_INSTANCES'],
  ['list solver', 'Did you mean "solvers"?'],
  ['slove', 'Did you mean solve?'],
])('octs %s is a wrong call', async (line, message) => {
  const { code, stdout, stderr } = await call(line);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(message);
});
