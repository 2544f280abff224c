import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { InputError, ServiceError } from '@octs/core';
import { expect, test } from 'vitest';
import { farmServers, ownServers, withDatabase } from '../../../../test/support/servers.ts';
import {
  closedAfter,
  experiment,
  failure,
  longTrace,
  record,
  recordsOf,
  rowsOf,
  runs,
} from '../testing/samples.ts';
import { createClient } from './client.ts';
import { openMongoStore } from './mongo-store.ts';

const ALL = [runs('a', [1, 1e9])];

async function refusal(promise, type) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(type);
  expect(inspect(error)).not.toMatch(/hush|quiet/);
  return error.message;
}

async function fresh(context) {
  const { mongoUri } = await farmServers(context);
  const store = await closedAfter(context, openMongoStore(mongoUri));
  return { store, inDatabase: (action) => withDatabase(mongoUri, action) };
}

test.each([
  ['', /not a MongoDB address/],
  ['ada:hush@127.0.0.1/octs', /not a MongoDB address/],
  ['mongodb://ada:hush@quiet@127.0.0.1/octs', /percent-encoded/],
  ['mongodb://ada:1/hush@127.0.0.1/octs', /percent-encoded/],
  ['mongodb://ada:1/hush?quiet@127.0.0.1/octs', /percent-encoded/],
  ['mongodb://ada:hush:quiet@127.0.0.1/octs', /percent-encoded/],
  ['mongodb://ada:hush%quiet@127.0.0.1/octs', /percent-encoded/],
  ['mongodb://ada:hush@127.0.0.1:port/octs', /not a MongoDB address/],
  ['mongodb://ada:hush@127.0.0.1/octs?colour=red', /option/],
  ['mongodb://ada:hush@127.0.0.1/a.b', /not a MongoDB address/],
  ['mongodb://ada:hush@127.0.0.1', /names no database/],
  ['mongodb://ada:hush@127.0.0.1/?authSource=admin', /names no database/],
])('refuses the address %j', async (uri, message) => {
  const creating = Promise.resolve(uri).then(createClient);
  expect(await refusal(creating, InputError)).toMatch(message);
});

test('gives up on a server that never answers', async (context) => {
  const server = createServer((socket) => socket.resume().on('error', () => {})).listen(
    0,
    '127.0.0.1',
  );
  context.onTestFinished(() => void server.close());
  await once(server, 'listening');
  const place = `127.0.0.1:${server.address().port}/octs`;
  const message = await refusal(openMongoStore(`mongodb://ada:hush@${place}`), ServiceError);
  expect(message).toContain(`Cannot reach MongoDB at mongodb://ada:***@${place}`);
});

test('needs the right password, and keeps what it acknowledged through a crash', async (context) => {
  const { mongo, mongoUri } = await ownServers(context, {
    password: 'hush@/:',
    mongoArguments: ['--setParameter', 'enableTestCommands=1'],
  });
  for (const wrong of [mongoUri.replace('hush', 'quiet'), mongoUri.replace(/octs:.*@/, '')]) {
    expect(await refusal(openMongoStore(wrong), ServiceError)).toMatch(/refused access/);
  }
  const store = await closedAfter(context, openMongoStore(`${mongoUri}&w=0&journal=false`));
  expect(store.location).not.toContain('hush');
  const holdJournal = (mode) =>
    withDatabase(mongoUri, (database) =>
      database.admin().command({ configureFailPoint: 'pauseJournalFlusherBeforeFlush', mode }),
    );
  await holdJournal('alwaysOn');
  const putting = store.putRecords(recordsOf(runs('a', [1, 50])));
  await expect.poll(() => store.missing(ALL)).toEqual([runs('a', [51, 1e9])]);
  expect(await Promise.race([putting, setTimeout(200, 'unanswered')])).toBe('unanswered');
  await holdJournal('off');
  await putting;
  await mongo.kill();
  const attempts = [store.putRecords([record('a', 51)]), rowsOf(store.records(ALL))];
  for (const message of await Promise.all(attempts.map((one) => refusal(one, ServiceError)))) {
    expect(message).toMatch(/Cannot reach MongoDB/);
  }
  await mongo.start();
  await expect.poll(() => store.missing(ALL), { timeout: 30_000 }).toEqual([runs('a', [51, 1e9])]);
});

test('summaries and missing runs come from the index alone', async (context) => {
  const { store, inDatabase } = await fresh(context);
  await store.putRecords(recordsOf(runs('a', [1, 20]), runs('b', [1, 20])));
  await inDatabase((database) => database.setProfilingLevel('all'));
  for (const selection of [ALL, [runs('b', [1, 3], [7, 9]), runs('a', [1, 5])]]) {
    await store.missing(selection);
    await rowsOf(store.summaries(selection));
  }
  const queries = await inDatabase((database) =>
    database.collection('system.profile').find({ 'command.aggregate': 'records' }).toArray(),
  );
  expect(queries.map(({ docsExamined, hasSortStage }) => [docsExamined, hasSortStage])).toEqual(
    Array(5).fill([0, undefined]),
  );
});

test('a trace that cannot be stored leaves no record, and a lost chunk is noticed', async (context) => {
  const { store, inDatabase } = await fresh(context);
  const long = record('a', 1, { trace: longTrace(100_000, 1) });
  const validator = { _id: { $regex: '-000000$' } };
  await inDatabase((database) => database.createCollection('traces', { validator }));
  await refusal(store.putRecords([long]), ServiceError);
  expect(await store.missing(ALL)).toEqual(ALL);
  await inDatabase((database) => database.command({ collMod: 'traces', validator: {} }));
  await store.putRecords([long]);
  expect((await rowsOf(store.traces(ALL)))[0].trace).toHaveLength(100_000);
  await inDatabase((database) => database.collection('traces').deleteOne(validator));
  expect(await refusal(rowsOf(store.traces(ALL)), ServiceError)).toMatch(/is damaged/);
});

test('a refused record is not taken for a duplicate', async (context) => {
  const { store, inDatabase } = await fresh(context);
  await store.putRecords([record('a', 1)]);
  await inDatabase((database) => database.command({ collMod: 'records', validator: { seed: 1 } }));
  await refusal(store.putRecords(recordsOf(runs('a', [1, 2]))), ServiceError);
});

test('data of a newer format is refused', async (context) => {
  const { store, inDatabase } = await fresh(context);
  await store.putRecords([record('a', 1)]);
  await store.putFailures([failure('a', 2)]);
  await store.saveExperiment(experiment('a'));
  for (const name of ['records', 'failures', 'experiments']) {
    await inDatabase((database) =>
      database.collection(name).updateMany({}, { $inc: { format: 1 } }),
    );
  }
  const streams = ['summaries', 'traces', 'records', 'failures'].map((read) =>
    rowsOf(store[read](ALL)),
  );
  const reads = [...streams, store.missing(ALL), store.experiment('a'), store.experiments()];
  for (const message of await Promise.all(reads.map((read) => refusal(read, ServiceError)))) {
    expect(message).toMatch(/of format 2.*Upgrade octs-farm/);
  }
  expect(await store.saveExperiment(experiment('a', { generation: 2 }))).toBe(false);
});
