import { packBits } from '@octs/core';
import { expect } from 'vitest';

/** Walks from `start` by `flips`, and holds every route of each evaluator to the plain value. */
export function expectRoutesAgree(problem, start, flips) {
  expectValues(problem, problem.evaluator(), start, flips);
  if (!problem.structure) return;
  expectValues(problem, problem.structure.gainEvaluator(), start, flips);
  expectGains(problem, start, flips);
}

/** A gain has the sign of its flip's effect, and changes only for a variable that is listed as touched. */
function expectGains(problem, start, flips) {
  const evaluator = problem.structure.gainEvaluator();
  const { gains, touched } = evaluator;
  const sign = problem.sense === 'max' ? 1 : -1;
  evaluator.load(packBits(start));
  for (const index of flips) {
    const [before, value] = [gains.slice(), evaluator.value()];
    evaluator.flip(index);
    expect(Math.sign(before[index]) + 0).toBe(Math.sign(sign * (evaluator.value() - value)) + 0);
    const listed = new Set(touched.subarray(0, evaluator.listTouched(index)));
    expect(listed.has(index)).toBe(false);
    const changed = (gain, i) => gain !== before[i] && i !== index && !listed.has(i);
    expect(gains.findIndex(changed)).toBe(-1);
  }
}

function expectValues(problem, evaluator, start, flips) {
  const x = Uint8Array.from(start);
  const startValue = problem.plain(x);
  evaluator.load(packBits(x.map((bit) => 1 - bit)));
  const loaded = packBits(x);
  evaluator.load(loaded);
  loaded.fill(0);
  expect(evaluator.value()).toBe(startValue);
  for (const index of flips) {
    const before = evaluator.value();
    x[index] ^= 1;
    const value = problem.plain(x);
    expect(value).not.toBe(-0);
    expect(evaluator.evaluate(packBits(x))).toBe(value);
    expect(evaluator.peek(index)).toBe(value);
    expect(evaluator.value()).toBe(before);
    evaluator.flip(index);
    expect(evaluator.evaluate(packBits(start))).toBe(startValue);
    expect(Math.abs(value - before)).toBeLessThanOrEqual((problem.lipschitz ?? Infinity) + 1e-9);
  }
  expect(evaluator.value()).toBe(problem.plain(x));

  // Flips in a row, with no value asked between them.
  for (const index of flips) evaluator.flip(index);
  expect(evaluator.value()).toBe(startValue);
}
