import { createBits, flipBit, Random } from '@octs/core';
import { describe, expect, test } from 'vitest';
import { Effort } from '../parts/effort.ts';
import { finish } from '../testing/harness.ts';
import { exponential, matrixOf } from '../testing/matrices.ts';
import { diffusion, plainProcess } from '../testing/plain-process.ts';
import { Acquisition } from './acquisition.ts';
import { climb } from './climb.ts';
import { expectedImprovement } from './expected-improvement.ts';
import { withKernel } from './kernel.ts';
import { Likelihood } from './likelihood.ts';
import { standardise } from './observations.ts';
import { PointSet } from './point-set.ts';

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function flipped(point, variable) {
  const result = point.slice();
  flipBit(result, variable);
  return result;
}

/** Each kind gives a β and a noise variance from uniform numbers. `digits` is what its conditioning leaves. */
const KINDS = {
  usual: { beta: (u) => 0.5 + 3 * u, noise: (u) => 0.1 * u, digits: 8 },
  'any β': { beta: (u) => Math.exp(4.6 - 16.6 * u ** 4), noise: (u) => 0.01 + u, digits: 8 },
  'nearly singular': { beta: (u) => 3 + 5 * u, noise: () => 6e-6, digits: 4 },
};

/** As in a run, uniform points come first, and then points near earlier ones. */
function example(kind, dim, size) {
  const random = new Random(dim, size);
  const draw = () => {
    const point = createBits(dim);
    random.fill(point, dim);
    return point;
  };
  const points = many(Math.ceil(size / 3), draw);
  while (points.length < size) points.push(flipped(points.at(-1), random.below(dim)));
  const drawBeta = () => KINDS[kind].beta(random.unit());
  const drawHyper = () => ({
    mean: random.unit() - 0.5,
    signal: 0.5 + random.unit(),
    noise: KINDS[kind].noise(random.unit()),
    betas: many(dim, drawBeta),
  });
  const values = points.map((point) => (point[0] & 1) + (point[0] & 2) + 1e-3 * random.unit());
  const expectClose = (actual, expected) =>
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(
      10 ** -KINDS[kind].digits * Math.abs(expected) + 1e-30,
    );
  return { data: standardise(dim, points, values), draw, drawBeta, drawHyper, expectClose };
}

test.each([1, 2, 3, 5])("the kernel is the exponential of the %d-cube's Laplacian", (dim) => {
  const betas = [0.3, 2.5, 0.01, 1, 0.7].slice(0, dim);
  const degree = betas.reduce((sum, beta) => sum + beta);
  const edge = (i, j) => betas.find((_, variable) => (i ^ j) === 1 << variable) ?? 0;
  const heat = exponential(matrixOf(2 ** dim, (i, j) => (i === j ? -degree : edge(i, j))));
  expect(matrixOf(2 ** dim, (i, j) => diffusion(betas, [i], [j]))).toEqual(
    heat.map((row, i) => row.map((value) => expect.closeTo(value / row[i], 11))),
  );
});

describe.each([
  ['usual', 1, 2],
  ['usual', 3, 7],
  ['usual', 25, 40],
  ['usual', 33, 22],
  ['any β', 27, 21],
  ['any β', 70, 15],
  ['nearly singular', 12, 30],
])('%s, d = %d, n = %d', (kind, dim, size) => {
  test('the likelihood matches the reference after every change', () => {
    const { data, drawBeta, drawHyper, expectClose } = example(kind, dim, size);
    const hyper = drawHyper();
    const changed = [];
    const check = function* (kernel) {
      const likelihood = new Likelihood(kernel, data, hyper, new Effort());
      const compare = () => expectClose(likelihood.value, plainProcess(data, hyper).logLikelihood);
      compare();
      yield* likelihood.forEach([...hyper.betas.keys()].reverse(), function* (variable) {
        changed.unshift(variable);
        likelihood.setBeta(variable, drawBeta());
        yield 'busy';
        likelihood.setBeta(variable, drawBeta());
        compare();
      });
      likelihood.setMean(0.3);
      compare();
      for (const which of ['signal', 'noise']) {
        likelihood.setVariance(which, 2 * hyper[which]);
        compare();
      }
    };
    finish(withKernel(data, check));
    expect(changed).toEqual([...hyper.betas.keys()]);
  });

  test.each([3, 4])('with %d samples, bounds drop none of the highest scores', (count) => {
    const { data, draw, drawHyper, expectClose } = example(kind, dim, size);
    const samples = many(count, drawHyper);
    const seen = new PointSet();
    seen.add(data.points[0]);
    const score = plainScore(data, samples);
    const highest = (points) => {
      const distinct = new PointSet();
      const unseen = points.filter((point) => !seen.has(point) && distinct.add(point));
      return unseen.map(score).sort((a, b) => b - a);
    };
    const candidates = [...many(30, draw), ...data.points.slice(-3), data.points[0]];
    const check = function* (kernel) {
      const acquisition = yield* Acquisition.fit(kernel, data, samples, seen, new Effort());
      const starts = yield* acquisition.top(candidates.length, (index) => candidates[index], 4);
      const expected = highest(candidates).slice(0, 4);
      expect(starts).toHaveLength(expected.length);
      for (const [rank, start] of starts.entries()) expectClose(start.score, expected[rank]);
      for (const start of starts.slice(-2)) {
        const next = (yield* acquisition.stepUp(start)) ?? start;
        const around = many(dim, (variable) => flipped(start.point, variable));
        expectClose(next.score, highest([start.point, ...around])[0]);
        expectClose(next.score, score(next.point));
      }
    };
    finish(withKernel(data, check));
  });
});

function plainScore(data, samples) {
  const processes = samples.map((hyper) => plainProcess(data, hyper));
  const best = Math.max(...data.values);
  return (point) =>
    processes
      .map((process) => process.predict(point))
      .reduce((sum, { mean, variance }) => sum + expectedImprovement(mean - best, variance), 0);
}

test('the climb ends on an unseen local maximum above every start', () => {
  const { data, draw, drawHyper } = example('usual', 25, 30);
  const samples = many(4, drawHyper);
  const score = plainScore(data, samples);
  const seen = new PointSet();
  for (const point of data.points) seen.add(point);
  const search = function* (kernel) {
    const acquisition = yield* Acquisition.fit(kernel, data, samples, seen, new Effort());
    const starts = yield* acquisition.top(600, draw, 5);
    return [starts, yield* climb(acquisition, starts)];
  };
  const [starts, summit] = finish(withKernel(data, search));
  const around = many(25, (variable) => flipped(summit, variable));
  expect(seen.has(summit)).toBe(false);
  expect(score(summit)).toBeGreaterThan(starts[0].score);
  expect(around.filter((next) => !seen.has(next) && score(next) > score(summit))).toEqual([]);
});

test('the likelihood survives 200 βs that all fall as far as one draw can take them', () => {
  const { data, drawHyper, expectClose } = example('usual', 200, 9);
  const hyper = { ...drawHyper(), betas: many(200, () => 0.01) };
  const fall = function* (kernel) {
    const likelihood = new Likelihood(kernel, data, hyper, new Effort());
    yield* likelihood.forEach([...hyper.betas.keys()], function* (variable) {
      yield 'busy';
      likelihood.setBeta(variable, 0.01 / 400);
    });
    return likelihood.value;
  };
  expectClose(finish(withKernel(data, fall)), plainProcess(data, hyper).logLikelihood);
});

test('expected improvement matches quadrature, far into the tail', () => {
  const [steps, deviation] = [40_000, 0.7];
  for (const z of [-30, -12, -5, -3.001, -2.999, -2, -1, -0.2, 0, 0.5, 2.9, 3.5, 9]) {
    const step = (z < -3 ? -40 / z : z + 14) / steps;
    let simpson = 0;
    for (let i = 1; i < steps; i++) {
      simpson += (i % 2 ? 4 : 2) * i * step * Math.exp(-((i * step - z) ** 2) / 2);
    }
    const expected = (deviation * simpson * step) / 3 / Math.sqrt(2 * Math.PI);
    expect(expectedImprovement(z * deviation, deviation ** 2) / expected).toBeCloseTo(1, 9);
  }
});

test('a certain value improves by its own gain', () => {
  const gains = [2, 0, -5].map((mean) => expectedImprovement(mean, 0));
  expect(gains).toEqual([2, 0, 0]);
});
