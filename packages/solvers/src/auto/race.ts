import { type Bits, copyBits, type Gains, type Move, savable } from '@octs/core';
import { Route } from '../walk/route.ts';
import type { Walk, Walker } from '../walk/walk.ts';

/** In the run's progress. A turn is a quarter of the run so far, until it is this long. */
const LONGEST_TURN = 0.02;
const TRIAL = 0.1;
/** After the trial, a rival's turn is this many times the favourite's. */
const RIVAL_WEIGHT = 3;

interface Lane {
  readonly walker: Walker;
  /** Where it stood at the end of its last turn. */
  readonly point: Bits;
  best: number;
}

/**
 * Walkers take turns. The first is the favourite, which needs a long run to show its worth. After a
 * trial, each of the others gets turns only while its best score is as high as the favourite's.
 */
export class Race implements Walker {
  private readonly lanes: readonly Lane[];
  private readonly route: Route;
  private index = 0;
  private lane: Lane;
  /** The progress and the evaluations that a turn must both reach. */
  private endsAt = 0;
  private leastEvaluations = 0;

  constructor(
    walkers: readonly Walker[],
    private readonly dim: number,
    start: Bits,
  ) {
    this.lanes = walkers.map((walker) => ({ walker, point: start.slice(), best: 0 }));
    this.lane = this.lanes[0];
    this.route = new Route(dim);
  }

  next(walk: Walk, gains: Gains, move: Move): number {
    const { countdown } = walk;
    if (this.route.length > 0) return this.route.next();
    if (walk.score > this.lane.best) this.lane.best = walk.score;
    if (countdown.evaluations < this.leastEvaluations || countdown.progress(move) < this.endsAt)
      return this.lane.walker.next(walk, gains, move);
    this.changeOver(countdown.progress(move), move);
    // The walk back costs up to d flips, and must not be most of the turn.
    this.leastEvaluations = countdown.evaluations + 2 * this.route.length + this.dim;
    gains.load(move.current);
    return this.next(walk, gains, move);
  }

  private changeOver(progress: number, { current }: Move): void {
    const { lanes } = this;
    const isTrial = progress < TRIAL;
    copyBits(current, this.lane.point);
    do this.index = (this.index + 1) % lanes.length;
    while (!isTrial && lanes[this.index].best < lanes[0].best);
    this.lane = lanes[this.index];
    this.route.plan(current, this.lane.point);
    const weight = isTrial || this.index === 0 ? 1 : RIVAL_WEIGHT;
    this.endsAt = progress + weight * Math.min(progress / 4, LONGEST_TURN);
  }
}

savable(Race);
