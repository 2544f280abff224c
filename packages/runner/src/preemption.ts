// Slurm and systemd signal every process of a job, so users' programs may end before this process
// hears that it must stop. What their end made of a run must not be stored.

import { setTimeout as sleep } from 'node:timers/promises';
import { runsCode } from '@octs/experiment';
import type { Outcome } from './outcomes.ts';
import type { Task } from './pool/messages.ts';

/** The processes of one job get their signals within this time of each other. */
export const SIGNAL_SPREAD_SECONDS = 1;

/** The runs that no program's end can have shaped. If that is all of them, `outcome` itself. */
export function beyondDoubt(batch: readonly Task[], outcome: Outcome): Outcome {
  const withCode = new Set(batch.filter(({ spec }) => runsCode(spec)).map(({ cell }) => cell));
  const failures = outcome.failures.filter(
    ({ cell, cause }) => cause !== 'error' || !withCode.has(cell),
  );
  const records = outcome.records.filter(
    ({ spec, stop, failedPoints }) =>
      !failedPoints && !(stop === 'ended' && spec.solver.name === 'command'),
  );
  const isAll =
    failures.length + records.length === outcome.failures.length + outcome.records.length;
  return isAll ? outcome : { records, failures };
}

/** Waits a moment if a run is in doubt. If `stop` then comes, such runs are left out. */
export async function withoutPreempted(
  batch: readonly Task[],
  outcome: Outcome,
  stop: AbortSignal,
): Promise<Outcome> {
  const sure = beyondDoubt(batch, outcome);
  if (sure !== outcome)
    await sleep(1000 * SIGNAL_SPREAD_SECONDS, undefined, { signal: stop }).catch(() => {});
  return stop.aborted ? sure : outcome;
}
