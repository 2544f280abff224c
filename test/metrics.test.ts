import { expect, test } from 'vitest';
import { served } from '../apps/dashboard/src/testing/served.ts';
import { scratchFarm } from '../packages/library/src/testing/scratch-farm.ts';
import { small, startWorker } from './support/farm.ts';
import { inBothModes } from './support/modes.ts';
import { octs, succeed, until, words } from './support/octs.ts';
import { farmServers } from './support/servers.ts';

/** The value of each series, by its name and labels. */
function seriesIn(text) {
  const lines = [...text.matchAll(/^(octs_.*) (\S+)$/gm)];
  return Object.fromEntries(lines.map(([, series, value]) => [series, Number(value)]));
}

inBothModes("the dashboard's metrics follow the store", async ({ farm, mode, serve }) => {
  const grid = { solvers: ['rls'], problems: ['onemax'], dims: [16], budget: 50 };
  await farm.submit({ ...grid, name: 'left', seeds: '1-7' });
  await farm.pause('left');
  await serve();
  await farm.run({ ...grid, name: 'over', seeds: '1-3' });
  const { ask } = await served(farm);
  const { text, headers } = await ask('/metrics');
  expect(headers['content-type']).toContain('version=0.0.4');
  expect(seriesIn(text)).toMatchObject({
    'octs_experiments{state="finished"}': 1,
    'octs_experiments{state="paused"}': 1,
    'octs_runs{state="done"}': 6,
    'octs_experiment_runs{experiment="left",state="waiting"}': 4,
  });
  expect(seriesIn(text).octs_threads).toBe(mode === 'farm' ? 1 : undefined);
  expect(text).not.toContain('experiment="over"');
  await farm.delete('left');
  expect((await ask('/metrics')).text).not.toContain('experiment="left"');
});

test('only the largest hundred experiments become labels', async () => {
  const counts = { state: 'active', done: 0, failed: 0, running: 0, waiting: 2, progress: 0 };
  const all = Array.from({ length: 150 }, (_, total) => ({ ...counts, name: `"${total}`, total }));
  const { ask } = await served({ ...scratchFarm(), experiments: async () => all });
  const series = seriesIn((await ask('/metrics')).text);
  const named = Object.keys(series).filter((one) => one.startsWith('octs_experiment_progress'));
  expect(named).toHaveLength(100);
  expect(named).toContain('octs_experiment_progress_ratio{experiment="\\"149"}');
  expect(series['octs_runs{state="waiting"}']).toBe(300);
});

test("a worker counts its runs, behind the dashboard's rules", async (context) => {
  const { env } = await farmServers(context);
  await succeed(['submit', ...small('e', '1-5')], { env });
  const worker = await startWorker({ ...env, OCTS_DASHBOARD_TOKEN: 's' }, '--metrics-port', '0');
  const { url } = JSON.parse(worker.output.stderr.split('\n')[0]);
  const headers = { authorization: 'Bearer s' };
  const read = async () => (await fetch(url, { headers })).text();
  await until(async () => seriesIn(await read()).octs_worker_runs_total === 5);
  expect(await read()).toContain('# TYPE octs_worker_runs_total counter');
  expect(seriesIn(await read())).toMatchObject({
    octs_worker_threads: 1,
    octs_worker_evaluations_total: 250,
    'octs_worker_run_failures_total{cause="crash"}': 0,
  });
  expect((await fetch(url)).status).toBe(401);
  const foreign = { ...headers, origin: 'http://other.example' };
  expect((await fetch(url, { headers: foreign })).status).toBe(403);

  for (const [flags, message] of [
    [`--metrics-port ${new URL(url).port}`, 'Choose another --metrics-port'],
    ['--metrics-port 0 --metrics-host 0.0.0.0', 'Set OCTS_DASHBOARD_TOKEN'],
    ['--metrics-host localhost', 'Add --metrics-port'],
  ]) {
    const refused = await octs(words(`worker ${flags}`), { env });
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  }
  expect(await worker.stop()).toBe(5);
});
