import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { underLimits } from '@octs/store';
import { expect } from 'vitest';
import { writeFiles } from '../packages/library/src/testing/scratch-farm.ts';
import { failure } from '../packages/store/src/testing/samples.ts';
import { inBothModes } from './support/modes.ts';

/** By its seed, a run ends well or fails for one of three reasons. One lasts while `flag` exists. */
const solver = (flag) => `import { existsSync } from 'node:fs';
  export function* solve({ seed, dim, start }) {
    const flagged = existsSync(${JSON.stringify(flag)});
    if (seed <= 2 && flagged) throw new Error(\`no licence for seed \${seed}, pid \${process.pid}\`);
    if (seed === 1) throw new Error('something new');
    if (seed === 3) throw new Error(\`stuck at [\${start}] of \${dim} bits\`);
    if (seed === 4) yield 'nonsense';
  }`;

const counts = ({ reasons }) => reasons.map(({ count }) => count);

inBothModes('all failures are listed by reason, and one is retried', async (context) => {
  const { farm, serve, cli, cwd } = context;
  const flag = join(cwd, 'flag');
  writeFiles({ flag: '', 's.js': solver(flag) }, cwd);
  const solvers = [`module:file=${join(cwd, 's.js')}`];
  await serve();
  const grid = { name: 'e', solvers, problems: ['onemax'], dims: '4-5', seeds: '1-5', budget: 5 };
  expect(await farm.run(grid, { threads: 1 })).toMatchObject({ done: 2, failed: 8 });
  const { reasons } = await farm.failures('e');
  expect(counts({ reasons })).toEqual([4, 2, 2]);
  const [licence, stuck, nonsense] = reasons;
  expect(licence).toMatchObject({ cause: 'error', cellCount: 2, cells: { length: 2 } });
  expect(licence.variants).toBeGreaterThan(1);
  expect(licence.cells[0]).toMatchObject({ of: `${solvers[0]} on onemax, dim 4`, count: 2 });
  expect((await farm.runDetails('e', stuck.cells[0].run)).failure.reason).toContain('stuck at');
  const { stdout } = await cli('status e');
  for (const { id, count } of reasons)
    expect(stdout).toContain(`${count} runs failed (error), reason ${id}:\n  s.js:`);

  await expect(farm.retry('e', { reason: [stuck.id, 'abc'] })).rejects.toThrow(
    'reason: no failed run has the reason "abc".',
  );
  rmSync(flag);
  await farm.pause('e');
  const { stderr } = await cli(`retry e --reason ${licence.id}`);
  expect(stderr).toMatch(/Opened 4 failed runs of "e" again.\nIt is paused, .* octs resume/);
  expect(await farm.status('e')).toMatchObject({ state: 'paused', failed: 4, waiting: 4 });
  expect(await farm.runs('e', { state: 'failed' })).toMatchObject({ total: 4 });
  await farm.resume('e');
  expect(await farm.wait('e', { threads: 1 })).toMatchObject({ done: 4, failed: 6 });
  // The others have kept even their times.
  expect((await farm.failures('e')).reasons).toEqual([
    expect.objectContaining({ count: 2, reason: expect.stringContaining('something new') }),
    stuck,
    nonsense,
  ]);

  await farm.pause('e');
  expect(await farm.retry('e', { reason: [stuck.id, nonsense.id] })).toMatchObject({
    reopened: 4,
  });
  expect(await farm.retry('e')).toMatchObject({ reopened: 2, missing: 6 });
});

inBothModes('rare reasons are pooled, and counts hold under limits', async ({ farm, backend }) => {
  const grid = { name: 'e', solvers: ['rs'], problems: ['onemax'], dims: '4-33', seeds: '1-2000' };
  await farm.submit(grid, { runTimeout: 9 });
  const cells = (await farm.runs('e', { seeds: 1 })).runs.map(({ cell }) => cell);
  const [cell] = cells;
  const store = underLimits((await backend()).store, { limits: { seconds: 9 } });
  const some = (from, count, make) => Array.from({ length: count }, (_, at) => make(from + at));
  const word = (seed) => String(seed).replace(/\d/g, (digit) => 'klmnopqrst'[digit]);
  await store.putFailures([
    ...some(1, 120, (seed) => failure(cell, seed, `no key_${word(seed)}`)),
    ...cells.map((one) => failure(one, 200, 'the commonest comes last')),
    ...some(300, 3, (seed) => ({ ...failure(cell, seed, 'too long'), cause: 'timeout' })),
  ]);
  const { reasons } = await farm.failures('e');
  expect(counts({ reasons })).toEqual([30, 3, ...Array(98).fill(1), 22]);
  expect(reasons[0]).toMatchObject({ variants: 1, cellCount: 30, cells: { length: 20 } });
  expect(reasons[100].reason).toMatch(/^Other reasons than the 100 commonest/);

  expect(await farm.retry('e', { reason: reasons[100].id })).toMatchObject({ reopened: 22 });
  expect((await farm.failures('e')).reasons).toEqual(reasons.slice(0, 100));
  expect(await farm.status('e')).toMatchObject({ failed: 131, waiting: 60_000 - 131 });
  expect(await farm.retry('e', { reason: reasons[1].id })).toMatchObject({ reopened: 3 });
  expect(await farm.status('e')).toMatchObject({ failed: 128, waiting: 60_000 - 128 });
});
