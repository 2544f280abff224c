import { ServiceError } from '@octs/core';
import type { CellRuns, PlannedCell, RunLimits } from '@octs/experiment';
import {
  countRuns,
  eachSeed,
  runId,
  seedsFrom,
  subtractRuns,
  tighterLimits,
} from '@octs/experiment';
import type { Claims, TakenJob } from '@octs/queue';
import { emptyOutcome, Headway, type Outcome, withoutPreempted } from '@octs/runner';
import { type Store, underLimits } from '@octs/store';
import { delay, repeat } from '../../repeat.ts';
import type { WorkerContext } from './context.ts';

const RENEW_MS = 2000;
const RETRY_MS = 1000;

/**
 * One try at a job: claim, skip, compute, store, release, close. The range closes only when each of
 * its runs has a record or a failure. Otherwise it stays open, and a sweep offers it again.
 */
export class Attempt {
  /** The runs that it computes and has not stored yet. */
  running = 0;
  /** The runs that it brought to a record or a failure. */
  computed = 0;
  private readonly claims: Claims;
  private readonly unwanted = new AbortController();

  constructor(
    private readonly context: WorkerContext,
    readonly job: TakenJob,
    /** Called when it needs its thread no longer, so that storing overlaps the next job. */
    private readonly freeThread: () => void,
  ) {
    this.claims = context.broker.newClaims();
  }

  /** Never rejects. */
  async run(): Promise<void> {
    const { logError, stopping } = this.context;
    const over = new AbortController();
    const upkeep = [
      repeat(RENEW_MS, over.signal, () => this.renew().catch(logError)),
      repeat(RENEW_MS, over.signal, () => this.checkWanted().catch(logError)),
    ];
    const closed = await this.work().catch(logError);
    over.abort();
    this.freeThread();
    await Promise.all(upkeep);
    await this.claims.release().catch(logError);
    // A job that made progress is requeued at once; any other waits for the next sweep.
    const again = !closed && (stopping.aborted || this.computed > 0);
    await (again ? this.job.handBack() : this.job.end());
  }

  /** Ends the computation early. What is finished is still stored. */
  abort(): void {
    this.unwanted.abort();
  }

  private async work(): Promise<boolean> {
    const { scheduler, pool, log } = this.context;
    const work = await scheduler.workOf(this.job.data);
    if (!work) return true;
    const { tasks, limits } = work;
    const store = underLimits(this.context.store, work);
    // A holder stores before it releases, so what is missing after claiming is truly missing.
    const claimed = await this.claims.take(runIds(tasks));
    const [missing, failedBefore] = await Promise.all([
      store.missing(tasks),
      failedIds(store, tasks),
    ]);
    const open = selectRuns(missing, (id) => !failedBefore.has(id));
    const batch = selectRuns(open, (id) => claimed.has(id));
    if (countRuns(missing) < countRuns(tasks)) {
      // Whoever ended these runs may have been killed before it could clear up.
      await store.checkpoints.delete(runIds(subtractRuns(tasks, missing)));
    }
    const outcome = await this.compute(batch, limits);
    const { records, failures } = outcome;
    scheduler.learn(work, records, failures);
    if (records.length > 0) await this.retryDuringOutage(() => store.putRecords(records));
    if (failures.length > 0) await this.retryDuringOutage(() => store.putFailures(failures));
    await this.retryDuringOutage(() => pool.dropCheckpoints(outcome));
    this.context.totals.addStored({ records, failures });
    this.running = 0;
    this.computed = records.length + failures.length;
    for (const { id, cause, reason } of failures)
      log.warn({ run: id, cause, reason }, 'run failed');
    if (this.computed < countRuns(open)) return false;

    const failed = countRuns(missing) - records.length;
    await scheduler.finish(this.job.data, work, failed);
    return true;
  }

  private async compute(batch: readonly PlannedCell[], limits?: RunLimits): Promise<Outcome> {
    const { pool, headways, log } = this.context;
    const { name } = this.job.data;
    const headway = headways.get(name) ?? new Headway();
    headways.set(name, headway);
    this.running = countRuns(batch);
    const outcome =
      batch.length === 0
        ? emptyOutcome()
        : await headway.follow(batch, (hear) =>
            pool.run(
              batch,
              this.unwanted.signal,
              tighterLimits(limits, this.context.limits),
              (note) => {
                if (note.type === 'resumed')
                  log.info(
                    { run: runId(note.cell, note.seed), evaluations: note.evaluations },
                    'run resumed',
                  );
                hear(note);
              },
            ),
          );
    this.freeThread();
    return withoutPreempted(batch, outcome, this.context.stopping);
  }

  /** Results wait in memory for the store to come back, unless the worker has to stop. */
  private async retryDuringOutage(write: () => Promise<void>): Promise<void> {
    const { stopping, logError } = this.context;
    for (;;) {
      try {
        return await write();
      } catch (error) {
        if (!(error instanceof ServiceError) || stopping.aborted) throw error;
        logError(error);
        await delay(RETRY_MS, stopping);
      }
    }
  }

  private async renew(): Promise<void> {
    await Promise.all([this.job.renew(), this.claims.renew()]);
  }

  /** A new generation is no reason to stop: it most likely needs these runs too. */
  private async checkWanted(): Promise<void> {
    const experiment = await this.context.store.experiment(this.job.data.name);
    if (experiment?.state !== 'active') this.abort();
  }
}

/** Submitting clears old failures, so these happened since, and are not tried again. */
async function failedIds(store: Store, tasks: readonly PlannedCell[]): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const page of store.failures(tasks)) for (const { id } of page) ids.add(id);
  return ids;
}

function runIds(selection: readonly CellRuns[]): string[] {
  return selection.flatMap(({ cell, seeds }) =>
    Array.from(eachSeed(seeds), (seed) => runId(cell, seed)),
  );
}

/** The runs whose ids pass, without the cells that are left empty. */
function selectRuns<Runs extends CellRuns>(
  selection: readonly Runs[],
  passes: (id: string) => boolean,
): Runs[] {
  return selection
    .map((runs) => {
      const seeds = [...eachSeed(runs.seeds)].filter((seed) => passes(runId(runs.cell, seed)));
      return { ...runs, seeds: seedsFrom(seeds) };
    })
    .filter(({ seeds }) => seeds.length > 0);
}
