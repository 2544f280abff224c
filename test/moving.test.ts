import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { embeddedRecords, exported, exportedLines, statusOf } from './support/farm.ts';
import { octs, scratchFolder, succeed, words } from './support/octs.ts';
import { farmServers } from './support/servers.ts';

const GRID = words(
  '--name moved --solver rls --solver ea:rate=2/d --problem labs --dims 8,12 --seeds 1-5 --budget 60',
);

const made = mkdtempSync(join(tmpdir(), 'octs-test-'));
afterAll(() => rmSync(made, { recursive: true, force: true }));

/** A copy of a folder in which the grid was run and exported. */
async function exportedFile() {
  if (!existsSync(join(made, 'runs.jsonl'))) {
    await succeed(['run', ...GRID], { cwd: made });
    await succeed(words('export moved --out runs.jsonl'), { cwd: made });
  }
  const cwd = scratchFolder();
  cpSync(made, cwd, { recursive: true });
  const path = join(cwd, 'runs.jsonl');
  return { cwd, path, lines: readFileSync(path, 'utf8').trim().split('\n') };
}

test('shards merge into the records of one run', async () => {
  const cwd = scratchFolder();
  await Promise.all([1, 2, 3].map((i) => succeed(['run', ...GRID, '--shard', `${i}/3`], { cwd })));
  const first = await succeed(words('import results/shards/moved.2-of-3.jsonl'), { cwd });
  expect(first.stderr).toMatch(/has 7 of its 20 runs.\nImport the rest/);
  await succeed(words('import results/shards'), { cwd });
  expect(await exported('moved', { cwd })).toEqual(await embeddedRecords(GRID));
});

test('resume computes what an import lacks', async () => {
  const { lines } = await exportedFile();
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'part.jsonl'), `\uFEFF${lines.slice(0, 3).join('\r\n')}`);
  await succeed(words('import part.jsonl'), { cwd });
  await succeed(words('resume moved'), { cwd });
  expect(await statusOf('moved', { cwd })).toMatchObject({ state: 'finished', done: 20 });
});

test('an experiment moves to the farm and back, whole', async (context) => {
  const { env } = await farmServers(context);
  const { cwd, path } = await exportedFile();
  await succeed(['import', path], { env });
  expect(await statusOf('moved', { env })).toMatchObject({ state: 'finished', done: 20 });
  const back = scratchFolder();
  await succeed(words('export moved --out back.jsonl'), { cwd: back, env });
  await succeed(words('import back.jsonl'), { cwd: back });
  expect(await exportedLines('moved', { cwd: back })).toEqual(
    await exportedLines('moved', { cwd }),
  );
});

test('lines without their plan still import', async () => {
  const { lines } = await exportedFile();
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'some.jsonl.gz'), gzipSync(lines.slice(1).join('\n')));
  await succeed(words('import some.jsonl.gz'), { cwd });
  expect(await exportedLines('some', { cwd })).toMatchObject(
    lines.slice(1).map((l) => JSON.parse(l)),
  );
});

test('a damaged file is refused with its line, and nothing is stored', async () => {
  const { lines } = await exportedFile();
  const cwd = scratchFolder();
  const changed = (change) => JSON.stringify({ ...JSON.parse(lines[4]), ...change });
  for (const [line, cause] of [
    [lines[4].slice(0, 90), 'not whole JSON'],
    [changed({ best: 1e9 }), '"trace"'],
    [changed({ seed: 77 }), '"id"'],
    [changed({ format: 2 }), 'Upgrade'],
  ]) {
    writeFileSync(join(cwd, 'bad.jsonl'), [...lines.slice(0, 4), line].join('\n'));
    const { code, stderr } = await octs(words('import bad.jsonl'), { cwd });
    expect(code).toBe(2);
    expect(stderr).toMatch(new RegExp(`bad.jsonl:5: .*${cause}`));
  }
  writeFileSync(
    join(cwd, 'bad.jsonl.gz'),
    gzipSync(['{}', ...Array(500).fill(lines).flat()].join('\n')),
  );
  expect((await octs(words('import bad.jsonl.gz'), { cwd })).code).toBe(2);
  expect(existsSync(join(cwd, 'results'))).toBe(false);
});

test('verify finds a changed record, and counts apart those stopped by time', async () => {
  const { cwd: home, lines } = await exportedFile();
  expect((await succeed(words('verify moved --sample 7'), { cwd: home })).stdout).toBe(
    'Replayed 7 of 20 records: 7 the same, 0 different.\n',
  );
  const cwd = scratchFolder();
  const run = JSON.parse(lines[3]);
  const forged = JSON.stringify({ ...run, x: run.x.replace(/./, (bit) => 1 - bit) });
  writeFileSync(join(cwd, 'forged.jsonl'), lines.with(3, forged).join('\n'));
  await succeed(words('import forged.jsonl'), { cwd });
  const { code, stdout } = await octs(words('verify moved --all'), { cwd });
  expect(code).toBe(1);
  expect(stdout).toMatch(new RegExp(`${run.id}.*its x differs\n.*19 the same, 1 different`));

  const timed = '--solver rs --problem labs --dims 30 --seeds 1-2 --budget 1e11 --stop time=10ms';
  await succeed(words(`run --name timed ${timed}`), { cwd });
  expect((await succeed(words('verify timed'), { cwd })).stdout).toContain(
    '2 records cannot be replayed: stopped by time',
  );
});

test('an anonymous export names no host and no owner', async () => {
  const { cwd } = await exportedFile();
  const { stdout } = await succeed(words('export moved --anonymous'), { cwd });
  const runs = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(new Set(runs.map(({ host }) => host))).toEqual(new Set(['']));
  expect(runs[0].experiment.name).toBe('moved');
  expect(runs[0].experiment).not.toHaveProperty('owner');
});
