import { totalmem } from 'node:os';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { formatCount, total } from '@octs/core';
import { LIMITS, type RunLimits } from '@octs/experiment';
import { type Fault, GAUGE, type Note, type ThreadBatch } from './messages.ts';

const WATCH_MS = 50;
/** A run is long, and its progress is told, from the second look that finds it. */
const PROGRESS_MS = 1000;
/** A thread looks at its own memory at most this often. */
const LOOK_MS = 10;
/** A run checks its time limit between evaluations. A stuck evaluation gets this much longer. */
const STUCK_GRACE_SECONDS = 1;
/** What the process and each thread take before any run starts. */
const PROCESS_BYTES = 96 * 2 ** 20;
const THREAD_BYTES = 48 * 2 ** 20;
/** A checkpoint is copied a few times on its way into or out of the process. */
export const CHECKPOINT_COPIES = 5;

export function timeoutFault(seconds: number): Fault {
  return {
    cause: 'timeout',
    reason: `it took longer than ${seconds} s. Raise the run timeout, or lower the budget.`,
  };
}

export function memoryFault(bytes: number = LIMITS.runBytes): Fault {
  const megabytes = formatCount(Math.round(bytes / 2 ** 20));
  return {
    cause: 'memory',
    reason: `it took more than ${megabytes} MB. Raise the run memory, or lower the budget.`,
  };
}

/** Tells how far a batch's long run has come, once a second. Returns a cancel function. */
export function watchProgress(
  { tasks, gauges }: ThreadBatch,
  tell: (note: Note) => void,
): () => void {
  let run = 1;
  const timer = setInterval(() => {
    const isLong = gauges[GAUGE.begun] === run;
    run = gauges[GAUGE.begun];
    if (!isLong || run === 0) return;
    tell({
      type: 'progress',
      cell: tasks[gauges[GAUGE.task]].cell,
      seed: gauges[GAUGE.seed],
      evaluations: gauges[GAUGE.evaluations],
      best: Number.isNaN(gauges[GAUGE.best]) ? null : gauges[GAUGE.best],
      seconds: gauges[GAUGE.seconds],
    });
  }, PROGRESS_MS);
  return () => clearInterval(timer);
}

/** Calls `stuck` if one run of a batch outlasts the time limit. Returns a cancel function. */
export function watchTime(
  { limits: { seconds }, gauges }: ThreadBatch,
  stuck: (fault: Fault) => void,
): () => void {
  if (seconds === undefined) return () => {};
  let run = 0;
  let since = 0;
  const timer = setInterval(() => {
    const now = performance.now() / 1000;
    const current = gauges[GAUGE.begun];
    if (current !== run) [run, since] = [current, now];
    if (run > 0 && now - since > seconds + STUCK_GRACE_SECONDS) stuck(timeoutFault(seconds));
  }, WATCH_MS);
  return () => clearInterval(timer);
}

let lookedAt = 0;

/** For a thread, between slices: whether it holds more than one run may, beside `excused` bytes. */
export function isThreadOverMemory(
  { bytes = LIMITS.runBytes }: RunLimits,
  excused: number,
): boolean {
  const now = performance.now();
  if (now - lookedAt < LOOK_MS) return false;
  lookedAt = now;
  const isOver = (): boolean => {
    const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
    return heap + buffers > THREAD_BYTES + bytes + excused;
  };
  if (!isOver()) return false;
  collectGarbage();
  return isOver();
}

let collect: (() => void) | undefined;

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  // Buffers that one collection finds are freed by the start of the next.
  collect();
  collect();
}

/** The memory of this machine, or of its container. */
export function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/**
 * Calls `exceeded` when the process holds more than its batches may together, as when a run grows
 * within one evaluation. The run to blame is found later, by a replay in a process of its own.
 */
export function watchMemory(
  threads: number,
  batches: ReadonlySet<ThreadBatch>,
  exceeded: (fault: Fault) => void,
): void {
  const machine = machineBytes();
  setInterval(() => {
    if (batches.size === 0) return;
    const allowed = total([...batches].map(({ limits }) => limits.bytes ?? LIMITS.runBytes));
    const excused = total([...batches].map(({ gauges }) => gauges[GAUGE.checkpointBytes]));
    const most = Math.min(
      PROCESS_BYTES + threads * THREAD_BYTES + allowed + excused,
      0.8 * machine,
    );
    if (process.memoryUsage.rss() > most) exceeded(memoryFault(Math.min(allowed, most)));
  }, WATCH_MS).unref();
}
