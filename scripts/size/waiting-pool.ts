import { setTimeout as sleep } from 'node:timers/promises';
import type { Trace } from '@octs/core';
import type { Cell, RunRecord } from '@octs/experiment';
import { eachSeed, FORMAT_VERSION, runId } from '@octs/experiment';
import { emptyOutcome, type Outcome, type Pool } from '@octs/runner';

/** As in the real pool, a batch starts no new run after this long. */
const BATCH_MS = 2000;
const IMPROVEMENTS = 20;
/** Runs take from 0.8 to 1.2 times the mean, so that a worker's threads do not stay in step. */
const SPREAD = 0.4;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Adds up the time that the threads of many pools spend in runs. */
export class ThreadClock {
  busy = 0;
  /** The runs that have ended. */
  runs = 0;
  private total = 0;
  private at = performance.now();

  /** The thread time so far, in seconds. */
  read(): number {
    const now = performance.now();
    this.total += (this.busy * (now - this.at)) / 1000;
    this.at = now;
    return this.total;
  }

  add(threads: number): void {
    this.read();
    this.busy += threads;
  }

  /** A late timer is no work, so a run counts for its own length at most. */
  end(seconds: number, startedAt: number): void {
    this.add(-1);
    this.total -= Math.max(0, (this.at - startedAt) / 1000 - seconds);
  }
}

/** Stands in for a worker's threads. Each run only waits, and gives a record of the usual size. */
export class WaitingPool implements Pick<Pool, 'threads' | 'run' | 'dropCheckpoints' | 'close'> {
  constructor(
    readonly threads: number,
    private readonly seconds: number,
    private readonly clock: ThreadClock,
  ) {}

  async run(...[batch, signal, , options]: Parameters<Pool['run']>): Promise<Outcome> {
    const outcome = emptyOutcome();
    const deadline = performance.now() + BATCH_MS;
    for (const { cell, spec, seeds } of batch) {
      for (const seed of eachSeed(seeds)) {
        const startedAt = performance.now();
        if (startedAt > deadline) return outcome;
        const seconds = this.seconds * (1 + SPREAD * (((seed * GOLDEN) % 1) - 0.5));
        this.clock.add(1);
        // So that heartbeats and `status` carry every run, as they do for real ones of this length.
        if (seconds > 1)
          options?.onProgress?.({
            type: 'progress',
            cell,
            seed,
            evaluations: 1,
            best: 1,
            seconds: seconds / spec.budget,
          });
        await sleep(1000 * seconds, undefined, { signal }).catch(() => {});
        this.clock.end(seconds, startedAt);
        if (signal?.aborted) return outcome;
        this.clock.runs++;
        outcome.records.push(recordOf(cell, spec, seed, seconds));
      }
    }
    return outcome;
  }

  async dropCheckpoints(): Promise<void> {}

  async close(): Promise<void> {}
}

function recordOf(cell: string, spec: Cell, seed: number, seconds: number): RunRecord {
  const trace: Trace = Array.from({ length: IMPROVEMENTS }, (_, at) => [at + 1, at + 1]);
  return {
    format: FORMAT_VERSION,
    id: runId(cell, seed),
    cell,
    seed,
    spec,
    best: IMPROVEMENTS,
    x: '1'.repeat(spec.dim),
    bestAt: IMPROVEMENTS,
    evaluations: spec.budget,
    stop: 'budget',
    trace,
    seconds,
    replayable: false,
    origin: 'benchmark',
    version: '0',
    host: 'simulated',
    finishedAt: new Date().toISOString(),
  };
}
