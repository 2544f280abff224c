import { parseBits, type RunResult, SignalledError } from '@octs/core';
import { isCode, runId, runsCode } from '@octs/experiment';
import { CheckpointTimer } from '../checkpoint/checkpoint-timer.ts';
import type { Written } from '../checkpoint/format.ts';
import { ResumableRun } from '../checkpoint/resumable-run.ts';
import type { OpenCell } from '../open-cell.ts';
import { SharedLog } from '../shared-log.ts';
import { type Fault, GAUGE, type Note, type Task, type ThreadBatch } from './messages.ts';
import { CHECKPOINT_COPIES, isThreadOverMemory, timeoutFault } from './watchdog.ts';

/** How long a run searches before it looks for an abort. */
const SLICE_SECONDS = 0.05;
/** How long an aborted run may go on, to reach a point at which it can be saved. */
const LAST_STEPS_SECONDS = 1.5;

type Ending = RunResult | Fault | undefined;

/** Computes one run in this thread. It gives nothing if it had to stop. */
export async function runSeed(
  cell: OpenCell,
  task: Task,
  seed: number,
  batch: ThreadBatch,
): Promise<Ending> {
  const id = runId(task.cell, seed);
  const first = new Try(cell, task, seed, batch, batch.checkpoints?.stored.get(id));
  batch.checkpoints?.stored.delete(id);
  try {
    return await first.toEnd();
  } catch (error) {
    // Pre-emption may signal a solver's program long before its worker.
    if (!(error instanceof SignalledError)) throw error;
    return new Try(cell, task, seed, batch, first.keptValues()).toEnd();
  }
}

class Try {
  private readonly deadline: number;
  private readonly log: SharedLog | undefined;
  private readonly run: ResumableRun;
  private readonly timer: CheckpointTimer | undefined;
  /** A program that hangs can be killed from here. A module that hangs needs its thread ended. */
  private readonly mayLeave: boolean;
  private checkpointBytes = 0;

  constructor(
    private readonly cell: OpenCell,
    private readonly task: Task,
    seed: number,
    private readonly batch: ThreadBatch,
    checkpoint: Uint8Array | undefined,
  ) {
    const { spec, starts, log: folder } = task;
    const key = { cell: task.cell, seed };
    const { checkpoints, limits } = batch;
    const startedAt = now();
    this.mayLeave =
      runsCode(spec) && ![spec.solver, spec.problem].some(({ name }) => name === 'module');
    this.log = folder
      ? new SharedLog({ folder, spec, ...key }, cell.problem, cell.oracle)
      : undefined;
    this.allow(checkpoint?.length ?? 0);
    this.run = new ResumableRun(cell, {
      id: runId(task.cell, seed),
      seed,
      start: starts && parseBits(starts[seed], spec.dim),
      oracle: this.log,
      checkpoint,
      warn: (message, discard) => this.tell({ ...key, type: 'warning', message, discard }),
      onSize: (bytes) => this.allow(bytes),
    });
    const { resumedAt } = this.run;
    this.deadline = startedAt + (limits.seconds ?? Number.POSITIVE_INFINITY);
    if (resumedAt) this.tell({ ...key, type: 'resumed', ...resumedAt });
    const keep = (written: Written): void => {
      this.allow(written.bytes.length);
      this.tell({ ...key, type: 'checkpoint', ...written }, [written.bytes.buffer]);
    };
    this.timer =
      checkpoints &&
      new CheckpointTimer(this.run, {
        interval: checkpoints.seconds,
        hasCode: runsCode(spec),
        keep,
        clock: now,
      });
  }

  async toEnd(): Promise<Ending> {
    const { cell, run, timer, log } = this;
    const { search } = run;
    const { spec } = this.task;
    const { limits, gauges } = this.batch;
    try {
      for (;;) {
        this.showProgress();
        const step = search.advance(timer?.isDue ? 0 : SLICE_SECONDS);
        await (this.mayLeave ? orUntil(step, () => this.isLate || this.isAborted) : step);
        if (this.isLate) return timeoutFault(limits.seconds as number);
        if (isThreadOverMemory(limits, this.allow(0))) {
          gauges[GAUGE.overMemory] = 1;
          return undefined;
        }
        const { isAborted } = this;
        // The signal behind the abort may have ended a process on which the last value depended.
        if (search.finished && !(isAborted && runsCode(spec))) return cell.resultOf(search);
        if (isAborted) return await this.stop(step);
        timer?.afterSlice();
      }
    } finally {
      await Promise.all([log?.close(), search.close?.(), cell.close()]);
    }
  }

  /** As a checkpoint, if it has any. */
  keptValues(): Uint8Array | undefined {
    const { run } = this;
    return run.kept?.count ? run.upTo(run.kept.count) : undefined;
  }

  private get isAborted(): boolean {
    return Atomics.load(this.batch.aborted, 0) !== 0;
  }

  /** Earlier tries count towards the time limit. */
  private get isLate(): boolean {
    const { seconds } = this.batch.limits;
    return seconds !== undefined && (now() > this.deadline || this.run.position.seconds > seconds);
  }

  /** Leaves a checkpoint, if the run comes to a point for one soon enough. */
  private async stop(underWay: unknown): Promise<undefined> {
    const { timer, run } = this;
    const until = now() + LAST_STEPS_SECONDS;
    const isSaved = (): boolean => !timer || timer.atStop(isCode(this.task.spec.problem));
    if (isSaved()) return undefined;
    for (let step = underWay; ; step = run.search.advance(0)) {
      await orUntil(step, () => now() > until);
      if (isSaved() || run.search.finished || now() > until) break;
    }
    return undefined;
  }

  private showProgress(): void {
    const { gauges } = this.batch;
    const { evaluations, best, seconds } = this.run.position;
    gauges[GAUGE.evaluations] = evaluations;
    gauges[GAUGE.best] = best ?? Number.NaN;
    gauges[GAUGE.seconds] = seconds;
  }

  /** Tells the host of the memory that checkpoints take, which is not the run's fault, and returns it. */
  private allow(checkpointBytes: number): number {
    this.checkpointBytes = Math.max(this.checkpointBytes, checkpointBytes);
    const bytes = CHECKPOINT_COPIES * this.checkpointBytes + 2 * (this.run?.kept?.bytes ?? 0);
    this.batch.gauges[GAUGE.checkpointBytes] = bytes;
    return bytes;
  }

  private tell(note: Note, transfer?: ArrayBuffer[]): void {
    this.batch.notes.postMessage(note, transfer);
  }
}

async function orUntil(step: unknown, isOver: () => boolean): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const over = new Promise<void>((resolve) => {
    timer = setInterval(() => isOver() && resolve(), 1000 * SLICE_SECONDS);
  });
  await Promise.race([step, over]).finally(() => clearInterval(timer));
}

/** In seconds. */
export function now(): number {
  return performance.now() / 1000;
}
