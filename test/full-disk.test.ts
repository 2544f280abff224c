import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectedBackend, isFinished, startWorker, untilStatus } from './support/farm.ts';
import { scratchFolder, succeed, until, words } from './support/octs.ts';
import { farmServers } from './support/servers.ts';

/** Mounting a small disk needs root. So while the file `full` exists, unpacking fails as on one. */
const FULL_WHILE_MARKED = `const fs = require('node:fs');
const { writeFileSync, writeSync } = fs;
function check() {
  if (!fs.existsSync(__dirname + '/full')) return;
  throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
}
fs.writeFileSync = (path, ...rest) => (String(path).includes('octs-code-') && check(), writeFileSync(path, ...rest));
fs.writeSync = (fd, data, ...rest) => (String(data).includes('serving metrics') && check(), writeSync(fd, data, ...rest));
require('node:module').syncBuiltinESMExports();`;

test('a worker with a full disk fails no run, and goes on once there is room', async (context) => {
  const servers = await farmServers(context);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'full.cjs'), FULL_WHILE_MARKED);
  writeFileSync(join(cwd, 'f.js'), 'export const evaluate = (x) => x[0];');
  writeFileSync(join(cwd, 'full'), '');
  const grid = '--name e --solver rls --problem module:file=f.js --dims 4 --budget 9 --seeds 1-2';
  await succeed(words(`submit ${grid}`), { cwd, env: servers.env });
  const env = { ...servers.env, NODE_OPTIONS: `--require ${join(cwd, 'full.cjs')}` };
  const { output } = await startWorker(env, '--allow-code', '--metrics-port', '0');
  expect(output.stderr).not.toContain('serving metrics');

  const farm = await connectedBackend(servers);
  await until(() => /The disk is full|run failed/.test(output.stderr));
  expect(await farm.status('e')).toMatchObject({ done: 0, failed: 0 });
  rmSync(join(cwd, 'full'));
  expect(await untilStatus(farm, 'e', isFinished)).toMatchObject({ done: 2, failed: 0 });
});
