import { openBackend } from '@octs/farm';
import { describe, onTestFinished, test } from 'vitest';
import { openFarm } from '../../packages/library/src/entries/farm.ts';
import { octs, scratchFolder, words } from './octs.ts';
import { farmServers } from './servers.ts';

/**
 * Declares a test for each mode. `open()` gives another farm on the same store, `backend()` what
 * lies behind it, `serve()` starts a worker where one is needed, and
 * `cli(line)` calls the command. Warnings gather in `warnings`.
 */
export function inBothModes(title, body) {
  describe(title, () => {
    test.for(['embedded', 'farm'])('%s', async (mode, context) => {
      const home = scratchFolder();
      const { env, ...servers } =
        mode === 'farm' ? await farmServers(context) : { env: { OCTS_HOME: home } };
      const warnings = [];
      async function open() {
        const onWarning = (text) => warnings.push(text);
        const opened = await openFarm({
          home,
          farm: mode === 'farm' ? servers : undefined,
          onWarning,
        });
        onTestFinished(() => opened.close());
        return opened;
      }
      async function serve() {
        if (mode === 'farm') (await open()).work({ threads: 1, allowCode: true });
      }
      async function backend() {
        const location = { home, farm: mode === 'farm' ? servers : undefined };
        const opened = await openBackend(location, { warn() {}, describe: String });
        onTestFinished(() => opened.close());
        return opened;
      }
      const cwd = scratchFolder();
      const cli = (line) => octs(words(line), { cwd, env });
      await body({
        mode,
        home,
        cwd,
        env,
        context,
        ...servers,
        farm: await open(),
        open,
        backend,
        serve,
        cli,
        warnings,
      });
    });
  });
}
