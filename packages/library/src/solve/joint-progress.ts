import { NO_BUDGET, type Sense, total } from '@octs/core';
import type { SearchProgress } from '@octs/runner';
import type { Solved } from '../farm.ts';
import type { SolveOptions } from '../options.ts';

const PROGRESS_MS = 100;

/** Tells of several searches as of one, whose budget is the sum of theirs. */
export class JointProgress {
  private readonly latest: SearchProgress[] = [];
  private sense: Sense = 'max';
  private toldAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly searches: number,
    private readonly tell: SolveOptions['onProgress'],
  ) {}

  readonly setSense = (sense: Sense): void => {
    this.sense = sense;
  };

  set(place: number, progress: SearchProgress): void {
    this.latest[place] = progress;
    if (performance.now() - this.toldAt < PROGRESS_MS) return;
    this.toldAt = performance.now();
    const all = this.latest.filter(Boolean);
    const bests = all.flatMap(({ best }) => best ?? []);
    const left = all.flatMap(({ secondsLeft }) => secondsLeft ?? []);
    this.tell?.({
      ...this.counts(all, progress.budget),
      finished: false,
      ...(bests.length > 0 && { best: Math[this.sense](...bests) }),
      ...(left.length > 0 && { secondsLeft: Math.max(...left) }),
    });
  }

  finish({ searches = [], budget, best, stop }: Solved): void {
    const finished = stop !== 'interrupted';
    this.tell?.({
      ...this.counts(searches, budget),
      finished,
      best,
      ...(finished && { secondsLeft: 0 }),
    });
  }

  private counts(
    all: ReadonlyArray<{ readonly evaluations: number }>,
    budget: number,
  ): Pick<SearchProgress, 'evaluations' | 'budget'> {
    return {
      evaluations: total(all.map(({ evaluations }) => evaluations)),
      budget: Math.min(NO_BUDGET, this.searches * budget),
    };
  }
}
