import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { locationIn, openBackend } from '@octs/farm';
import { expect, onTestFinished } from 'vitest';
import { openFarm } from '../../packages/library/src/entries/farm.ts';
import { scratchFolder, startOcts, succeed, until, words } from './octs.ts';

export const small = (name, seeds) =>
  words(`--name ${name} --solver rls --problem onemax --dims 16 --budget 50 --seeds ${seeds}`);

/** Runs that last long enough to be interrupted. */
export const slow = (name, seeds) =>
  words(`--name ${name} --solver rs --problem labs --dims 64 --budget 100000 --seeds ${seeds}`);

/** `stop()` ends it politely, and gives the number of runs that it computed. */
export async function startWorker(env, ...flags) {
  const started = startOcts(['worker', '--threads', '1', ...flags], { env });
  const { child, output, exited } = started;
  await until(() => output.stderr.includes('worker ready') || child.exitCode !== null);
  expect(child.exitCode, output.stderr).toBeNull();
  const stop = async () => {
    child.kill('SIGTERM');
    const { code, stdout, stderr } = await exited;
    expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: '' });
    const lines = stderr.trim().split('\n');
    return lines.map((line) => JSON.parse(line)).at(-1).computed;
  };
  return { ...started, stop };
}

export async function connectedBackend({ redisUrl, mongoUri }) {
  const reporter = { warn() {}, describe: String };
  const farm = await openBackend({ farm: { redisUrl, mongoUri } }, reporter);
  // Redis is connected at its first use, which must come before a test takes it away.
  await farm.workers();
  onTestFinished(() => farm.close());
  return farm;
}

/** Asks the store that the command would use with these options, without the cost of a process. */
async function withFarm({ cwd = '.', env = {} }, ask) {
  const farm = await openFarm({ farm: undefined, ...locationIn(env, cwd), onWarning() {} });
  return ask(farm).finally(() => farm.close());
}

export async function exportedText(name, options) {
  const out = join(scratchFolder(), 'export.jsonl');
  await withFarm(options, (farm) => farm.export(name, { out }));
  return readFileSync(out, 'utf8');
}

export async function exportedLines(name, options) {
  const lines = (await exportedText(name, options)).split('\n').filter(Boolean);
  return lines.map((line) => JSON.parse(line));
}

/** Without what may differ between two executions of a run. */
export async function exported(name, options) {
  const runs = await exportedLines(name, options);
  return runs.map(({ experiment, seconds, host, finishedAt, ...run }) => run);
}

/** What one machine with no server makes of a grid. */
export async function embeddedRecords(grid) {
  const cwd = scratchFolder();
  await succeed(['run', ...grid], { cwd });
  return exported(grid[grid.indexOf('--name') + 1], { cwd });
}

export function statusOf(name, options) {
  return withFarm(options, (farm) => farm.status(name));
}

/** Waits for a status that passes the test, through any outage. */
export function untilStatus(farm, name, passes) {
  return until(async () => {
    const status = await farm.status(name).catch(() => undefined);
    return status && passes(status) && status;
  });
}

export const isFinished = ({ state }) => state === 'finished';
