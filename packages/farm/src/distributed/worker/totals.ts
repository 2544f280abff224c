import type { FailureCause } from '@octs/experiment';
import type { Outcome } from '@octs/runner';

/** A worker's load, and what it has done since it started. */
export interface WorkerProgress {
  readonly threads: number;
  /** How many of its threads compute. */
  readonly busy: number;
  /** The runs that it finished and stored. */
  readonly done: number;
  /** The evaluations of those runs. */
  readonly evaluations: number;
  /** The search time of those runs. */
  readonly seconds: number;
  /** The runs that failed, by cause. */
  readonly failed: Readonly<Record<FailureCause, number>>;
  /** The errors that it went on after, such as a server that is away. */
  readonly errors: number;
}

/** Counts what a worker does. */
export class Totals {
  private readonly counts = { done: 0, evaluations: 0, seconds: 0, errors: 0 };
  private readonly failed = { error: 0, timeout: 0, memory: 0, crash: 0 };
  private computed = 0;

  /** Counts evaluations as they are made, even those of a run that has not ended. */
  addComputed(evaluations: number): void {
    this.computed += evaluations;
  }

  /** Those since the last call. */
  takeComputed(): number {
    const { computed } = this;
    this.computed = 0;
    return computed;
  }

  addStored({ records, failures }: Outcome): void {
    this.counts.done += records.length;
    for (const { evaluations, seconds } of records) {
      this.counts.evaluations += evaluations;
      this.counts.seconds += seconds;
    }
    for (const { cause } of failures) this.failed[cause]++;
  }

  addError(): void {
    this.counts.errors++;
  }

  progress(threads: number, busy: number): WorkerProgress {
    return { threads, busy, ...this.counts, failed: { ...this.failed } };
  }
}
