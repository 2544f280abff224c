import { expect, test, vi } from 'vitest';
import { ones, randomFunction, visit } from './testing/harness.ts';

const DIM = 40;
/** A ring whose bonds have random strengths and signs. */
const bonds = Array.from({ length: DIM }, (_, i) => randomFunction(i)('1') - 49.5);
const ring = (x) => bonds.reduce((sum, w, i) => sum + (x[i] === x[(i + 1) % DIM] ? w : 0), 0);

/** The share of flips that were losses and were kept, in each fifth of a run. */
function lossRates(points, f) {
  const rates = Array(5).fill(0);
  for (let t = 1; t + 1 < points.length; t++) {
    const bit = (t - 1) % DIM;
    const before = points[t].slice(0, bit) + (1 - points[t][bit]) + points[t].slice(bit + 1);
    const wasKept = points[t + 1][bit] === points[t][bit];
    if (wasKept && f(points[t]) < f(before)) rates[Math.floor((5 * t) / points.length)] += 5;
  }
  return rates.map((count) => count / points.length);
}

function expectCooling(rates) {
  // The aim is 0.12 · (1 − progress)², whose means over the fifths are 0.098, 0.059, 0.030, 0.011 and 0.002.
  expect(rates[0]).toBeGreaterThan(0.06);
  expect(rates[0]).toBeLessThan(0.14);
  expect(rates).toEqual(rates.toSorted((a, b) => b - a));
  expect(rates[4]).toBeLessThan(0.005);
}

test.each([8000, 30_000])('its schedule fits a budget of %d', (budget) => {
  expectCooling(lossRates(visit('anneal', DIM, ring, { budget }).points, ring));
});

test('its schedule fits a time limit', () => {
  let milliseconds = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => milliseconds);
  const slow = (x) => ring(x, milliseconds++);
  const { points, stop } = visit('anneal', DIM, slow, { budget: 1e12, stop: { seconds: 10 } });
  expect(stop).toBe('time');
  expectCooling(lossRates(points, ring));
});

test.each([2 ** -200, 2 ** 40])(
  'it asks for the same points when values are scaled by %d',
  (unit) => {
    const { points } = visit('anneal', DIM, ring, { budget: 3000 });
    expect(visit('anneal', DIM, (x) => unit * ring(x), { budget: 3000 }).points).toEqual(points);
  },
);

test('points without a value do not set its temperature', () => {
  const f = (x) => (ones(x) > 30 ? Number.NEGATIVE_INFINITY : ones(x) + ring(x) / 1000);
  const { points, x } = visit('anneal', DIM, f, { budget: 4000 });
  expect(ones(x)).toBe(30);
  expect(ones(points.at(-1))).toBeGreaterThanOrEqual(29);
});
