import { countRuns } from '@octs/experiment';
import { openFolderStore, putPlan } from '@octs/store';
import { scratchFolder } from '../../../../test/support/octs.ts';
import { plannedCell, recordOf } from '../../../analysis/src/testing/runs.ts';
import { scratchFarm } from '../../../library/src/testing/scratch-farm.ts';
import { failure } from '../../../store/src/testing/samples.ts';

export const FAILED = Symbol('failed');
export const UNFINISHED = Symbol('unfinished');

/**
 * A cell and its runs, from seed 1. A run is `{ evaluation: best so far }`, a value that it has
 * from the start, `FAILED` or `UNFINISHED`. Its key `record` replaces fields of its record. A problem
 * named `cost…` is minimised. The budget is 10 · dim.
 */
export function cell(solver, problem, runs, { dim = 10, optimum, penaltyFrom, ...changes } = {}) {
  const sense = problem.startsWith('cost') ? 'min' : 'max';
  const seeds = [[1, runs.length]];
  const planned = plannedCell(solver, problem, dim, { seeds, sense, ...changes });
  const known = optimum === undefined ? {} : { optimum: { value: optimum, proven: true } };
  return { planned: { ...planned, ...known, penaltyFrom }, runs };
}

/** An embedded farm whose experiment `e` has these cells, or with `{ name: cells }` several. */
export async function farmWith(experiments) {
  const home = scratchFolder();
  const store = await openFolderStore(home);
  const named = Array.isArray(experiments) ? { e: experiments } : experiments;
  for (const [name, cells] of Object.entries(named)) await putExperiment(store, name, cells);
  await store.close();
  return scratchFarm({ home });
}

async function putExperiment(store, name, cells) {
  const runs = cells.flatMap(({ planned, runs }) =>
    runs.map((run, i) => ({ planned, run, seed: i + 1 })),
  );
  const records = runs
    .filter(({ run }) => typeof run !== 'symbol')
    .map(({ planned, run, seed }) => ({ ...recordOf(planned, seed, traceOf(run)), ...run.record }));
  const failures = runs
    .filter(({ run }) => run === FAILED)
    .map(({ planned: { cell }, seed }) => failure(cell, seed));
  await store.putRecords(records);
  await store.putFailures(failures);
  const planned = cells.map((one) => one.planned);
  const plan = await putPlan(store, { format: 1, cells: planned });
  const total = countRuns(planned);
  await store.saveExperiment({ format: 1, name, plan, total, state: 'active', generation: 1 });
}

function traceOf(run) {
  const { record, ...steps } = typeof run === 'number' ? { 1: run } : run;
  return Object.entries(steps).map(([evaluation, best]) => [Number(evaluation), best]);
}
