import type { Move, Random, Solver } from '@octs/core';
import { savable } from '@octs/core';
import { Annealing } from '../anneal.ts';
import { HeavyTailedCounts } from '../fga.ts';
import { HillClimb, Restart } from '../linkage/moves.ts';
import { Ascent, Pyramid } from '../linkage/pyramid.ts';
import type { Countdown } from '../parts/countdown.ts';
import { indices } from '../parts/indices.ts';
import { OnePlusOneScheme } from '../parts/one-plus-one-scheme.ts';
import { type Phase, PhasedSolver, Sequence } from '../parts/phases.ts';
import { TabuSearch } from '../tabu.ts';
import { Opening } from './opening.ts';
import type { Incumbent, Strategy } from './portfolio.ts';

/** A pyramid starts again at this many bits, so that memory is bounded. */
const MOST_PYRAMID_BITS = 2 ** 24;
const STALENESS = 0.1;
const BETA = 1.5;
/** In the run's progress. Before and after the annealing, the other strategies have their turns. */
const ANNEALING_FROM = 0.15;
const ANNEALING_TO = 0.95;
const LEAST_SWEEPS = 8;

/** Starts the climbs of `auto`: its opening, or less in an ablation. */
export class Climber {
  private readonly order: Int32Array;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
    private readonly without: string | undefined,
  ) {
    this.order = indices(dim);
  }

  /** A climb from the current point, which has this value. */
  from(value: number): Phase {
    const { dim, random, without } = this;
    if (without === 'opening') return new HillClimb(this.order, random, value);
    return new Opening(dim, random, value, without !== 'path');
  }
}

export class MutationStrategy implements Strategy {
  readonly weight = 1;
  readonly follows = true;
  private readonly counts: HeavyTailedCounts;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
    /** It flips as many bits as it would at this dimension. */
    reach: number,
  ) {
    this.counts = new HeavyTailedCounts(reach, BETA);
  }

  start({ value }: Incumbent): Solver {
    return new OnePlusOneScheme(this.dim, this.counts, this.random, value);
  }
}

export class TabuStrategy implements Strategy {
  readonly weight = 1;
  readonly follows = true;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
  ) {}

  start({ value }: Incumbent): Solver {
    const { dim, random } = this;
    return new TabuSearch(dim, Math.floor(dim / 100), 10 * dim, random, value);
  }
}

/** One annealing, which takes a share of the run in one piece. */
export class AnnealingStrategy implements Strategy {
  readonly weight = 0.5;
  readonly follows = false;
  /** The span of the run's progress that it has. It is empty if that is too short to anneal in. */
  private span: readonly [from: number, to: number] | undefined = undefined;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
    private readonly countdown: Countdown,
    private readonly share: number,
  ) {}

  isDue(move: Move): boolean {
    const progress = this.countdown.progress(move);
    if (progress < ANNEALING_FROM) return false;
    if (!this.span) {
      const share = Math.min(this.share, ANNEALING_TO - progress);
      const sweeps = (this.countdown.evaluations * share) / (progress * this.dim);
      this.span = [progress, sweeps < LEAST_SWEEPS ? progress : progress + share];
    }
    return progress < this.span[1];
  }

  start({ value }: Incumbent): Solver {
    return new Annealing(this.dim, this.random, value, this.countdown, ...(this.span ?? [0, 1]));
  }
}

export class PyramidStrategy implements Strategy {
  readonly follows = false;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
    private readonly climber: Climber,
    readonly weight: number,
  ) {}

  start(best: Incumbent): Solver {
    return new PhasedSolver(new Pyramids(this.dim, this.random, this.climber, best));
  }
}

/** P3, which also takes in each new best point of the other strategies. */
class Pyramids extends Sequence {
  private pyramid: Pyramid;
  /** The best value that an ascent has reached. */
  private known = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly dim: number,
    private readonly random: Random,
    private readonly climber: Climber,
    private readonly best: Incumbent,
  ) {
    super(best.value);
    this.pyramid = new Pyramid(dim, random, STALENESS);
  }

  protected after(done: Phase | undefined, move: Move): Phase {
    const { dim, random, best } = this;
    if (done instanceof Restart) return this.climber.from(done.value);
    if (done instanceof Ascent) this.known = Math.max(this.known, done.value);
    else if (done) return new Ascent(this.pyramid, done.value);

    if (this.pyramid.size * dim > MOST_PYRAMID_BITS)
      this.pyramid = new Pyramid(dim, random, STALENESS);
    if (best.value <= this.known) return new Restart(dim, random);
    move.rebase(best.point);
    return new Ascent(this.pyramid, best.value);
  }
}

savable(Climber, MutationStrategy, TabuStrategy, AnnealingStrategy, PyramidStrategy, Pyramids);
