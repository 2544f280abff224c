import { counted, InputError } from '@octs/core';
import type { Farm, PlanOptions, ShardOptions, SubmitOptions, Submitted } from '@octs/library';
import { blockedReason } from '@octs/library';
import type { Command } from 'commander';
import { withExamples, withGridArguments, withLimitArguments, withYes } from '../arguments.ts';
import { loadSettings, withAnyFarm, withFarm, withoutServers } from '../settings.ts';
import { askingOwner } from '../terminal/confirm.ts';
import { describePlan } from '../terminal/describe-plan.ts';
import { askingToRecompute } from '../terminal/outdated.ts';
import { print, say } from '../terminal/output.ts';
import { describeSubmitted, noteUnusedThreads, RunMonitor } from '../terminal/run-monitor.ts';

/** The arguments that `run` and `submit` share. */
function withSubmitArguments(command: Command): Command {
  return withYes(withLimitArguments(withGridArguments(command)))
    .option('--priority <n>', 'on the farm, higher goes first; -1000 to 1000 (default: 0)')
    .option('--replace', 'allow a grid that drops runs from the experiment of this name')
    .option('--dry-run', 'print the run count and an estimated time, and store nothing')
    .option('--time-code', 'with --dry-run, time a few evaluations of your own code');
}

export function declareSubmit(program: Command): void {
  const command = withSubmitArguments(program.command('submit'))
    .description('enqueue a grid on the farm, and return')
    .action(submit);
  withExamples(
    command,
    'octs submit grid.yaml',
    'octs submit --name big --solver octs --problem labs --dims 50,70 --seeds 1-1000',
  );
}

type GridFlags = SubmitOptions & Pick<PlanOptions, 'timeCode'> & { readonly dryRun?: boolean };

async function submit(file: string | undefined, { dryRun, ...flags }: GridFlags): Promise<void> {
  checkFlags(file, { ...flags, dryRun });
  if (dryRun) return printPlan(file, { ...flags, threads: 1 });
  if (!loadSettings().farm) throw new InputError('submit needs the farm.', 'needs-servers');
  await withFarm(async (farm) => {
    const submitted = await askingOwner('change', (yes) =>
      askingToRecompute((replace) => farm.submit(file, { ...flags, ...yes, ...replace })),
    );
    say(describeSubmitted(submitted));
    if (submitted.missing === 0) return;
    const status = await farm.status(submitted.name);
    // Without Redis the workers are not known, and a warning has said so.
    const reason = status.redisAway ? undefined : blockedReason(status);
    say(reason ? `Queued, but ${reason}.` : 'Queued. octs status shows how far.');
  });
}

function checkFlags(file: string | undefined, flags: GridFlags): void {
  if (flags.timeCode && !flags.dryRun)
    throw new InputError('--time-code is for an estimate. Add --dry-run, or leave it out.');
  const absent = (['name', 'solver', 'problem'] as const).filter((key) => flags[key] === undefined);
  if (file !== undefined || absent.length === 0) return;
  throw new InputError(
    `give a grid file, or add ${absent.map((key) => `--${key}`).join(', ')}. ` +
      'For example: --name first --solver octs --problem labs --dims 20',
  );
}

async function printPlan(file: string | undefined, options: PlanOptions): Promise<void> {
  const open = options.shard === undefined ? withAnyFarm : withoutServers;
  describePlan(await open((farm) => farm.plan(file, options))).forEach(print);
}

/** A longer table would push everything else out of the terminal, so only its start is shown. */
const MOST_ROWS = 200;
const ROWS_OF_A_LONG_TABLE = 20;

export function declareRun(program: Command): void {
  const command = withSubmitArguments(program.command('run'))
    .description("run what is missing of a grid, and print the experiment's summary")
    .option('--threads <n>', 'threads in embedded mode (default: one a core)')
    .option('--shard <I/N>', 'run share I of N with no server, into a file for octs import')
    .option('--out <path>', "the shard's file (default: shards/NAME.I-of-N.jsonl in OCTS_HOME)")
    .action(run);
  withExamples(
    command,
    "octs run --name first --solver octs --solver sa --problem labs --dims 20,50 --budget '100*d^2'",
    'octs run grid.yaml --seeds 1-100 --dry-run',
    'octs run grid.yaml --shard 3/8',
  );
}

async function run(
  file: string | undefined,
  { dryRun, shard, out, ...flags }: GridFlags & Partial<ShardOptions>,
): Promise<void> {
  if (shard === undefined && out !== undefined) {
    throw new InputError("--out names a shard's file. Add --shard, or use octs export afterwards.");
  }
  checkFlags(file, { ...flags, dryRun });
  if (dryRun) return printPlan(file, { ...flags, shard });
  if (shard !== undefined)
    return withoutServers((farm) => runShard(farm, file, { ...flags, shard, out }));
  await withFarm(async (farm) => {
    noteUnusedThreads(farm, flags);
    const monitor = new RunMonitor(farm);
    const status = await monitor.follow((hooks) =>
      askingOwner('change', (yes) =>
        askingToRecompute((replace) => farm.run(file, { ...flags, ...hooks, ...yes, ...replace })),
      ),
    );
    await monitor.conclude(status);
    if (status.state === 'finished') await printSummary(farm, monitor.submitted as Submitted);
  });
}

async function runShard(
  farm: Farm,
  file: string | undefined,
  options: ShardOptions,
): Promise<void> {
  const monitor = new RunMonitor(farm);
  const { status, failures, written, out } = await monitor.follow((hooks) =>
    farm.runShard(file, { ...options, ...hooks }),
  );
  await monitor.conclude(status, failures);
  say(`Wrote ${counted(written, 'run')}. octs import merges the shards.`);
  print(out);
}

/** Prints a row for each cell of an experiment, as `octs query NAME` does. */
async function printSummary(farm: Farm, { name, cells }: Submitted): Promise<void> {
  const limit = cells > MOST_ROWS ? ROWS_OF_A_LONG_TABLE : undefined;
  process.stdout.write((await farm.query(name, { limit, format: 'table' })).text as string);
  if (!limit) return;
  say(
    `These are the first ${limit} of ${cells} rows. octs query ${name} shows them all, and filters or groups them.`,
  );
}
