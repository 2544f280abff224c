import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/octs.ts';
import { blackBoxSolvers } from '../../../solvers/src/testing/harness.ts';
import { askTell, maximize, minimize } from '../entries/main.ts';

const rugged = (x) =>
  x.reduce((sum, bit, i) => sum + bit * ((i * 7) % 5) - 3 * bit * (x[i - 1] ?? 0), 0);

test.each(blackBoxSolvers)('$name asks for the points of a direct run', async ({ name }) => {
  const solver = { olts: 'olts:k=9', combo: 'combo:burnin=2' }[name] ?? name;
  const options = { dim: 10, solver, seed: 3, budget: name === 'combo' ? 23 : 300 };
  const seen = [];
  const direct = await minimize(async (x) => seen.push(x) && rugged(x), options);
  const search = askTell({ ...options, sense: 'min' });
  const asked = [];
  for (let x = search.ask(); x; x = search.ask()) {
    asked.push(x);
    search.tell(rugged(x));
  }
  expect(asked).toEqual(seen);
  expect(search.result()).toEqual(direct);
  expect(direct.best).toBe(Math.min(...seen.map(rugged)));
});

test('a target or an abort ends the search with its best point', async () => {
  let calls = 0;
  const options = { dim: 20, budget: 1e6 };
  expect(await maximize(() => ++calls, { ...options, target: 7 })).toMatchObject({
    best: 7,
    stop: 'target',
  });

  const stop = new AbortController();
  const reports = [];
  const f = () => (++calls === 12 ? (stop.abort() ?? calls) : calls);
  const result = await maximize(f, {
    ...options,
    signal: stop.signal,
    onProgress: (now) => reports.push(now),
  });
  expect(result).toMatchObject({ best: 12, evaluations: 5, stop: 'interrupted' });
  expect(reports.at(-1)).toEqual(result);
});

test.each([
  [() => 1, { dim: 0 }, 'dim: '],
  [() => 1, { dim: 4, budgt: 3 }, 'unknown option "budgt"'],
  [() => 1, { dim: 4, solver: 'ocst' }, 'octs'],
  [() => 1, { dim: 4, start: [1, 2, 0, 0] }, 'start: '],
  [() => '1', { dim: 4, start: '0110' }, 'the value at 0110 is "1"'],
])('wrong call %# is refused', (f, options, message) =>
  expect(maximize(f, options)).rejects.toThrow(message),
);

test('a log pays for no point twice, also after an error, and belongs to one function', async () => {
  const log = join(scratchFolder(), 'f.log');
  const paid = [];
  let limit = 30;
  const costly = (x) => {
    if (paid.length === limit) throw new Error('the licence ran out');
    paid.push(x.join(''));
    return rugged(x);
  };
  const options = { dim: 16, solver: 'rls', budget: 200 };
  await expect(maximize(costly, { ...options, log })).rejects.toThrow('licence');
  limit = Number.POSITIVE_INFINITY;
  const { reused, ...result } = await maximize(costly, { ...options, log });
  expect(result).toEqual(await maximize(rugged, options));
  expect(new Set(paid).size).toBe(paid.length);
  expect(reused).toBe(200 - (paid.length - 30));

  const refusal = await maximize(rugged, { ...options, log }).catch((error) => error);
  expect(refusal).toMatchObject({ code: 'invalid-input', option: 'log' });
  const [, logId] = /its id is (\w+)/.exec(refusal.message);
  expect((await maximize(rugged, { ...options, log, logId })).reused).toBe(200);
});

test('recheck draws the best point afresh, past the log', async () => {
  let calls = 0;
  const log = join(scratchFolder(), 'f.log');
  const { best, recheck } = await maximize(async () => ++calls, {
    dim: 40,
    solver: 'rs',
    budget: 10,
    recheck: 3,
    log,
  });
  expect({ best, recheck }).toEqual({
    best: 10,
    recheck: { count: 3, mean: 12, error: Math.sqrt(1 / 3), failed: 0 },
  });
});
