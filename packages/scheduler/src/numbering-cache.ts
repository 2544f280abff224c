import { Numbering, RunTimes } from '@octs/experiment';
import { readPlan, type Store } from '@octs/store';

const IDLE_MS = 60_000;

/** The numberings of stored plans, each read once and kept while it is in use. */
export class NumberingCache {
  /** The one that has been idle longest comes first. */
  private readonly kept = new Map<
    string,
    { numbering: Promise<Numbering>; times: RunTimes; usedAt: number }
  >();

  constructor(private readonly store: Store) {}

  of(plan: string): Promise<Numbering> {
    const now = performance.now();
    const entry = this.kept.get(plan) ?? { numbering: this.read(plan), times: new RunTimes() };
    this.kept.delete(plan);
    this.kept.set(plan, { ...entry, usedAt: now });
    for (const [hash, { usedAt }] of this.kept) {
      if (now - usedAt <= IDLE_MS) break;
      this.kept.delete(hash);
    }
    return entry.numbering;
  }

  /** What this process has learned of a plan that is in use. */
  timesOf(plan: string): RunTimes | undefined {
    return this.kept.get(plan)?.times;
  }

  private async read(plan: string): Promise<Numbering> {
    try {
      return new Numbering((await readPlan(this.store, plan)).cells);
    } catch (error) {
      this.kept.delete(plan);
      throw error;
    }
  }
}
