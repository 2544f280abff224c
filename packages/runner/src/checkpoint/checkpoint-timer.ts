import { SIGNAL_SPREAD_SECONDS } from '../preemption.ts';
import type { ResumableRun } from './resumable-run.ts';

/** A run computes for at least this many times as long as a checkpoint costs. */
const REST_FACTOR = 100;
/** What a checkpoint costs outside the run's thread is reckoned at this speed. */
const STORED_BYTES_A_SECOND = 100e6;
/** A run that is stopped before this is not worth a checkpoint, and a step that is longer may be cut off. */
const LONG_SECONDS = 1;
/** A value that came this shortly before a stop may have been spoilt by the same signal. */
const DOUBTED_SECONDS = 0.1;

export interface Written {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** It is stored only if its run then stops without another. */
  readonly spare?: boolean;
  /** It holds a point that has just failed, perhaps from a signal that this process has yet to get. */
  readonly inDoubt?: boolean;
}

/** How many values and failed points there were after a slice. */
interface Mark {
  readonly at: number;
  readonly values: number;
  readonly failed: number;
}

/** Decides when a run writes its checkpoints. Times are in seconds. */
export class CheckpointTimer {
  private dueAt: number;
  private restedAt = 0;
  private readonly marks: Mark[];

  constructor(
    private readonly run: ResumableRun,
    private readonly interval: number,
    private readonly keep: (written: Written) => void,
    private readonly clock: () => number,
  ) {
    this.dueAt = clock() + interval;
    this.marks = [this.mark()];
  }

  /** While it is, the run should go on by single steps, until it is between two evaluations. */
  get isDue(): boolean {
    return this.clock() >= this.dueAt && !this.run.isTooLarge && !this.run.kept?.isReplaying;
  }

  afterSlice(): void {
    const { run, marks } = this;
    const { at } = marks[marks.push(this.mark()) - 1];
    const wasLong = at - marks[marks.length - 2].at > LONG_SECONDS;
    while (marks[1].at < at - SIGNAL_SPREAD_SECONDS) marks.shift();
    const { isDue } = this;
    // A thread that is in a long evaluation when it must stop is ended, and can then write nothing.
    if (!isDue && !(wasLong && at >= this.restedAt && !run.isTooLarge)) return;
    const bytes = run.checkpoint();
    if (!bytes) return;
    const now = this.clock();
    this.restedAt = now + REST_FACTOR * (now - at + bytes.length / STORED_BYTES_A_SECOND);
    if (isDue) this.dueAt = Math.max(now + this.interval, this.restedAt);
    this.keep({ bytes, spare: !isDue, inDoubt: this.hasJustFailed });
  }

  /**
   * Writes the checkpoint of a run that must stop. Returns false if the run must first make another
   * step. With `runsCode`, values are left out that the signal behind the stop may have shaped.
   */
  atStop(runsCode: boolean): boolean {
    const { run } = this;
    const { kept, isTooLarge, position } = run;
    if (isTooLarge || kept?.isReplaying || position.seconds < Math.min(LONG_SECONDS, this.interval))
      return true;
    if (kept?.isWhole) {
      const doubted = this.hasJustFailed ? SIGNAL_SPREAD_SECONDS : DOUBTED_SECONDS;
      const sure = runsCode ? this.markBefore(doubted).values : kept.count;
      if (sure > 0) this.keep({ bytes: run.upTo(Math.min(sure, kept.count)) });
      return true;
    }
    const bytes = run.checkpoint();
    if (bytes) this.keep({ bytes, inDoubt: this.hasJustFailed });
    return bytes !== undefined;
  }

  private get hasJustFailed(): boolean {
    return this.mark().failed > this.markBefore(SIGNAL_SPREAD_SECONDS).failed;
  }

  private mark(): Mark {
    const { kept, search } = this.run;
    return { at: this.clock(), values: kept?.count ?? 0, failed: search.failedPoints ?? 0 };
  }

  private markBefore(seconds: number): Mark {
    const before = this.clock() - seconds;
    return this.marks.findLast(({ at }) => at <= before) ?? this.marks[0];
  }
}
