import { rankOf } from './jobs.ts';

/** A queue, as a worker with a free thread sees it. */
export interface Contender {
  readonly id: string;
  readonly owner: string;
  /** That of its next job. Infinity if it has none, or if this worker may not take it. */
  readonly priority: number;
  /** The threads of the whole farm that compute its jobs. */
  readonly threads: number;
}

/**
 * Decides which queue a worker's free thread serves: the highest priority; then the owner who has
 * the fewest threads on the farm; then the owner who has had the least time on this worker, which
 * shares the threads that cannot be divided; then the smaller experiment.
 */
export class FairShares {
  /** Thread seconds on this worker, of the owners who are ahead of `level`. */
  private readonly used = new Map<string, number>();
  /** Where an owner starts, so that nobody saves up time by being away. */
  private level = 0;
  private last = '';

  choose<Queue extends Contender>(queues: readonly Queue[]): Queue | undefined {
    const threads = new Map<string, number>();
    for (const { owner, threads: some } of queues)
      threads.set(owner, (threads.get(owner) ?? 0) + some);
    const rank = Math.min(...queues.map(({ priority }) => rankOf(priority)));
    if (!Number.isFinite(rank)) return undefined;

    const rivals = queues.filter(({ priority }) => rankOf(priority) === rank);
    this.level = Math.min(...rivals.map(({ owner }) => this.usedBy(owner)));
    for (const [owner, seconds] of this.used) if (seconds <= this.level) this.used.delete(owner);
    const [chosen] = rivals.sort(
      (a, b) =>
        (threads.get(a.owner) ?? 0) - (threads.get(b.owner) ?? 0) ||
        this.usedBy(a.owner) - this.usedBy(b.owner) ||
        a.priority - b.priority ||
        // Equals take turns, in the order of their ids.
        Number(a.id <= this.last) - Number(b.id <= this.last) ||
        (a.id < b.id ? -1 : 1),
    );
    this.last = chosen.id;
    return chosen;
  }

  /** Notes that a job of this owner has held a thread for so long. */
  charge(owner: string, seconds: number): void {
    this.used.set(owner, this.usedBy(owner) + seconds);
  }

  private usedBy(owner: string): number {
    return this.used.get(owner) ?? this.level;
  }
}
