import { printable, ServiceError } from '@octs/core';
import { blockedReason, type Farm, hasEnded, type Status } from '@octs/library';
import type { Command } from 'commander';
import { withExamples } from '../arguments.ts';
import { withFarm } from '../settings.ts';
import { describeFailures } from '../terminal/describe-failures.ts';
import { isTerminal, LiveText } from '../terminal/live-text.ts';
import { sayOutdated } from '../terminal/outdated.ts';

/** A log gets the full picture at most this often. */
const LOG_MS = 5000;
/** Failures that keep their number are read again after so many times as long as a reading takes. */
const REST_A_READING = 50;

type StatusFlags = Partial<Record<'watch' | 'json', boolean>>;

export function declareStatus(program: Command): void {
  const command = program
    .command('status')
    .description('show how far experiments have come')
    .argument('[name]', 'an experiment (default: all)')
    .option('--watch', 'keep it up to date; with a name, until that experiment ends')
    .option('--json', 'an object for a name, else an array; with --watch, a line for each change')
    .action((name, flags) => withFarm((farm) => showStatus(farm, name, flags)));
  withExamples(command, 'octs status', 'octs status first --watch');
}

async function showStatus(
  farm: Farm,
  name: string | undefined,
  { watch, json }: StatusFlags,
): Promise<void> {
  const screen =
    watch && !json && isTerminal(process.stdout) ? new LiveText(process.stdout) : undefined;
  const describe = describer(farm, name !== undefined || watch);
  let shown = { text: '', states: '', at: Number.NEGATIVE_INFINITY };
  for await (const now of name === undefined ? farm.watchAll() : farm.watch(name)) {
    const statuses = [now].flat();
    if (shown.text === '') {
      const open = statuses.filter((one) => name !== undefined || !hasEnded(one));
      await sayOutdated(
        farm,
        open.map((one) => one.name),
      );
    }
    const text = json ? `${JSON.stringify(now)}\n` : await describe(statuses);
    const states = statuses.map((one) => `${one.state} ${blockedReason(one)}`).join();
    const due = json || states !== shown.states || performance.now() - shown.at >= LOG_MS;
    screen?.draw(text.trimEnd().split('\n'));
    if (text !== shown.text && due) {
      if (!screen) process.stdout.write(text);
      shown = { text, states, at: performance.now() };
    }
    if (!watch) break;
  }
  screen?.end();
}

/**
 * It reads an experiment's failures again when their number has changed. A retry may change their
 * reasons alone, so it also does after a rest that keeps the reading cheap.
 */
function describer(
  farm: Farm,
  withFailures?: boolean,
): (statuses: readonly Status[]) => Promise<string> {
  const known = new Map<string, { failed: number; text: string; until: number }>();
  return async (statuses) => {
    const { describeStatuses } = await import('../terminal/tables.ts');
    let text = describeStatuses(statuses);
    if (farm.mode === 'farm') text += await workersText(farm);
    for (const { name, failed } of statuses.filter((one) => withFailures && one.failed > 0)) {
      try {
        const [last, start] = [known.get(name), performance.now()];
        if (last?.failed !== failed || start > last.until) {
          const described = describeFailures(await farm.failures(name));
          const until = start + REST_A_READING * (performance.now() - start);
          known.set(name, { failed, text: described, until });
        }
      } catch (error) {
        // The watch itself reports an outage.
        if (!(error instanceof ServiceError)) throw error;
      }
      text += `\n${printable(name)}:\n${known.get(name)?.text ?? ''}`;
    }
    return text;
  };
}

async function workersText(farm: Farm): Promise<string> {
  const { describeLost, describeWorkers } = await import('../terminal/tables.ts');
  try {
    const { workers, lost } = await farm.activity();
    return describeWorkers(workers) + describeLost(lost);
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    // This waits longer for Redis, and fails only if it has never been reached.
    return describeWorkers(await farm.workers());
  }
}
