import { formatCount, type SavedRun } from '@octs/core';
import type { RunProgress } from '@octs/experiment';
import type { OpenCell, Search, StartOptions } from '../open-cell.ts';
import {
  type Checkpoint,
  decodeCheckpoint,
  encodeCheckpoint,
  UnusableCheckpoint,
} from './format.ts';
import { BYTES_A_VALUE, KeepingEvaluator, KeepingOracle, KeptValues } from './kept-values.ts';
import { packState, unpackState } from './solver-state.ts';

const MOST_BYTES = 512 * 2 ** 20;
/** Beside a state, values are kept while they are few, as costly ones are. They outlast an upgrade. */
const FEW_VALUES = 2 ** 18;
/** A solver's history of this size is replayed instead, if its evaluations cost several times its own work. */
const LARGE_STATE_BYTES = 64 * 2 ** 20;
const COSTLY_FACTOR = 3;
const NO_VALUES = new KeptValues(0).first(0);

export interface ResumeOptions extends Pick<StartOptions, 'start' | 'oracle'> {
  readonly id: string;
  readonly seed: number;
  readonly checkpoint?: Uint8Array;
  /** With `discard`, the stored checkpoint is of no further use. */
  readonly warn: (message: string, discard?: boolean) => void;
  /** Hears how large a checkpoint will be, before that memory is taken. */
  readonly onSize?: (bytes: number) => void;
}

/** A run that can write checkpoints, and that starts from one if it is given a usable one. */
export class ResumableRun {
  readonly search: Search;
  /** Where its checkpoint stood. */
  readonly resumedAt?: RunProgress;
  /** Absent where a checkpoint holds only the solver's state. */
  readonly kept?: KeptValues;
  /** Once it is, the last checkpoint stands. */
  isTooLarge = false;
  private readonly savesState: boolean;
  private readonly earlierTimes: Checkpoint['times'];
  /** The latest state, while there are values to go with it. */
  private last?: { readonly state?: Uint8Array; readonly evaluations: number };

  constructor(
    cell: OpenCell,
    private readonly options: ResumeOptions,
  ) {
    const { seed, start } = options;
    let evaluator = options.oracle ? undefined : cell.fastEvaluator();
    let oracle = evaluator ? undefined : (options.oracle ?? cell.oracle);
    // An evaluator with a state of its own must see every point.
    this.savesState = evaluator?.state !== undefined || !isBetterReplayed(cell);
    if (oracle || !this.savesState) {
      this.kept = new KeptValues(
        this.savesState ? FEW_VALUES : Math.floor(MOST_BYTES / BYTES_A_VALUE),
      );
      oracle &&= new KeepingOracle(oracle, cell.problem, this.kept);
      evaluator &&= new KeepingEvaluator(evaluator, this.kept);
    }
    const [checkpoint, saved] = options.checkpoint ? this.open(options.checkpoint) : [];
    if (checkpoint) {
      const { best, seconds } = checkpoint;
      this.earlierTimes = checkpoint.times;
      this.resumedAt = { evaluations: checkpoint.evaluations, best, seconds };
      const evaluations = saved?.tally.evaluations ?? 0;
      if (saved && checkpoint.values.length > 0)
        this.last = { state: checkpoint.state, evaluations };
      this.kept?.replay(checkpoint, evaluations, (isComplete) => this.endReplay(isComplete));
    }
    this.search = cell.start(seed, { start, oracle, evaluator, saved });
    if (checkpoint) this.search.tally.replayTimes(checkpoint.times, checkpoint.evaluations);
  }

  /** How far it has come. A replay counts as done. */
  get position(): RunProgress {
    if (this.resumedAt && this.kept?.isReplaying) return this.resumedAt;
    const { evaluations, best, seconds } = this.search.tally;
    return { evaluations, best, seconds };
  }

  /** A checkpoint of this moment. Nothing if there can be none now: advance by 0, and try again. */
  checkpoint(): Uint8Array<ArrayBuffer> | undefined {
    const { kept, options } = this;
    if (!this.savesState) return kept?.isWhole ? this.upTo(kept.count) : this.tooLarge();
    const saved = this.search.save();
    if (!saved) return undefined;
    const state = packState(saved, MOST_BYTES, options.onSize);
    if (!state) return this.tooLarge();
    this.last = kept?.isWhole ? { state, evaluations: saved.tally.evaluations } : undefined;
    const values = kept?.first(kept.count) ?? NO_VALUES;
    const { times } = this.search.tally;
    return encodeCheckpoint({ run: options.id, ...this.position, state, ...values, times });
  }

  /** A checkpoint of the first `count` kept values. It can be made at any moment. */
  upTo(count: number): Uint8Array<ArrayBuffer> {
    const { last, options, position, kept } = this;
    options.onSize?.(BYTES_A_VALUE * count);
    return encodeCheckpoint({
      run: options.id,
      ...position,
      evaluations: position.evaluations - ((kept?.count ?? 0) - count),
      state: last && last.evaluations <= count ? last.state : undefined,
      ...(kept?.first(count) ?? NO_VALUES),
      times: kept?.isReplaying ? this.earlierTimes : this.search.tally.times,
    });
  }

  private open(bytes: Uint8Array): [Checkpoint?, SavedRun?] {
    const { id, warn } = this.options;
    let checkpoint: Checkpoint | undefined;
    try {
      checkpoint = decodeCheckpoint(bytes, id);
      if (checkpoint.state && this.savesState) return [checkpoint, unpackState(checkpoint.state)];
      if (this.kept && checkpoint.values.length > 0) return [checkpoint];
      throw new UnusableCheckpoint('does not hold what this run needs');
    } catch (error) {
      if (this.kept && checkpoint?.values.length) return [checkpoint];
      const why = error instanceof UnusableCheckpoint ? error.message : 'is damaged';
      warn(`The checkpoint of run ${id} ${why}, so the run starts again.`, true);
      return [];
    }
  }

  private endReplay(isComplete: boolean): void {
    const { resumedAt, options, kept } = this;
    // The fast driver evaluates its start point while it is being made.
    const tally = this.search?.tally;
    if (isComplete && tally && resumedAt)
      tally.seconds = Math.max(tally.seconds, resumedAt.seconds);
    if (isComplete) return;
    tally?.leaveReplay();
    options.warn(
      `Run ${options.id} keeps only ${formatCount(kept?.count ?? 0)} of its checkpoint's values, because ` +
        "its solver then asked for another point. Draw all random numbers from the run's seed.",
      true,
    );
  }

  private tooLarge(): undefined {
    const { id, warn } = this.options;
    if (!this.isTooLarge)
      warn(
        `Run ${id} gets no more checkpoints, because they would exceed ${MOST_BYTES / 2 ** 20} MB.`,
      );
    this.isTooLarge = true;
    return undefined;
  }
}

/** A user's solver has no state to save. A tree or an archive may be much larger than its values. */
function isBetterReplayed({
  problem,
  setup: { solver, options, budget, stop },
}: OpenCell): boolean {
  if (solver.asynchronous) return true;
  const size = { dim: problem.dim, budget, seconds: stop?.seconds, options };
  const { asks, nanoseconds, bytes = 0 } = solver.cost(size);
  const isLarge = bytes > Math.max(LARGE_STATE_BYTES, BYTES_A_VALUE * budget);
  return isLarge && asks === 'point' && problem.cost.point >= COSTLY_FACTOR * nanoseconds;
}
