import { gridFromObject, planGrid } from '@octs/experiment';
import { queueId } from '@octs/queue';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/support/octs.ts';
import { farmServers } from '../../../test/support/servers.ts';
import { record } from '../../store/src/testing/samples.ts';
import { connectServers } from './distributed/connect-servers.ts';
import { FarmCounter } from './distributed/farm-counter.ts';
import { RunCounter } from './embedded/run-counter.ts';
import { openBackend } from './open-backend.ts';
import { statusOf } from './run-counts.ts';

/** One thread that is busy with code whose planned cost is next to nothing. */
const RATE = { evaluations: 1, work: 1e-6, busy: 1 };

async function submitted(farm, seeds) {
  const backend = await openBackend(
    { home: scratchFolder(), farm },
    { warn() {}, describe: String },
  );
  onTestFinished(() => backend.close());
  const solvers = ['command:run=slow', 'command:run=quick'];
  const grid = { solvers, problems: ['onemax'], dims: [8], budget: 100, seeds };
  const planned = await planGrid(gridFromObject(grid));
  await backend.submit({ name: 'e', grid: '', ...planned });
  const { store } = backend;
  return { store, cells: planned.plan.cells, experiment: await store.experiment('e') };
}

const at = (rate) => ({ running: 1, rate, underWay: [] });
const took = ({ cell }, seed, seconds) => ({ ...record(cell, seed), seconds, evaluations: 100 });

test('embedded, the time left follows stored runs and those that end', async () => {
  const { store, cells, experiment } = await submitted(undefined, '1-11');
  await store.putRecords([took(cells[0], 1, 60)]);
  const counter = await RunCounter.read(store, experiment, true);
  expect(counter.status(at(RATE)).secondsLeft).toBeUndefined();
  const records = [took(cells[1], 1, 1)];
  counter.times.learn(cells, records);
  counter.add({ records, failures: [] }, 0);
  expect(counter.status(at(RATE)).secondsLeft).toBe(611);
});

test('on the farm, the time left and the size of jobs follow finished runs', async (context) => {
  const addresses = await farmServers(context);
  const { store, cells, experiment } = await submitted(addresses, '1-1001');
  const { scheduler, broker, disconnect } = await connectServers(
    store,
    addresses.redisUrl,
    () => {},
  );
  const source = broker.newSource();
  onTestFinished(() => source.close().then(disconnect));
  const sizes = async () =>
    (await store.experiment('e')).window.lanes[0].open.map(({ from, to }) => to - from);
  expect(await sizes()).toEqual(Array(8).fill(1));

  const { data: job } = await source.take(
    queueId(experiment.window.lanes[0].needs, experiment.owner),
  );
  const work = await scheduler.workOf(job);
  scheduler.learn(work, [took(work.tasks[0], 1, 0.009)], []);
  await scheduler.finish(job, work, 0);
  expect((await sizes()).at(-1)).toBe(192);

  const counter = new FarmCounter(store);
  const left = async (rate) =>
    statusOf(experiment, await counter.count(experiment), at(rate)).secondsLeft;
  expect(await left(RATE)).toBeUndefined();
  await store.putRecords([took(cells[0], 1, 60), took(cells[1], 1, 1)]);
  expect(await left(RATE)).toBe(61_001);
  // A worker of the first release tells only the planned work that it does.
  expect(await left({ evaluations: 1, work: 1 })).toBeLessThan(10);
});
