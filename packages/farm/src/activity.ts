import { total } from '@octs/core';
import { THROUGHPUT, type ThreadsOnCell } from '@octs/experiment';
import { roundRate } from './run-counts.ts';
import type { WorkerStatus } from './status.ts';

/** Who computes, who was lost, and how much was computed lately. Workers of older releases appear only in `workers`, without tasks. */
export interface FarmActivity {
  /** On the farm, the connected workers. Embedded, the processes that compute in this folder. */
  readonly workers: readonly ActiveWorker[];
  /** Those that stopped without saying goodbye in the last 24 hours, newest first, and at most 100. */
  readonly lost: readonly LostWorker[];
  /**
   * A point for every 10 s, oldest first, for up to an hour. The last is the workers' present rate.
   * Embedded, it holds only what this farm object has seen in its calls of `activity`, and zeros between them.
   */
  readonly throughput: readonly Throughput[];
}

/** A worker, and what its threads compute. */
export interface ActiveWorker extends WorkerStatus {
  /** Since its last heartbeat. On the farm Redis's clock measures it, so the worker's may be off. */
  readonly silentSeconds: number;
  readonly tasks: readonly WorkerTask[];
}

/** The threads of one worker that compute the same cell. Where runs take under a second, it is the first cell of their batch. */
export interface WorkerTask {
  readonly experiment: string;
  readonly cell: string;
  /** Both as the grid wrote them. */
  readonly solver: string;
  readonly problem: string;
  readonly dim: number;
  readonly threads: number;
}

/** A worker that was killed, frozen or cut off. If it comes back, it is lost no longer. */
export interface LostWorker {
  readonly host: string;
  readonly pid: number;
  readonly threads: number;
  /** Those that it had jobs of. */
  readonly experiments: readonly string[];
  /** Its last heartbeat, in ISO 8601. On the farm, by Redis's clock. */
  readonly lostAt: string;
  readonly secondsAgo: number;
}

/** What all workers together computed at one time. */
export interface Throughput {
  readonly secondsAgo: number;
  readonly evaluationsPerSecond: number;
  /** The mean number of threads that computed. */
  readonly busy: number;
}

export type Load = Omit<Throughput, 'secondsAgo'>;

export function tasksOf(experiment: string, cells: readonly ThreadsOnCell[] = []): WorkerTask[] {
  return cells.map(([cell, solver, problem, dim, threads]) => {
    return { experiment, cell, solver, problem, dim, threads };
  });
}

export function loadOf(loads: readonly Load[]): Load {
  return {
    evaluationsPerSecond: total(loads.map((one) => one.evaluationsPerSecond)),
    busy: total(loads.map((one) => one.busy)),
  };
}

/** From the load of each step, up to the present one. */
export function throughputOf(steps: readonly Load[]): Throughput[] {
  return steps.map(({ evaluationsPerSecond, busy }, at) => ({
    secondsAgo: ((steps.length - 1 - at) * THROUGHPUT.stepMs) / 1000,
    evaluationsPerSecond: roundRate(evaluationsPerSecond),
    busy: roundRate(busy),
  }));
}

/** Both times are in milliseconds, by one clock. */
export function lostWhen(seenAt: number, now: number): Pick<LostWorker, 'lostAt' | 'secondsAgo'> {
  return { lostAt: new Date(seenAt).toISOString(), secondsAgo: secondsIn(now - seenAt) };
}

/** To a tenth. */
export function secondsIn(ms: number): number {
  return Math.max(0, Math.round(ms / 100) / 10);
}

export function byAddress(a: WorkerStatus, b: WorkerStatus): number {
  return a.host.localeCompare(b.host) || a.pid - b.pid;
}
