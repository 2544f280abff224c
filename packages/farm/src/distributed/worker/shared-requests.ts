import { setImmediate as nextTurn } from 'node:timers/promises';
import { groupBy } from '@octs/core';
import type { CellRuns, RunLimits, RunRecord } from '@octs/experiment';
import { mergeSeeds, runIds, subtractRuns } from '@octs/experiment';
import { Gatherer, type Store, underLimits } from '@octs/store';
import { delay } from '../../repeat.ts';

/** Which of some runs have not ended. */
interface Standing<Runs> {
  /** Those without a record. */
  readonly missing: Runs[];
  /** It holds the ids of those that have failed. */
  readonly failed: ReadonlySet<string>;
  /** The same for those that have a checkpoint. */
  readonly checkpointed: ReadonlySet<string>;
}

/**
 * One request to the store for all of a worker's jobs that ask at about the same time. A request
 * costs far more than a run in it. None starts before it is asked for, so no answer is stale.
 */
export class SharedRequests {
  private readonly reads = new Gatherer<
    CellRuns,
    Omit<Standing<never>, 'missing'> & { stored: CellRuns[] }
  >();
  private readonly writes = new Gatherer<RunRecord, void>();

  constructor(
    private readonly store: Store,
    private readonly stopping: AbortSignal,
  ) {}

  async standing<Runs extends CellRuns>(
    tasks: readonly Runs[],
    limits?: RunLimits,
  ): Promise<Standing<Runs>> {
    const { stored, ...ids } = await this.reads.add(
      JSON.stringify(limits ?? {}),
      tasks,
      nextTurn,
      async (all) => {
        const selection = merged(all);
        const [missing, failed, positions] = await Promise.all([
          this.store.missing(selection),
          failedIds(underLimits(this.store, { limits }), selection),
          this.store.checkpoints.positions(runIds(selection)),
        ]);
        const checkpointed = new Set(positions.map(({ id }) => id));
        return { stored: subtractRuns(selection, missing), failed, checkpointed };
      },
    );
    return { missing: subtractRuns(tasks, stored), ...ids };
  }

  /** Waits up to `ms` for more records, unless the worker stops. */
  putRecords(records: readonly RunRecord[], ms: number): Promise<void> {
    if (ms === 0) return this.store.putRecords(records);
    const wait = (): Promise<void> => delay(ms, this.stopping);
    return this.writes.add(String(ms), records, wait, (all) => this.store.putRecords(all));
  }
}

/** A selection names each cell once. */
function merged(all: readonly CellRuns[]): CellRuns[] {
  return groupBy(all, ({ cell }) => cell).map((parts) => ({
    cell: parts[0].cell,
    seeds: mergeSeeds(parts.flatMap(({ seeds }) => seeds)),
  }));
}

/** Submitting clears old failures, so these happened since, and are not tried again. */
async function failedIds(store: Store, selection: readonly CellRuns[]): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const page of store.failures(selection)) for (const { id } of page) ids.add(id);
  return ids;
}
