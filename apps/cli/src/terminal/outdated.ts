import { counted, OctsError, RevisedError } from '@octs/core';
import type { Farm } from '@octs/library';
import { confirm, type Terminal } from './confirm.ts';
import { say } from './output.ts';

/** Says which runs of these experiments have an older revision of their solver, and offers the new one. */
export async function sayOutdated(farm: Farm, names: readonly string[]): Promise<void> {
  if (names.length === 0) return;
  // An experiment may have been deleted just now, which is no reason to fail a status.
  const all = await farm.outdated(names).catch((error) => {
    if (error instanceof OctsError && error.code === 'unknown-experiment') return [];
    throw error;
  });
  for (const { name, solver, revision, current, runs, computable } of all) {
    const fate = computable ? 'They keep the old one' : 'It cannot compute the old one';
    say(
      `${name} has ${counted(runs, 'run')} of ${solver} at revision ${revision}, and this release plans revision ${current}. ` +
        `${fate}. To compute them again with the new one: octs resume ${name} --recompute`,
    );
  }
}

/** At a terminal, calls again with `replace` if only revisions have changed, and the user agrees. */
export async function askingToRecompute<T>(
  call: (consent: { readonly replace?: true }) => Promise<T>,
  terminal: Terminal = { input: process.stdin, output: process.stderr },
): Promise<T> {
  try {
    return await call({});
  } catch (error) {
    if (!(error instanceof RevisedError && terminal.input.isTTY)) throw error;
    await confirm(`${error.reason[0].toUpperCase()}${error.reason.slice(1)} Replace it?`, terminal);
    return call({ replace: true });
  }
}
