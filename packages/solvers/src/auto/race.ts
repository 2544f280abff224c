import { type Bits, copyBits, type Gains, type Move, savable } from '@octs/core';
import { Route } from '../walk/route.ts';
import { PAUSE, type Walk, type Walker } from '../walk/walk.ts';

// Times are in the run's progress.
const TRIAL_ENDS = 0.1;
/** A turn is a quarter of the run so far, within these bounds. */
const SHORTEST_TURN = 1e-6;
const LONGEST_TURN = 0.02;
/** After the trial, the turn of a rival that leads is this many times as long. */
const LEADING_WEIGHT = 6;

interface Lane {
  readonly walker: Walker;
  /** Where it stood at the end of its last turn. */
  readonly point: Bits;
  best: number;
}

/**
 * Two walkers take turns for a trial. The favourite then goes on alone, for it needs a long run to
 * show its worth. From `aloneUntil` on, a rival that did as well in the trial takes turns again.
 * Until a formula's hard clauses hold, the rival has every turn.
 */
export class Race implements Walker {
  private readonly favourite: Lane;
  private readonly rival: Lane;
  private readonly route: Route;
  private lane: Lane;
  private hasQualified: boolean | undefined = undefined;
  private turnBegan = 0;
  /** Unknown until the walker is back at its point. */
  private turnEnds: number | undefined = undefined;

  constructor(
    favourite: Walker,
    rival: Walker,
    private readonly aloneUntil: number,
    { dim, start }: { readonly dim: number; readonly start: Bits },
  ) {
    this.favourite = { walker: favourite, point: start.slice(), best: 0 };
    this.rival = { walker: rival, point: start.slice(), best: 0 };
    this.lane = this.favourite;
    this.route = new Route(dim);
  }

  next(walk: Walk, gains: Gains, move: Move): number {
    if (this.route.length > 0) return this.route.next();
    const progress = walk.countdown.progress(move);
    if (walk.score > this.lane.best) this.lane.best = walk.score;
    this.turnEnds ??= progress + this.turnLength(walk, progress);
    if (progress < this.turnEnds) return this.lane.walker.next(walk, gains, move);

    copyBits(move.current, this.lane.point);
    const isRivalsTurn =
      !walk.hasBeenFeasible || (this.lane === this.favourite && this.isRivalIn(progress));
    this.lane = isRivalsTurn ? this.rival : this.favourite;
    this.route.plan(move.current, this.lane.point);
    this.turnBegan = progress;
    this.turnEnds = undefined;
    gains.load(move.current);
    return PAUSE;
  }

  private isRivalIn(progress: number): boolean {
    if (progress < TRIAL_ENDS) return true;
    this.hasQualified ??= this.isRivalLeading;
    return this.hasQualified && progress >= this.aloneUntil;
  }

  private get isRivalLeading(): boolean {
    return this.rival.best >= this.favourite.best;
  }

  /** It is at least as long as the way back was, unless the favourite must pass. */
  private turnLength(walk: Walk, progress: number): number {
    if (this.lane === this.favourite && !walk.hasBeenFeasible) return 0;
    const usual = Math.max(SHORTEST_TURN, Math.min(progress / 4, LONGEST_TURN));
    const isLonger = this.lane === this.rival && this.hasQualified && this.isRivalLeading;
    return (isLonger ? LEADING_WEIGHT : 1) * Math.max(usual, progress - this.turnBegan);
  }
}

savable(Race);
