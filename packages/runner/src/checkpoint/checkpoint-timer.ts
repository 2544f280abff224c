import { SIGNAL_SPREAD_SECONDS } from '../preemption.ts';
import type { Written } from './format.ts';
import type { ResumableRun } from './resumable-run.ts';

/** A run computes for at least this many times as long as a checkpoint costs. */
const REST_FACTOR = 100;
/** What a checkpoint costs outside the run's thread is reckoned at this speed. */
const STORED_BYTES_A_SECOND = 100e6;
/** Less work than this is not worth a checkpoint. */
const LEAST_SECONDS = 1;
/** A value that came this shortly before a stop may have been spoilt by the same signal. */
const DOUBTED_SECONDS = 0.1;

/** How many values and failed points there were after a slice. */
interface Mark {
  readonly at: number;
  readonly values: number;
  readonly failed: number;
}

export interface TimerOptions {
  readonly interval: number;
  /** Users' code may hang or fail when the run must stop, so such a run hands over spare checkpoints. */
  readonly hasCode: boolean;
  readonly keep: (written: Written) => void;
  readonly clock: () => number;
}

/** Decides when a run writes its checkpoints. Times are in seconds. */
export class CheckpointTimer {
  private dueAt: number;
  /** It writes none before this. */
  private restedAt: number;
  private readonly marks: Mark[];

  constructor(
    private readonly run: ResumableRun,
    private readonly options: TimerOptions,
  ) {
    this.marks = [this.mark()];
    this.dueAt = this.marks[0].at + options.interval;
    this.restedAt = this.marks[0].at + this.leastRest;
  }

  /** While it is, the run should go on by single steps, until it is between two evaluations. */
  get isDue(): boolean {
    return this.mayWrite && this.options.clock() >= this.dueAt;
  }

  afterSlice(): void {
    const { run, marks, isDue } = this;
    const { interval, hasCode, keep, clock } = this.options;
    const { at } = marks[marks.push(this.mark()) - 1];
    while (marks[1].at < at - SIGNAL_SPREAD_SECONDS) marks.shift();
    const bytes = isDue || (hasCode && this.mayWrite) ? run.checkpoint() : undefined;
    if (!bytes) return;
    const now = clock();
    const cost = now - at + bytes.length / STORED_BYTES_A_SECOND;
    this.restedAt = now + Math.max(this.leastRest, REST_FACTOR * cost);
    if (isDue) this.dueAt = now + interval;
    keep({ bytes, spare: !isDue, inDoubt: this.hasJustFailed });
  }

  /**
   * Writes the checkpoint of a run that must stop. Returns false if the run must first make another
   * step. With `inDoubt`, values are left out that the signal behind the stop may have shaped.
   */
  atStop(inDoubt: boolean): boolean {
    const { run } = this;
    const { kept, isTooLarge, position } = run;
    if (isTooLarge || kept?.isReplaying || position.seconds < this.leastRest) return true;
    if (kept?.isWhole) {
      const doubted = this.hasJustFailed ? SIGNAL_SPREAD_SECONDS : DOUBTED_SECONDS;
      const sure = inDoubt ? this.markBefore(doubted).values : kept.count;
      if (sure > 0) this.options.keep({ bytes: run.upTo(Math.min(sure, kept.count)) });
      return true;
    }
    const bytes = run.checkpoint();
    if (bytes) this.options.keep({ bytes, inDoubt: this.hasJustFailed });
    return bytes !== undefined;
  }

  private get leastRest(): number {
    return Math.min(LEAST_SECONDS, this.options.interval);
  }

  private get mayWrite(): boolean {
    const { isTooLarge, kept } = this.run;
    return this.options.clock() >= this.restedAt && !isTooLarge && !kept?.isReplaying;
  }

  private get hasJustFailed(): boolean {
    return this.mark().failed > this.markBefore(SIGNAL_SPREAD_SECONDS).failed;
  }

  private mark(): Mark {
    const { kept, search } = this.run;
    return { at: this.options.clock(), values: kept?.count ?? 0, failed: search.failedPoints ?? 0 };
  }

  private markBefore(seconds: number): Mark {
    const before = this.options.clock() - seconds;
    return this.marks.findLast(({ at }) => at <= before) ?? this.marks[0];
  }
}
