import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readInUse } from '../packages/farm/src/operations/in-use.ts';
import { reclaim } from '../packages/farm/src/operations/reclaim.ts';
import { Chunks } from '../packages/store/src/mongo/chunks.ts';
import { longTrace, record } from '../packages/store/src/testing/samples.ts';
import { connectedBackend } from './support/farm.ts';
import { inBothModes } from './support/modes.ts';
import { farmServers } from './support/servers.ts';

function graphGrid(cwd, name, edges, seeds = '1-2') {
  writeFileSync(join(cwd, name), edges);
  const problems = [`maxcut:file=${join(cwd, name)}`];
  return { name, solvers: ['rls'], problems, budget: 20, seeds };
}
const PATH = '4 3\n1 2 1\n2 3 1\n3 4 1\n';
const STAR = '4 3\n1 2 1\n1 3 1\n1 4 1\n';

inBothModes('it frees unused files, and what is half done still finishes', async (setting) => {
  const { farm, cwd, cli, serve } = setting;
  await serve();
  await farm.run(graphGrid(cwd, 'gone', STAR));
  await farm.run(graphGrid(cwd, 'twin', PATH));
  expect((await farm.reclaim()).files).toEqual({ count: 0, bytes: 0 });
  // No worker has this tag yet. On the farm, its lane has a plan of its own.
  await farm.submit({ ...graphGrid(cwd, 'half', PATH, '1-4'), needs: ['later'] });

  const { store } = await setting.backend();
  const [cell] = (await farm.runs('half')).runs[0].id.split('-');
  const ids = [`${cell}-2`, `${cell}-3`, `${cell}-5`, 'other-3', 'junk'];
  for (const id of ids) await store.checkpoints.put(id, Buffer.alloc(10));

  const plan = await store.readFile((await store.experiment('gone')).plan);
  const { reclaimed } = await farm.delete('gone', { reclaim: true });
  expect(reclaimed.files).toEqual({ count: 2, bytes: plan.length + STAR.length });
  expect(reclaimed.checkpoints).toEqual({ count: 4, bytes: 40 });
  expect(await store.checkpoints.list()).toEqual([{ id: `${cell}-3`, bytes: 10 }]);
  await farm.delete('twin');
  expect((await cli('delete --reclaim')).stderr).toMatch(/Freed 1 file \(\d+ bytes\)\./);
  if (farm.mode === 'farm') farm.work({ threads: 1, tag: 'later' });
  expect(await farm.wait('half', { threads: 1 })).toMatchObject({ done: 4 });
});

inBothModes('a submission whose files are reclaimed puts them again', async (setting) => {
  const { farm, cwd } = setting;
  const backend = await setting.backend();
  const prototype = Object.getPrototypeOf(backend.store);
  let freed: object | undefined;
  vi.spyOn(prototype, 'saveExperiment').mockImplementationOnce(async function (...args) {
    freed = (await farm.reclaim()).files;
    return this.saveExperiment(...args);
  });
  await farm.submit(graphGrid(cwd, 'e', PATH));
  expect(freed).toMatchObject({ count: 2 });
  const { files } = await readInUse(backend.store, await backend.store.experiments());
  for (const hash of files) await backend.store.readFile(hash);

  // With its plan gone, nobody knows which files it uses.
  const { plan } = await backend.store.experiment('e');
  await backend.store.deleteFilesBut(new Set([...files].filter((hash) => hash !== plan)));
  expect((await farm.reclaim()).files.count).toBe(0);
  expect(setting.warnings.at(-1)).toContain('No file is removed');
});

test('of long traces, only those go that no record names or is about to', async (context) => {
  const backend = await connectedBackend(await farmServers(context));
  const { store } = backend;
  const long = (seed) => record('a', seed, { trace: longTrace(3000, seed) });
  await store.putRecords([1, 2, 3].map(long));
  await store.deleteRuns([{ cell: long(1).cell, seeds: [[2, 3]] }]);

  // Run 4 stalls between its chunks and its record. Run 3 comes back just before the deletion.
  const { put, delete: remove } = Chunks.prototype;
  let freed: object | undefined;
  vi.spyOn(Chunks.prototype, 'delete').mockImplementation(async function (hashes, mark) {
    if (mark) await store.putRecords([long(3)]);
    return remove.call(this, hashes, mark);
  });
  vi.spyOn(Chunks.prototype, 'put').mockImplementationOnce(async function (contents) {
    const hashes = await put.call(this, contents);
    freed = (await reclaim(backend, () => {})).traces;
    return hashes;
  });
  await store.putRecords([long(4)]);

  expect(freed).toEqual({ count: 1, bytes: 3000 * 16 });
  const read = [];
  for await (const page of store.records([{ cell: long(1).cell, seeds: [[1, 4]] }]))
    read.push(...page);
  expect(read).toEqual([1, 3, 4].map(long));
});
