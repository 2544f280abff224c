import { findSolver } from '@octs/experiment';
import { expect, test } from 'vitest';
import { BatchSolver, USER_SOLVER } from '../../../user-code/src/batch-solver.ts';
import { OpenCell } from '../open-cell.ts';
import { decodeCheckpoint, encodeCheckpoint } from './format.ts';
import { ResumableRun } from './resumable-run.ts';

/** A point's value is the number that its bits spell. */
const problem = {
  dim: 30,
  sense: 'min',
  cost: { point: 1, flip: 1 },
  oracle: () => ({ evaluate: ([number]) => number }),
};

/** A user's solver, each of whose points is better than the last. */
function countDown({ start: [first] }) {
  let next = first;
  return new BatchSolver(() => [Int32Array.of(--next)]);
}

test.each([
  ["a solver's state", findSolver('ghc')],
  ['replayed values', { ...USER_SOLVER, create: countDown }],
])('a timed run that goes on from %s keeps the times of its improvements', async (_, solver) => {
  const cell = new OpenCell(problem, { solver, options: {}, budget: 30, stop: { seconds: 3600 } });
  const from = (checkpoint) =>
    new ResumableRun(cell, { id: 'a-1', seed: 1, checkpoint, warn: expect.unreachable });
  const endOf = async (checkpoint) => (await from(checkpoint).search.advance()).result();

  const first = from(undefined);
  for (let step = 0; step < 15; step++) {
    await first.search.advance(0);
    first.search.tally.seconds += 10;
  }
  const [before, bytes] = [[...first.search.result().times], first.checkpoint()];
  expect(before.at(-1)).toBeGreaterThan(10);
  const { trace, times } = await endOf(bytes);
  expect(times).toHaveLength(trace.length);
  expect(times.slice(0, before.length)).toEqual(before);
  expect(times[before.length]).toBeGreaterThanOrEqual(150);

  const older = encodeCheckpoint({ ...decodeCheckpoint(bytes, 'a-1'), times: undefined });
  expect(await endOf(older)).not.toHaveProperty('times');
});
