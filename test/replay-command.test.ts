import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cellId } from '@octs/experiment';
import { openFolderStore, putPlan, readCells } from '@octs/store';
import { expect, test } from 'vitest';
import { openFarm } from '../packages/library/src/entries/farm.ts';
import { scratchFarm, writeFiles } from '../packages/library/src/testing/scratch-farm.ts';
import { inBothModes } from './support/modes.ts';
import { scratchFolder } from './support/octs.ts';

const BIN = fileURLToPath(new URL('../bin/octs.js', import.meta.url));
const WARNING = 'octs: warning: this is not the run';

/** Runs a command as a user would paste it into a shell. */
function paste(command, cwd) {
  const script = `octs() { "${process.execPath}" "${BIN}" "$@"; }; ${command} --json`;
  const { stdout, stderr } = spawnSync('sh', ['-c', script], { cwd, encoding: 'utf8' });
  return { stderr, result: stdout && JSON.parse(stdout) };
}

async function detailsOf(farm, name = 'e') {
  const { runs } = await farm.runs(name);
  return Promise.all(runs.map(({ id }) => farm.runDetails(name, id, { formats: [] })));
}

const weighing = (k) => `export default (x) => x.reduce((sum, b, i) => sum + b * (i + ${k}), 0);`;
const resultOf = ({ record: { best, x, trace, evaluations } }) => ({ best, x, trace, evaluations });

inBothModes('a replay gives the same run, or warns', async ({ farm, serve }) => {
  const folder = writeFiles({
    "it's f.js": weighing(1),
    'grid.yaml': `{ name: e, solvers: [auto], problems: ["module:file=it's f.js"], dims: 9,
      seeds: 3, budget: 90, stop: [target=40], log: logs }`,
  });
  await serve();
  await farm.run(join(folder, 'grid.yaml'), { threads: 1 });
  const [run] = await detailsOf(farm);
  expect(run.notes).toEqual([`Run the command in ${folder}.`, expect.stringContaining('log')]);
  expect(paste(run.command, folder)).toMatchObject({ stderr: '', result: resultOf(run) });

  writeFiles({ "it's f.js": weighing(2) }, folder);
  expect(paste(run.command, folder).stderr).toMatch(
    new RegExp(`^${WARNING} ${run.id}, .* A file of module:file=it's f.js differs`),
  );
  expect((await detailsOf(farm))[0].notes[1]).toMatch(/^it's f.js has changed/);
  rmSync(join(folder, "it's f.js"));
  expect((await detailsOf(farm))[0].notes[1]).toMatch(/^it's f.js is missing/);
});

test('a file of the same name in another folder is noticed, and a failure comes again', async () => {
  const folder = writeFiles({
    'g.txt': '3 2\n1 2 1\n2 3 1\n',
    'f.sh': 'read x; echo no licence >&2; exit 3',
    'grid.yaml': `{ name: e, solvers: [rs], problems: ["maxcut:file=g.txt", "command:run=sh f.sh"],
      dims: 3, seeds: 1, budget: 5 }`,
  });
  const farm = scratchFarm();
  await farm.run(join(folder, 'grid.yaml'), { threads: 1 });
  const [cut, failed] = await detailsOf(farm);
  const other = writeFiles({ 'g.txt': '3 2\n1 2 5\n2 3 1\n' });
  expect(paste(cut.command, other).stderr).toContain(WARNING);
  const { stderr } = paste(failed.command, folder);
  expect(stderr).toContain(failed.failure.reason);
  expect(stderr).not.toContain(WARNING);

  await farm.export('e', { out: join(other, 'e.jsonl') });
  await farm.import(join(other, 'e.jsonl'), { name: 'theirs' });
  expect((await detailsOf(farm, 'theirs'))[0].notes).toEqual([
    'Run the command in a folder that has g.txt.',
  ]);
});

test('a built-in run names its id only if this release plans another', async () => {
  const home = scratchFolder();
  const farm = scratchFarm({ home });
  const stop = ['optimum', 'target=1e21', 'time=1h'];
  const grid = { name: 'e', solvers: ['ea:rate=2/d'], problems: ['onemax'], dims: [9], stop };
  await farm.run({ ...grid, seeds: [2] }, { threads: 1 });
  const [run] = await detailsOf(farm);
  expect(run.command).not.toContain('--expect');
  expect(run.notes).toEqual([expect.stringContaining('a slower replay may end earlier')]);
  expect(paste(run.command, home)).toMatchObject({ stderr: '', result: resultOf(run) });

  const store = await openFolderStore(home);
  const [cell] = await readCells(store, 'e');
  const revision = cell.spec.solver.revision + 1;
  const spec = { ...cell.spec, solver: { ...cell.spec.solver, revision } };
  const plan = await putPlan(store, { format: 1, cells: [{ ...cell, spec, cell: cellId(spec) }] });
  await store.saveExperiment({ ...(await store.experiment('e')), plan, generation: 2 });
  await store.close();
  const [revised] = await detailsOf(farm);
  expect(revised.notes[0]).toContain(`has revision ${revision} of ea`);
  expect(paste(revised.command, home).stderr).toContain(`has revision ${revision} of ea`);
});

test('noise, limits, another seed and a wrong id are told', async () => {
  const folder = writeFiles({ 'f.js': `export const noisy = true; ${weighing(1)}` });
  const warnings = [];
  const farm = await openFarm({ home: folder, onWarning: (text) => warnings.push(text) });
  const problem = `module:file=${join(folder, 'f.js')}`;
  const grid = { name: 'e', solvers: ['auto'], problems: [problem], dims: [4], budget: 5 };
  await farm.run(grid, { threads: 1, seeds: 1 });
  const endless = { name: 'late', solver: 'rs', problem: 'labs', dims: 64, budget: 1e10 };
  await farm.run(grid, { ...endless, threads: 1, seeds: 1, runTimeout: '1ms' });
  const [[noisy], [late]] = [await detailsOf(farm), await detailsOf(farm, 'late')];
  expect(late.notes).toEqual([expect.stringContaining('a limit on its time')]);
  expect(noisy.notes).toEqual([expect.stringContaining('is noisy')]);

  const options = { problem, solver: 'auto', dim: 4, budget: 5, expect: noisy.id };
  await farm.solve(options);
  await farm.solve({ ...options, seed: 2 });
  expect(warnings).toEqual([
    expect.stringContaining('the problem is noisy'),
    expect.stringContaining('That run has the seed 1, and this one 2.'),
  ]);
  await expect(farm.solve({ ...options, expect: 'a-1' })).rejects.toThrow(/^expect: "a-1" is not/);
  await farm.close();
});
