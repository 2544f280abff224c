// Data that a release stored opens, whole, in every later one. See released/README.md.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  answerTo,
  copyOf,
  emptyStore,
  linesOf,
  pathIn,
  RELEASES,
  readText,
  restore,
  STORES,
} from './released/releases.ts';
import { exportedText } from './support/farm.ts';
import { octs, scratchFolder, succeed, words } from './support/octs.ts';
import { withDatabase } from './support/servers.ts';

const unpack = (text) => String(gunzipSync(Buffer.from(text, 'base64')));

/** An export with its gzipped parts opened, for gzip may pack the same data in another way. */
function parseExport(text) {
  const lines = linesOf(text).map((line) => JSON.parse(line));
  const { cells, failures, files, ...plain } = lines[0].experiment;
  return {
    ...plain,
    cells: JSON.parse(unpack(cells)),
    failures: JSON.parse(unpack(failures)),
    files: files.map(unpack).sort(),
    records: lines.map(({ experiment, ...record }) => record),
  };
}

const readExport = async (name, options) => parseExport(await exportedText(name, options));

/** A sum may be taken in another order, which moves its last digits. */
const rounded = (value) =>
  JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === 'number' ? Number(part.toPrecision(12)) : part,
  );

const resultsOf = (records) => records.map(({ seconds, host, finishedAt, version, ...run }) => run);

/** Both kinds of store hold the same grids, so each is run only once. */
const fresh = new Map();

async function freshRecords(release, { name, run }) {
  const key = `${release} ${run}`;
  if (!fresh.has(key)) {
    const options = { cwd: copyOf(release, 'inputs') };
    await succeed(words(`run ${run} --threads 1`), options);
    fresh.set(key, (await readExport(name, options)).records);
  }
  return fresh.get(key);
}

/** Adds one to every record's evaluations, which a replay must then notice. */
async function falsify({ OCTS_HOME, OCTS_MONGODB_URI }) {
  if (OCTS_MONGODB_URI) {
    return withDatabase(OCTS_MONGODB_URI, (database) =>
      database.collection('records').updateMany({}, { $inc: { evaluations: 1 } }),
    );
  }
  for (const name of readdirSync(join(OCTS_HOME, 'records'))) {
    const path = join(OCTS_HOME, 'records', name);
    const text = readFileSync(path, 'utf8');
    writeFileSync(
      path,
      text.replace(/(?<="evaluations":)\d+/g, (count) => Number(count) + 1),
    );
  }
}

describe.each(RELEASES)('release %s', (release) => {
  describe.each(STORES)('its %s store', (kind) => {
    const experiments = JSON.parse(readText(release, kind, 'answers.json')).map((answers) => ({
      ...answers,
      stored: parseExport(readText(release, kind, `${answers.name}.jsonl.gz`)),
    }));
    const named = (wanted) => experiments.find(({ name }) => name === wanted);

    test('opens whole', async (context) => {
      const env = await restore(release, kind, context);
      expect(rounded(await answerTo(words('status --json'), { env }))).toMatchObject(
        rounded(experiments.map(({ status }) => status)),
      );
      for (const { name, stored, query } of experiments) {
        expect(await readExport(name, { env }), name).toMatchObject(stored);
        const rows = await answerTo(words(`query ${name} --format json`), { env });
        expect(rounded(rows), name).toMatchObject(rounded(query));
      }
    });

    test('replays', async (context) => {
      const env = await restore(release, kind, context);
      const falsified = await restore(release, kind, context);
      await falsify(falsified);
      // The other experiments hold no further kind of record.
      for (const { name, stored } of ['finished', 'code', 'foreign'].map(named)) {
        const verify = words(`verify ${name} --all --allow-code --threads 1`);
        await succeed(verify, { env });
        const { stdout } = await octs(verify, { env: falsified });
        const noticed = stored.records.filter(({ id }) => stdout.includes(id));
        expect(noticed, name).toEqual(stored.records.filter(({ replayable }) => replayable));
      }
    });

    test('has its half-done experiments finished as a fresh run would', async (context) => {
      const env = await restore(release, kind, context);
      const flags = '--yes --allow-code --threads 1';
      await succeed(words(`resume paused ${flags}`), { env });
      await succeed(words(`retry cancelled ${flags}`), { env });
      // A worker must take the open window up unasked.
      const rest =
        kind === 'folder'
          ? `resume interrupted ${flags}`
          : 'worker --allow-code --threads 1 --exit-when-idle 2s';
      await succeed(words(rest), { env });

      for (const experiment of ['paused', 'cancelled', 'interrupted'].map(named)) {
        const { name, status, stored } = experiment;
        expect(await answerTo(['status', name, '--json'], { env })).toMatchObject({
          state: 'finished',
          done: status.total,
          failed: 0,
        });
        const { records } = await readExport(name, { env });
        expect(resultsOf(records)).toEqual(resultsOf(await freshRecords(release, experiment)));
        const old = records.filter(({ id }) => stored.records.some((record) => record.id === id));
        expect(old).toMatchObject(stored.records);
      }
    });

    test('gives its records to the same grid, run again', async (context) => {
      const env = await restore(release, kind, context);
      for (const experiment of ['finished', 'code'].map(named)) {
        const options = { cwd: copyOf(release, 'inputs'), env };
        // On the farm, `run` would wait for ever for a run that is not found.
        const verb = kind === 'folder' ? 'run' : 'submit';
        const name = `new-${experiment.name}`;
        await succeed(words(`${verb} ${experiment.run} --name ${name}`), options);
        expect((await readExport(name, options)).records).toMatchObject(experiment.stored.records);
      }
    });

    test('has exports that the other kind of store imports whole', async (context) => {
      const env = await emptyStore(kind === 'folder' ? 'mongodb' : 'folder', context);
      for (const { name, stored } of experiments) {
        await succeed(['import', pathIn(release, kind, `${name}.jsonl.gz`)], { env });
        expect(await readExport(name, { env }), name).toMatchObject(stored);
      }
    });
  });

  test.each(JSON.parse(readText(release, 'logs/answers.json')))(
    'no evaluation in its $file is paid for again',
    async ({ file, solve, result: { seconds, ...result } }) => {
      const cwd = copyOf(release, 'inputs');
      const log = ['--log', join(copyOf(release, 'logs'), file)];
      async function solveWith(...flags) {
        const CALLS_FILE = join(scratchFolder(), 'calls');
        const { seconds, ...answer } = await answerTo([...solve, ...flags], {
          cwd,
          env: { CALLS_FILE },
        });
        return {
          answer,
          paid: existsSync(CALLS_FILE) ? linesOf(readFileSync(CALLS_FILE, 'utf8')) : [],
        };
      }
      expect(await solveWith(...log)).toMatchObject({ answer: result, paid: [] });

      const longer = ['--budget', String(2 * result.budget)];
      const plain = await solveWith(...longer);
      const logged = readText(release, 'logs', file).match(/^[01]+/gm);
      const unseen = [...new Set(plain.paid)].filter((point) => !logged.includes(point));
      expect(unseen).not.toEqual([]);
      expect(await solveWith(...longer, ...log)).toEqual({ answer: plain.answer, paid: unseen });
    },
  );
});
