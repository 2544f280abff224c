import { contentHash } from '@octs/experiment';
import { expect, test } from 'vitest';
import { packPlan } from './experiments.ts';
import { record } from './testing/samples.ts';
import { unpackPlan } from './unpack-plan.ts';

const cells = Array.from({ length: 3000 }, (_, at) => ({
  cell: contentHash(String(at)),
  seeds: [[1, 1 + (at % 3)]],
  spec: { ...record('a', 1).spec, dim: at },
  title: at === 1000 ? '界'.repeat(50_000) : `},{"cell":"界${at}`,
  penaltyFrom: null,
}));

test('a large plan is read whole, and its cells share their equal parts', async () => {
  const plan = await unpackPlan(packPlan({ format: 1, cells, later: [{ cell: 'key' }] }));
  expect(JSON.stringify(plan)).toBe(JSON.stringify({ format: 1, cells, later: [{ cell: 'key' }] }));
  expect(plan.cells[2000].spec.solver).toBe(plan.cells[0].spec.solver);
});

test('so is one of another form', async () => {
  const reordered = cells.map(({ cell, ...rest }) => ({ ...rest, cell }));
  for (const plan of [
    { format: 2, cells },
    { format: 1, cells: reordered },
    { format: 1, cells: [cells[0], ...reordered] },
  ]) {
    expect(JSON.stringify(await unpackPlan(packPlan(plan)))).toBe(JSON.stringify(plan));
  }
});
