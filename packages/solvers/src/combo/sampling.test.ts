import { createBits, getBit, Random } from '@octs/core';
import { expect, test } from 'vitest';
import { Effort } from '../parts/effort.ts';
import { finish } from '../testing/harness.ts';
import { plainProcess } from '../testing/plain-process.ts';
import { HyperparameterChain } from './hyperparameter-chain.ts';
import { withKernel } from './kernel.ts';
import { standardise } from './observations.ts';
import { sliceSample } from './slice-sample.ts';

const DENSITIES = {
  'a cut exponential': {
    density: { low: 0, high: 3, logAt: (x) => -x },
    cdf: (x) => (1 - Math.exp(-x)) / (1 - Math.exp(-3)),
  },
  'x², which has two modes': {
    density: { low: -1, high: 2, logAt: (x) => Math.log(x * x) },
    cdf: (x) => (x ** 3 + 1) / 9,
  },
};

test.each(Object.keys(DENSITIES))('slice sampling draws from %s', (name) => {
  const { density, cdf } = DENSITIES[name];
  const random = new Random(1);
  let x = 1;
  const draws = Float64Array.from({ length: 100_000 }, () => {
    x = finish(sliceSample(density, x, density.logAt(x), 2.5, random, () => true));
    return x;
  }).sort();
  const gap = draws.reduce((most, at, i) => Math.max(most, Math.abs(cdf(at) - i / 100_000)), 0);
  expect(gap).toBeLessThan(0.015);
});

test('the chain learns which variables matter', () => {
  const random = new Random(1);
  const points = Array.from({ length: 50 }, () => {
    const point = createBits(12);
    random.fill(point, 12);
    return point;
  });
  const f = (point) => (getBit(point, 3) ^ getBit(point, 7)) + getBit(point, 10);
  const data = standardise(12, points.slice(0, 40), points.slice(0, 40).map(f));
  const chain = new HyperparameterChain(12, { tau: 5, noise: 0.1 }, random, new Effort());
  const [hyper] = finish(withKernel(data, (kernel) => chain.sample(kernel, data, 49, 1)));
  const process = plainProcess(data, hyper);
  const effect = (variable) =>
    Math.max(
      ...points
        .slice(40)
        .map((x) =>
          Math.abs(
            process.predict(x.map((word) => word ^ (1 << variable))).mean - process.predict(x).mean,
          ),
        ),
    );
  expect([...new Array(12).keys()].filter((variable) => effect(variable) > 0.2)).toEqual([
    3, 7, 10,
  ]);
});
