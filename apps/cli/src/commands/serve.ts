import { once } from 'node:events';
import { atOption, InputError } from '@octs/core';
import { integer } from '@octs/library';
import type { Command } from 'commander';
import { repeat, withExamples, withLimitArguments } from '../arguments.ts';
import { loadEnvFile, withFarm, withQuietFarm } from '../settings.ts';
import { Interrupts } from '../terminal/interrupts.ts';
import { print, say, warn } from '../terminal/output.ts';

const LOOPBACK = '127.0.0.1';

function portOf(option: string): (text: string) => number {
  return (text) => atOption(option, () => integer(0, 65_535)(text));
}

/** Read before the farm opens, which takes the secrets out of the environment. */
function tokenSetting(): string | undefined {
  loadEnvFile();
  return process.env.OCTS_DASHBOARD_TOKEN || undefined;
}

export function declareWorker(program: Command): void {
  const command = program
    .command('worker')
    .summary("serve the farm's queue")
    .description(
      "Serve the farm's queue until stopped. It needs OCTS_REDIS_URL and OCTS_MONGODB_URI, and " +
        'nothing else. On SIGTERM or Ctrl-C it stores what is finished and hands the rest back; ' +
        'a second signal exits at once.',
    )
    .option('--threads <N>', 'runs at a time (default: one for each core)')
    .option('--allow-code', "run users' modules and commands, with this account's rights")
    .option('--tag <name>', 'take the runs of grids that need this; repeat it for more', repeat)
    .option('--exit-when-idle [time]', 'exit once no run is left for it this long (default: 5s)')
    .option(
      '--metrics-port <n>',
      'serve /metrics for Prometheus; 0 takes a free port',
      portOf('metricsPort'),
    )
    .option(
      '--metrics-host <address>',
      `any but loopback needs OCTS_DASHBOARD_TOKEN (default: ${LOOPBACK})`,
    )
    .option('--allow-host <name>', 'another name that Prometheus uses for it; repeatable', repeat);
  withLimitArguments(command).action(async (given) => {
    const { metricsPort: port, metricsHost: host, allowHost: names, ...flags } = given;
    if (port === undefined && (host ?? names) !== undefined) {
      const flag = host === undefined ? '--allow-host' : '--metrics-host';
      throw new InputError(`${flag} is for the metrics. Add --metrics-port, or leave it out.`);
    }
    const metricsAt =
      port === undefined
        ? undefined
        : { port, host: host ?? LOOPBACK, names, token: tokenSetting() };
    const { serve } = await import('@octs/worker');
    await withQuietFarm((farm) => serve(farm, flags, metricsAt));
  });
  withExamples(command, 'octs worker', 'octs worker --threads 8 2> worker.log');
}

export function declareDashboard(program: Command): void {
  const command = program
    .command('dashboard')
    .description('watch, control and analyse experiments in a browser')
    .option('--port <n>', '0 takes a free one', portOf('port'), 8642)
    .option('--host <address>', 'any but loopback needs a token', LOOPBACK)
    .option(
      '--token <secret>',
      'the access token; other users can see flags, so prefer OCTS_DASHBOARD_TOKEN',
    )
    .option('--allow-host <name>', 'another name that browsers use for it; repeatable', repeat)
    .option('--read-only', 'for viewers, who may not pause, resume, cancel or retry')
    .action(({ port, host, token: given, allowHost: names, readOnly }) => {
      const token = given || tokenSetting();
      return withFarm(
        async (farm) => {
          const { serveDashboard } = await import('@octs/dashboard');
          const server = await serveDashboard(farm, { port, host, token, names, readOnly, warn });
          const interrupts = new Interrupts();
          interrupts.listen();
          print(server.url);
          say(token ? 'Open it once with ?token=TOKEN. Ctrl-C stops it.' : 'Ctrl-C stops it.');
          await once(interrupts.signal, 'abort');
          await server.close();
          process.exitCode = 0;
        },
        { watching: true },
      );
    });
  withExamples(command, 'octs dashboard', 'octs dashboard --host 0.0.0.0 --port 8080');
}
