import { counted, formatCount } from '@octs/core';
import type { Unreplayable, VerifyOptions } from '@octs/library';
import { type Command, Option } from 'commander';
import { withComputeArguments, withExamples, withFilterArguments } from '../arguments.ts';
import { withFarm } from '../settings.ts';
import { print } from '../terminal/output.ts';

const REASONS: Readonly<Record<Unreplayable, string>> = {
  'other-revision': 'made by another tool or revision',
  'code-not-allowed': "in need of --allow-code for others' code",
  'stopped-by-time':
    'stopped by time. Only their points are checked, and a wrong one counts as replayed and different',
  noisy: 'noisy',
};

export function declareVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('replay stored runs on this machine, and report any record that differs')
    .argument('<name>', 'an experiment')
    .addOption(
      new Option('--sample <n>', 'how many runs, spread evenly over the grid')
        .default(100)
        .conflicts('all'),
    )
    .option('--all', 'replay every run');
  withFilterArguments(withComputeArguments(command)).action(verify);
  withExamples(command, 'octs verify first', 'octs verify first --all --solver octs');
}

async function verify(name: string, flags: VerifyOptions): Promise<void> {
  const { stored, same, different, differences, unreplayable } = await withFarm((farm) =>
    farm.verify(name, flags),
  );
  for (const { of, seed, id, how } of differences) print(`${of}, seed ${seed} (${id}): ${how}`);
  print(
    `Replayed ${formatCount(same + different)} of ${counted(stored, 'record')}: ` +
      `${formatCount(same)} the same, ${formatCount(different)} different.`,
  );
  for (const [reason, count] of Object.entries(unreplayable)) {
    print(`${counted(count, 'record')} cannot be replayed: ${REASONS[reason as Unreplayable]}.`);
  }
  if (different > 0) process.exitCode = 1;
}
