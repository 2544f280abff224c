import type {
  Bits,
  Busy,
  Ending,
  Move,
  RunSize,
  Solver,
  SolverContext,
  SolverCost,
  SolverDefinition,
} from '@octs/core';
import {
  copyBits,
  createBits,
  defineSolver,
  InputError,
  pow,
  SOURCES,
  savable,
  wordCount,
} from '@octs/core';
import { Acquisition } from './combo/acquisition.ts';
import { climb, neighbour, PointSet } from './combo/climb.ts';
import type { GaussianProcess } from './combo/gaussian-process.ts';
import { HyperparameterChain } from './combo/hyperparameter-chain.ts';
import { type Observations, standardise } from './combo/observations.ts';
import { Effort, LongStep, type Work } from './parts/effort.ts';
import { indices } from './parts/indices.ts';

/** A run's time grows as d·n⁴. */
const MOST_EVALUATIONS = 500;
const MOST_VARIABLES = 200;
/** The effort of drawing a point and looking it up. */
const CANDIDATE_UNITS = 500;

const count = (value: number, min: number, max: number, about: string) =>
  ({ kind: 'integer', default: String(value), min, max, about }) as const;
const scale = (value: number, about: string) =>
  ({ kind: 'number', default: String(value), min: 0.001, max: 1000, about }) as const;

const OPTIONS = {
  initial: count(20, 1, MOST_EVALUATIONS, 'uniform points before the first model'),
  burnin: count(100, 0, 10_000, 'sweeps of the sampler that the first model discards'),
  samples: count(10, 1, 100, 'sampled models an evaluation'),
  tau: scale(5, 'the scale of the horseshoe prior on each β'),
  noise: scale(0.1, 'the scale of the horseshoe prior on the noise variance'),
  candidates: count(2000, 1, 100_000, 'uniform points scored as starts'),
  spray: count(10, 0, MOST_VARIABLES, 'neighbours of the best point scored as starts'),
  starts: count(20, 1, 1000, 'local searches an evaluation'),
} as const;

/** Bayesian optimisation on a graph (Oh, Tomczak, Gavves and Welling, NeurIPS 2019). */
export const combo: SolverDefinition = defineSolver({
  name: 'combo',
  about: `Bayesian optimisation with a diffusion kernel, for up to ${MOST_EVALUATIONS} evaluations`,
  revision: 1,
  cite: SOURCES.combo,
  options: OPTIONS,
  check({ dim, budget }) {
    if (budget > MOST_EVALUATIONS) {
      throw new InputError(
        `a budget of ${budget} is too large for combo, whose time grows as its fourth power. Give combo a budget of at most ${MOST_EVALUATIONS}.`,
      );
    }
    if (dim > MOST_VARIABLES) {
      throw new InputError(
        `a dimension of ${dim} is too large for combo. Give at most ${MOST_VARIABLES}, or use another solver.`,
      );
    }
  },
  cost,
  create: (context) => new Combo(context),
});

class Combo implements Solver {
  private readonly points: Bits[] = [];
  private readonly values: number[] = [];
  private readonly seen = new PointSet();
  private readonly effort = new Effort();
  private chain: HyperparameterChain | undefined = undefined;
  private readonly choosing = new LongStep();
  private asked: Bits;

  constructor(private readonly context: SolverContext<typeof OPTIONS>) {
    this.asked = context.start;
    this.tell(context.startValue);
  }

  ask(move: Move): Ending | Busy | undefined {
    if (this.points.length >= pow(2, this.context.dim)) return 'exhausted';
    if (!this.choosing.advance(() => this.choose())) return 'busy';
    copyBits(this.asked, move.wholePoint());
    return undefined;
  }

  tell(value: number): boolean {
    this.points.push(this.asked);
    this.values.push(value);
    this.seen.add(this.asked);
    return false;
  }

  private *choose(): Work {
    const { points, values, context } = this;
    const data = points.length < context.options.initial ? undefined : standardise(points, values);
    this.asked = (data && (yield* this.mostPromising(data))) ?? this.unseenPoint();
  }

  /** The unseen point of the highest expected improvement found, if any candidate is unseen. */
  private *mostPromising(data: Observations): Work<Bits | undefined> {
    const { dim, options } = this.context;
    const chain = this.chain ?? (yield* this.burnIn(data));
    const processes: GaussianProcess[] = [];
    while (processes.length < options.samples) processes.push(yield* chain.sweep(data));
    const best = Math.max(...data.values);
    const acquisition = new Acquisition(processes, best, this.effort);
    const candidates = yield* this.candidates(data.points[data.values.indexOf(best)]);
    const starts = yield* acquisition.top(candidates, options.starts, Number.NEGATIVE_INFINITY);
    return yield* climb(acquisition, starts, dim, this.seen);
  }

  private *burnIn(data: Observations): Work<HyperparameterChain> {
    const { dim, options, random } = this.context;
    this.chain = new HyperparameterChain(dim, options, random, this.effort);
    for (let sweep = 0; sweep < options.burnin; sweep++) yield* this.chain.sweep(data);
    return this.chain;
  }

  private *candidates(bestPoint: Bits): Work<Bits[]> {
    const { dim, options, random } = this.context;
    const variables = indices(dim);
    random.shuffle(variables);
    const near = Array.from(variables.slice(0, options.spray), (i) => neighbour(bestPoint, i));
    const distinct = new PointSet();
    const isNew = (point: Bits): boolean => !this.seen.has(point) && distinct.add(point);
    const candidates = near.filter(isNew);
    for (let drawn = 0; drawn < options.candidates; drawn++) {
      const far = this.uniformPoint();
      if (isNew(far)) candidates.push(far);
      if (this.effort.spend(CANDIDATE_UNITS)) yield 'busy';
    }
    return candidates;
  }

  private unseenPoint(): Bits {
    for (;;) {
      const point = this.uniformPoint();
      if (!this.seen.has(point)) return point;
    }
  }

  private uniformPoint(): Bits {
    const point = createBits(this.context.dim);
    this.context.random.fill(point, this.context.dim);
    return point;
  }
}

/** Sums, over the evaluations, the sampler's factorisations and the points that are scored. */
function cost({ dim, budget, options }: RunSize<typeof OPTIONS>): SolverCost {
  const { initial, burnin, samples, candidates, starts } = options;
  const width = wordCount(dim);
  const last = Math.min(budget, pow(2, dim), MOST_EVALUATIONS);
  let total = 500 * budget;
  for (let n = initial; n < last; n++) {
    const draws = (n === initial ? burnin + samples : samples) * (dim + 3);
    total += draws * (5000 + 6 * width * n * n + (n * n * n) / 4);
    const scored = Math.min(candidates + (starts * dim * dim) / 5, pow(2, dim));
    total += samples * scored * (150 + 6 * width * n + (n * n) / 10);
  }
  return {
    asks: 'point',
    nanoseconds: total / budget,
    bytes: samples * (4 * last * last + 8192 * width) + candidates * (400 + 8 * samples),
  };
}

savable(Combo);
