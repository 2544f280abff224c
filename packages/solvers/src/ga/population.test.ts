import { exp, Random, solverStream } from '@octs/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mutation } from '../parts/mutation.ts';
import { flipped, randomFunction, visit } from '../testing/harness.ts';
import { Population } from './population.ts';

const CERTAIN = 0x7fffffff;

/** The reference implementation of the archive. It keeps every band, for those out of reach weigh 0. */
class PlainArchive {
  bands = [];

  add(x, value) {
    const height = Math.ceil(value);
    if (!this.bands.some((band) => band.height === height))
      this.bands = [...this.bands, { height, members: [] }].sort((a, b) => b.height - a.height);
    const { members } = this.bands.find((band) => band.height === height);
    members.push({ x, chance: Math.floor(exp(value - height) * CERTAIN) });
  }

  draw(count, random) {
    for (const band of this.bands) band.left = band.members.length;
    const drawn = [];
    for (let total = 0, trusted = 1; drawn.length < count; ) {
      if (total < trusted) {
        total = this.weigh();
        trusted = total / 2;
      }
      let rest = random.unit() * total;
      const band = this.bands.find(({ left, weight }) => {
        rest -= left * weight;
        return rest < 0;
      });
      if (!band) continue;
      const at = random.below(band.left);
      const { members } = band;
      if (members[at].chance < CERTAIN && random.word() >>> 1 > members[at].chance) continue;
      drawn.push(members[at].x);
      band.left--;
      [members[at], members[band.left]] = [members[band.left], members[at]];
      total -= band.weight;
    }
    return drawn;
  }

  weigh() {
    const top = this.bands.find(({ left }) => left > 0).height;
    for (const band of this.bands) {
      const gap = top - band.height;
      band.weight = gap >= 0 && gap <= 60 ? exp(-gap) : 0;
    }
    return this.bands.reduce((sum, { left, weight }) => sum + left * weight, 0);
  }
}

/** The reference implementation of the whole algorithm, on bit strings. */
function plainGa(start, f, { size, crossover, rate, seed, budget }) {
  const dim = start.length;
  const random = solverStream(dim, seed);
  const mutation = new Mutation(dim, rate, random);
  const mutate = (x) => mutation.bits.subarray(0, mutation.draw()).reduce(flipped, x);
  const word = () => [...(random.word() >>> 0).toString(2).padStart(32, '0')].reverse().join('');
  const uniform = () => Array.from({ length: Math.ceil(dim / 32) }, word).join('');
  const archive = new PlainArchive();
  const points = [start, ...Array.from({ length: size - 1 }, () => uniform().slice(0, dim))];
  while (points.length < budget) {
    for (const x of points.slice(-size)) archive.add(x, f(x));
    const parents = archive.draw(size, random);
    for (let i = 0, j = size >> 1; i < size >> 1; i++, j++) {
      if (random.unit() >= crossover) continue;
      const [a, b, cut] = [parents[i], parents[j], 1 + random.below(dim)];
      [parents[i], parents[j]] = [a.slice(0, cut) + b.slice(cut), b.slice(0, cut) + a.slice(cut)];
    }
    points.push(...parents.map(mutate));
  }
  return points.slice(0, budget);
}

function expectTwin({ dim, scale, levels = 1000, ...run }) {
  const whole = randomFunction(run.seed, levels);
  const f = (x) => scale * (whole(x) - levels / 2);
  const spec = `ga:population=${run.size},crossover=${run.crossover},rate=${run.rate}`;
  const { points } = visit(spec, dim, f, run);
  expect(points).toEqual(plainGa(points[0], f, run));
}

test('ga equals its reference implementation, point for point', () => {
  const runs = fc.record({
    dim: fc.constantFrom(1, 5, 32, 70, 97),
    size: fc.constantFrom(2, 7, 30, 75),
    crossover: fc.constantFrom(0, 0.37, 1),
    rate: fc.constantFrom(0, 0.02, 0.3),
    scale: fc.constantFrom(0, 0.003, 0.2, 1, 1e5 / 7, 1e297),
    seed: fc.nat(),
    budget: fc.constant(250),
  });
  fc.assert(fc.property(runs, expectTwin), { numRuns: 30 });
});

test('ga equals it too once a band fills many pages', () => {
  expectTwin({ dim: 24, size: 50, crossover: 0.5, rate: 0.1, scale: 1e-3, seed: 1, budget: 5000 });
});

test('a band that is large enough to be loaded ahead gives the same draws', () => {
  const [size, count, value] = [2 ** 17, 100, 0.5];
  const point = new Int32Array(1);
  const population = new Population(
    { dim: 32, budget: size, random: new Random(1), start: point, startValue: value },
    { population: size, crossover: 0, rate: 0 },
  );
  const [random, plain] = [new Random(1), new PlainArchive()];
  for (let index = 0; index < size; index++) {
    population.makeUniform(index);
    population.setValue(index, value);
    plain.add(random.word(), value);
  }
  population.archive(size);
  population.draw(0, count);
  const drawn = Array.from({ length: count }, (_, index) => {
    population.read(index, point);
    return point[0];
  });
  expect(drawn).toEqual(plain.draw(count, random));
});

/** The chance of drawing i and then j, straight from the weights. */
function chance(values, i, j) {
  const share = (k, among) =>
    1 / among.reduce((sum, value) => sum + Math.exp(value - values[k]), 0);
  return i === j ? 0 : share(i, values) * share(j, values.toSpliced(i, 1));
}

test.each([
  [[0, 0.3, 0.9, 1, 2.5]],
  [[-9000.5, -9001, -9000.1, -20_000]],
  [[7000, 1.2, 0.1, 0.1, -3000]],
  [[1e300, 1e300, -1e300]],
])('draws from %j without replacement, with weight e^value', (values) => {
  const point = new Int32Array(1);
  const population = new Population(
    { dim: 31, budget: 0, random: new Random(1), start: point, startValue: values[0] },
    { population: values.length, crossover: 0, rate: 0 },
  );
  const pointAt = (index) => {
    population.read(index, point);
    return point[0];
  };
  const points = values.map((value, index) => {
    population.makeUniform(index);
    population.setValue(index, value);
    return pointAt(index);
  });
  population.archive(values.length);
  const draws = 40_000;
  const counts = values.map(() => values.map(() => 0));
  for (let n = 0; n < draws; n++) {
    population.draw(0, 2);
    counts[points.indexOf(pointAt(0))][points.indexOf(pointAt(1))]++;
  }
  for (const i of values.keys()) {
    for (const j of values.keys()) {
      const p = chance(values, i, j);
      expect(Math.abs(counts[i][j] / draws - p)).toBeLessThanOrEqual(
        4 * Math.sqrt((p * (1 - p)) / draws),
      );
    }
  }
});
