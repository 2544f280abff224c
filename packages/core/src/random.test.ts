import { expect, test } from 'vitest';
import { formatBits } from './bits.ts';
import { Random, startPoint } from './random.ts';

test.each([1, 3, 70, 65_535, 65_536, 65_537, 2 ** 31 - 1, 0x60000000])(
  'below(%d) equals multiply-and-reject in exact arithmetic',
  (n) => {
    const [fast, plain] = [new Random(n), new Random(n)];
    const exact = () => {
      const product = BigInt(plain.word() >>> 0) * BigInt(n);
      return product % 2n ** 32n < 2n ** 32n % BigInt(n) ? exact() : Number(product >> 32n);
    };
    expect(Array.from({ length: 2000 }, () => fast.below(n))).toEqual(
      Array.from({ length: 2000 }, exact),
    );
  },
);

test('the start points of neighbouring seeds are uniform and unrelated', () => {
  const points = Array.from({ length: 4001 }, (_, seed) => formatBits(startPoint(70, seed), 70));
  for (let i = 0; i < 70; i++) {
    expect(points.filter((x) => x[i] === '1').length / 4001).toBeCloseTo(0.5, 1);
    expect(points.slice(1).filter((x, seed) => x[i] === points[seed][i]).length / 4000).toBeCloseTo(
      0.5,
      1,
    );
  }
});

test('a shuffle gives every order equally often', () => {
  const random = new Random(5);
  const counts = new Map();
  for (let n = 0; n < 60_000; n++) {
    const items = Int32Array.of(0, 1, 2);
    random.shuffle(items);
    counts.set(items.join(), (counts.get(items.join()) ?? 0) + 1);
  }
  expect([...counts.values()].map((count) => Math.round(count / 1000))).toEqual(Array(6).fill(10));
});
