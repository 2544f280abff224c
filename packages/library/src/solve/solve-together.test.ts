import { once } from 'node:events';
import { RunError } from '@octs/core';
import { expect, test } from 'vitest';
import { bestSoFar } from '../best-so-far.ts';
import { scratchFarm } from '../testing/scratch-farm.ts';
import { solveTogether } from './solve-together.ts';

const found = (seed, best, stop) => ({
  seed,
  best,
  stop,
  sense: 'min',
  x: '01',
  evaluations: 10,
  budget: 10,
});
const hearer = { note() {}, warn() {} };

/** A search for each ending, from seed 1. One without a `stop` goes on until it is aborted. */
function together(endings, options = {}) {
  const all = { problem: 'labs', seed: 1, threads: endings.length, ...options };
  return solveTogether(all, hearer, async ({ seed, signal }) => {
    const { best, stop, error } = endings[seed - 1];
    if (error) throw error;
    if (!stop) await once(signal, 'abort');
    if (best === undefined) throw signal.reason;
    return found(seed, best, stop ?? 'interrupted');
  });
}

test('threads give the best of their seeds, which one thread repeats', async () => {
  const farm = scratchFarm();
  const options = { problem: 'labs', dim: 30, solver: 'rls', budget: 500 };
  const progress = [];
  const onProgress = (one) => progress.push(one);
  const { searches, seconds, ...best } = await farm.solve({
    ...options,
    seed: 4,
    threads: 2,
    onProgress,
  });
  const alone = [
    await farm.solve({ ...options, seed: 4 }),
    await farm.solve({ ...options, seed: 5 }),
  ];
  expect(alone).toMatchObject(searches);
  expect(alone[0].best).not.toBe(alone[1].best);
  expect(alone.toSorted((a, b) => b.best - a.best)[0]).toMatchObject(best);
  expect(progress.at(-1)).toMatchObject({
    evaluations: 1000,
    budget: 1000,
    best: best.best,
    finished: true,
  });
});

test('the lowest value wins a minimised problem, and the lowest seed a tie', async () => {
  const endings = [5, 3, 3].map((best) => ({ best, stop: 'time' }));
  expect(await together(endings)).toMatchObject({ seed: 2, best: 3, stop: 'time' });
});

test.each(['optimum', 'target'])('the first search at the %s ends the others', async (stop) => {
  const result = await together([{ best: 1 }, {}, { best: 1, stop }]);
  expect(result).toMatchObject({ seed: 3, stop, searches: [{ seed: 1 }, { seed: 3 }] });
});

test('an abort gives the best so far, or throws its reason if there is none', async () => {
  const abortedSoon = (endings) => {
    const stop = new AbortController();
    const result = together(endings, { signal: stop.signal });
    stop.abort('enough');
    return result;
  };
  const result = await abortedSoon([{ best: 4 }, { best: 2, stop: 'budget' }]);
  expect(result).toMatchObject({ seed: 2, stop: 'interrupted' });
  await expect(abortedSoon([{}, {}])).rejects.toBe('enough');
});

test('a failure ends all searches, names its seed, and keeps the best of the others', async () => {
  const error = await together([{ best: 4 }, { error: new RunError('it threw.') }]).catch(
    (one) => one,
  );
  expect(error.message).toBe(
    'seed 2: it threw.\nSeed 1 did best. The best value until then was 4, at 01.',
  );
  expect(bestSoFar(error)).toMatchObject({ seed: 1, best: 4 });
});

test.each([
  ['log', 'points.log'],
  ['recheck', 5],
  ['expect', `${'a'.repeat(24)}-1`],
  ['seed', 2 ** 32 - 1],
])('threads refuse %s: %s', async (option, value) => {
  const options = { problem: 'labs', dim: 8, threads: 2, [option]: value };
  await expect(scratchFarm().solve(options)).rejects.toMatchObject({
    code: 'invalid-input',
    option,
  });
});
