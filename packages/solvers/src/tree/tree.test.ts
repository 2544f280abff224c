import { scramble } from '@octs/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  allPoints,
  differences,
  flipped,
  ones,
  randomFunction,
  visit,
} from '../testing/harness.ts';
import { potentiallyOptimal } from './potentially-optimal.ts';

const functions = fc.record({
  dim: fc.integer({ min: 1, max: 8 }),
  key: fc.nat(),
  levels: fc.constantFrom(2, 5, 100),
  seed: fc.nat(),
});

/** The nodes that maximise f + k·(d − l) for some k ≥ 0. It is enough to try 0 and every slope. */
function bestForSomeK(nodes) {
  const slopes = nodes.flatMap((a) => nodes.map((b) => [b.value - a.value, b.level - a.level]));
  const ks = [[0, 1], ...slopes.filter(([rise, run]) => rise >= 0 && run > 0)];
  const bound = (node, [rise, run]) => node.value * run - rise * node.level;
  return nodes.filter((node) =>
    ks.some((k) => nodes.every((other) => bound(node, k) >= bound(other, k))),
  );
}

/** The plain twin of the tree: open nodes in one list, oldest first. */
function plainSearch(start, f, choose) {
  const points = [start];
  let open = [{ x: start, level: 0, value: f(start) }];
  for (let chosen = choose(open, points); chosen.length > 0; chosen = choose(open, points)) {
    open = open.filter((node) => !chosen.includes(node));
    for (const { x, level } of chosen) {
      points.push(flipped(x, level));
      if (level + 1 === start.length) continue;
      for (const child of [x, points.at(-1)])
        open.push({ x: child, level: level + 1, value: f(child) });
    }
  }
  return points;
}

function expectTwin(spec, choose) {
  fc.assert(
    fc.property(functions, ({ dim, key, levels, seed }) => {
      const f = randomFunction(key, levels);
      const { points } = visit(spec, dim, f, { budget: 1000, seed });
      expect(points).toEqual(
        plainSearch(points[0], f, (open, seen) => choose(open, dim, seen.map(f))),
      );
    }),
    { numRuns: 40 },
  );
}

describe.each(['octs', 'olts', 'exhaustive'])('%s', (name) => {
  test.each(['natural', 'random'])(
    'in %s order sees no point twice, and ends at the optimum',
    (order) => {
      fc.assert(
        fc.property(functions, ({ dim, key, levels, seed }) => {
          const f = randomFunction(key, levels);
          const { points, best, stop } = visit(`${name}:order=${order}`, dim, f, {
            budget: 1000,
            seed,
          });
          expect(new Set(points).size).toBe(points.length);
          expect(stop).toBe(points.length === 2 ** dim ? 'exhausted' : 'certified');
          expect(best).toBe(Math.max(...allPoints(dim).map(f)));
        }),
      );
    },
  );
});

describe('octs', () => {
  test('chooses just the level-best nodes that maximise f + k·(d − l) for some k ≥ 0', () => {
    const values = fc.option(fc.integer({ min: -6, max: 6 }), { nil: -Infinity });
    fc.assert(
      fc.property(fc.array(values, { maxLength: 12 }), fc.boolean(), (levelBest, rising) => {
        if (rising) levelBest.sort((a, b) => a - b || 0);
        const chosen = new Int32Array(levelBest.length);
        const count = potentiallyOptimal(Float64Array.from(levelBest), chosen);
        const nodes = levelBest
          .map((value, level) => ({ value, level }))
          .filter(({ value }) => value > -Infinity);
        expect([...chosen.subarray(0, count)]).toEqual(
          bestForSomeK(nodes).map(({ level }) => level),
        );
      }),
      { numRuns: 1000 },
    );
  });

  test('equals its plain twin, point for point', () => {
    expectTwin('octs', (open) => {
      const ranked = open.toSorted((a, b) => a.level - b.level || b.value - a.value);
      return bestForSomeK(ranked.filter((node, i) => node.level !== ranked[i - 1]?.level));
    });
  });

  test.each([
    ['a few rounding errors apart', (n) => 1 + (n % 40) * Number.EPSILON],
    ['fifths', (n) => (n % 12) / 5],
    ['all different', (n) => -n / 7],
    ['huge', (n) => ((n % 5) - 2) * (Number.MAX_VALUE / 2)],
    ['0 and −0', (n) => [0, -0, -1][n % 3]],
  ])('equals Algorithm 3 on a list for each level, with values that are %s', (_, shape) => {
    const whole = randomFunction(5, 1e6);
    const f = (x) => shape(whole(x));
    const dim = 11;
    const { points } = visit('octs', dim, f, { budget: 2 ** dim });
    const choose = (open) => {
      const best = Array(dim).fill({ value: -Infinity });
      for (const node of open) if (node.value > best[node.level].value) best[node.level] = node;
      const levels = new Int32Array(dim);
      const levelBest = Float64Array.from(best, ({ value }) => value);
      return Array.from(levels.subarray(0, potentiallyOptimal(levelBest, levels)), (l) => best[l]);
    };
    expect(points).toEqual(plainSearch(points[0], f, choose));
  });

  test('keeps points that are collinear but for rounding', () => {
    const run = { budget: 3000 };
    expect(visit('octs', 40, (x) => ones(x) / 5, run).points).toEqual(
      visit('octs', 40, ones, run).points,
    );
  });
});

describe('olts', () => {
  test('takes the highest bound first once levels hold thousands of different values', () => {
    const [dim, k] = [14, 1e7];
    const f = (x) => scramble(Number.parseInt(x, 2)) / 1e3;
    const { points } = visit(`olts:k=${k}`, dim, f, { budget: 2 ** dim });
    // So large a k empties each level before the next.
    for (let level = 0; level < dim; level++) {
      const parents = points.slice(2 ** level, 2 ** (level + 1)).map((x) => flipped(x, level));
      expect(parents).toEqual(points.slice(0, 2 ** level).sort((a, b) => f(b) - f(a)));
    }
  });

  test.each([0, 1.5, 4])('with k = %d equals its plain twin', (k) => {
    expectTwin(`olts:k=${k}`, (open, dim, values) => {
      const bound = (node) => node.value + k * (dim - node.level);
      const first = open.toSorted((a, b) => bound(b) - bound(a) || b.level - a.level).slice(0, 1);
      return first.filter((node) => bound(node) > Math.max(...values));
    });
  });

  test('certifies the optimum of OneMax long before the tree is empty', () => {
    const { best, stop, evaluations } = visit('olts:k=1', 14, ones, { budget: 2 ** 14 });
    expect({ best, stop }).toEqual({ best: 14, stop: 'certified' });
    expect(evaluations).toBeLessThan(2 ** 11);
  });
});

test('exhaustive equals its plain twin', () => {
  expectTwin('exhaustive', (open) => open.slice(0, 1));
});

describe('the shape of the tree', () => {
  const weighted = (x) => [3, 9, 1, 9, 5].reduce((sum, weight, i) => sum + weight * x[i], 0);

  test('greedy tries each flip of the root, then flips the best variables first', () => {
    const { points } = visit('exhaustive:order=greedy', 5, weighted, {
      budget: 99,
      start: '00000',
    });
    expect(points.slice(1, 6)).toEqual(['10000', '01000', '00100', '00010', '00001']);
    const firstOfLevel = [0, 1, 2, 3, 4].map((level) => points[5 + 2 ** level]);
    expect(firstOfLevel.map((x) => x.indexOf('1'))).toEqual([1, 3, 4, 0, 2]);
    expect(points).toHaveLength(5 + 32);
  });

  test('best-of-d roots the tree at the best of d points, the start included', () => {
    const f = randomFunction(3, 1e6);
    const { points } = visit('octs:root=best-of-d', 20, f, { budget: 21 });
    const [root] = points.slice(0, 20).sort((a, b) => f(b) - f(a));
    expect(points[20]).toBe(flipped(root, 0));
    expect(
      visit('octs:root=best-of-d', 20, ones, { budget: 21, start: '1'.repeat(20) }).points[20],
    ).toBe(`0${'1'.repeat(19)}`);
  });

  test('greedy works from the root that best-of-d found', () => {
    const f = randomFunction(4, 1e6);
    const { points } = visit('octs:root=best-of-d,order=greedy', 10, f, { budget: 20 });
    const [root] = points.slice(0, 10).sort((a, b) => f(b) - f(a));
    expect(points.slice(10).flatMap((x) => differences(root, x))).toEqual([
      0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
    ]);
  });

  test('a random order depends on the seed', () => {
    const first = (seed) =>
      visit('octs:order=random', 6, ones, { budget: 2, seed, start: '000000' }).points[1];
    expect(new Set(Array.from({ length: 60 }, (_, seed) => first(seed))).size).toBe(6);
  });
});
