import { formatList, formatSpec, InputError, quote } from '@octs/core';
import type { PlannedCell, RunKey } from '@octs/experiment';
import { cellId, parseRunId, runId } from '@octs/experiment';
import { text } from '../read-options.ts';

export function readRunId(value: unknown): RunKey {
  const run = parseRunId(text(value));
  if (run && /^[\da-f]{24}$/.test(run.cell)) return run;
  throw new InputError(
    `${quote(text(value))} is not a run's id. Give the id of a stored run, as an export has it.`,
  );
}

interface Search {
  readonly cell: PlannedCell;
  readonly seed: number;
  readonly hasStart: boolean;
  readonly noisy?: boolean;
}

/** Why a search may not give the result of the run that it is meant to replay. */
export function replayWarning(expected: RunKey, search: Search): string | undefined {
  const { cell, seed, hasStart, noisy } = search;
  const id = runId(expected.cell, expected.seed);
  const differences = [
    cell.cell !== expected.cell && (otherRevision(cell, expected) ?? otherInput(cell)),
    seed !== expected.seed && `That run has the seed ${expected.seed}, and this one ${seed}.`,
    hasStart && 'That run began at the point of its seed. Leave the start point out.',
  ].filter(Boolean);
  if (differences.length > 0)
    return `this is not the run ${id}, so its result may differ. ${differences.join(' ')}`;
  return noisy ? `the problem is noisy, so the result may differ from that of ${id}.` : undefined;
}

/** An id is a hash, so only a trial tells which revision it has. */
function otherRevision({ spec }: PlannedCell, expected: RunKey): string | undefined {
  for (const role of ['solver', 'problem'] as const) {
    const { name, revision: current } = spec[role];
    for (let revision = 1; revision <= current + 1; revision++) {
      if (cellId({ ...spec, [role]: { ...spec[role], revision } }) === expected.cell)
        return `That run has revision ${revision} of ${name}, and this release plans revision ${current}. Use the release that planned it.`;
    }
  }
  return undefined;
}

function otherInput(cell: PlannedCell): string {
  const specs = (['solver', 'problem'] as const)
    .filter((role) => cell.spec[role].files)
    .map((role) => formatSpec(cell[role]));
  if (specs.length === 0)
    return 'A setting, a default or a revision differs. Use the settings and the release that planned it.';
  return (
    `A file of ${formatList(specs, 'or')} differs from that run's, or else a setting or a revision does. ` +
    'Run this in the folder of its grid, with the files as they were. Or verify its experiment, which uses the stored files.'
  );
}
