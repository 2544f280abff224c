import { Random, StepwiseRun, scramble } from '@octs/core';
import { expect, test } from 'vitest';
import binary from '#kernels/tree';
import { setupOf } from '../testing/harness.ts';
import { Tree } from '../tree/tree.ts';
import { KernelMemory } from './kernel-memory.ts';
import { KernelState } from './kernel-state.ts';

/** A search on a hash of the point. `hashes` tells which points it has asked for. */
function searchOf(spec, dim, budget) {
  const run = new StepwiseRun({ dim, sense: 'max' }, setupOf(spec, dim, { budget }));
  const hashes = [];
  function step(count) {
    for (; count > 0 && run.ask(); count--) {
      const point = run.ask();
      let hash = 0;
      for (let word = 0; word < point.length; word += 1 + word) hash = scramble(hash ^ point[word]);
      hashes.push(hash);
      run.tell((hash >>> 20) / 1000);
    }
    return hashes;
  }
  return { run, hashes, step, budget };
}

/** What a checkpoint does to a state. */
function copyOf({ Owner, ...fields }) {
  return Object.assign(Object.create(KernelState.prototype), { Owner }, structuredClone(fields));
}

test('searches that take turns ask for the same points as alone, while small and once large', () => {
  const start = () =>
    ['octs', 'ga', 'olts', 'octs:order=greedy'].flatMap((spec) => [
      searchOf(spec, 20, 300),
      searchOf(spec, 900, 2500),
    ]);
  const searches = start();
  const random = new Random(1);
  while (searches.some(({ hashes, budget }) => hashes.length < budget))
    searches[random.below(searches.length)].step(random.below(40));
  expect(searches.map(({ hashes }) => hashes)).toEqual(start().map(({ step }) => step(Infinity)));
});

test.each([
  ['octs', 'tree'],
  ['ga', 'population'],
])('%s outgrows the shared memory, and goes on from a copy of any size', (spec, field) => {
  const [alone, copied] = [0, 1].map(() => searchOf(spec, 65_536, 2300));
  alone.step(Infinity);
  for (const count of [3, 500, 1600]) {
    copied.step(count);
    const { solver } = copied.run.save();
    solver[field].state = copyOf(solver[field].state);
    expect(solver[field].state.image.buffer.byteLength).toBeLessThan(
      6e6 + 17e3 * copied.hashes.length,
    );
  }
  expect(copied.step(Infinity)).toEqual(alone.hashes);
});

test('a checkpoint names the kernel with its class', () => {
  expect(String(Tree)).toContain(String(binary));
});

test('a state past 4 GiB fails its run, with a remedy', () => {
  expect(() => new KernelMemory(2 ** 32)).toThrow('more than 4 GiB. Lower the budget');
});
