import { exp, log, type Random, savable } from '@octs/core';
import type { Effort, Work } from '../parts/effort.ts';
import { indices } from '../parts/indices.ts';
import { rowStart } from './cholesky.ts';
import { DiffusionKernel } from './diffusion-kernel.ts';
import { GaussianProcess, type Hyperparameters, logLikelihood } from './gaussian-process.ts';
import type { Observations } from './observations.ts';
import { type Density, sliceSample } from './slice-sample.ts';

/** The scales of the horseshoe priors on each β and on the noise variance. */
export interface PriorScales {
  readonly tau: number;
  readonly noise: number;
}

/** The ranges of the logarithms are those of COMBO's code. */
const LEAST_LOG = -12;
const MOST_LOG_BETA = log(100);
const MOST_LOG_VARIANCE = log(10_000);
/** The slice sampler's window: a factor of 400 in β or a variance, six deviations in the mean. */
const WINDOW = 6;

const SIGNAL_PRIOR: Density = { low: LEAST_LOG, high: MOST_LOG_VARIANCE, logAt: () => 0 };

/** A Markov chain on the posterior of the hyperparameters. It goes on as observations come in. */
export class HyperparameterChain {
  private readonly hyper: Hyperparameters;
  private readonly kernel: DiffusionKernel;
  private readonly order: Int32Array;

  constructor(
    dim: number,
    private readonly scales: PriorScales,
    private readonly random: Random,
    private readonly effort: Effort,
  ) {
    this.hyper = { mean: 0, signal: 1, noise: 0.001, betas: new Array(dim).fill(1) };
    this.kernel = new DiffusionKernel(this.hyper.betas);
    this.order = indices(dim);
  }

  /** Draws each hyperparameter in turn given the others, and returns the process that they make. */
  *sweep(data: Observations): Work<GaussianProcess> {
    const { hyper, kernel, random, scales } = this;
    const betaPrior = horseshoe(Math.SQRT2 * scales.tau, MOST_LOG_BETA);
    const noisePrior = horseshoe(scales.noise, MOST_LOG_VARIANCE);
    const meanPrior = normalWithin(Math.min(...data.values), Math.max(...data.values));
    hyper.mean = Math.min(Math.max(hyper.mean, meanPrior.low), meanPrior.high);
    const draw = this.sampler(data);
    yield* draw(meanPrior, hyper.mean, (x) => {
      hyper.mean = x;
    });
    yield* draw(SIGNAL_PRIOR, log(hyper.signal), (x) => {
      hyper.signal = exp(x);
    });
    yield* draw(noisePrior, log(hyper.noise), (x) => {
      hyper.noise = exp(x);
    });
    random.shuffle(this.order);
    for (const variable of this.order) {
      yield* draw(betaPrior, log(hyper.betas[variable]), (x) => {
        hyper.betas[variable] = exp(x);
        kernel.setBeta(variable, hyper.betas[variable]);
      });
    }
    return new GaussianProcess(data, hyper);
  }

  /**
   * After a draw the new value and its likelihood are kept, which saves the next a factorisation.
   */
  private sampler(
    data: Observations,
  ): (prior: Density, x: number, set: (x: number) => void) => Work<number> {
    const { hyper, kernel, random, effort } = this;
    const size = data.values.length;
    const mustPause = (): boolean =>
      effort.spend(1000 + size * (data.words.length + (size * size) / 6));
    const factor = new Float64Array(rowStart(size));
    let likelihood = logLikelihood(data, hyper, kernel, factor);
    return (prior, from, set) => {
      const logAt = (x: number): number => {
        set(x);
        likelihood = logLikelihood(data, hyper, kernel, factor);
        return prior.logAt(x) + likelihood;
      };
      const logAtFrom = prior.logAt(from) + likelihood;
      return sliceSample({ ...prior, logAt }, from, logAtFrom, WINDOW, random, mustPause);
    };
  }
}

/** The density of ln v, when v has the horseshoe's closed-form bound ln(1 + (scale / v)²). */
function horseshoe(scale: number, high: number): Density {
  return { low: LEAST_LOG, high, logAt: (x) => x + log(log(1 + scale * scale * exp(-2 * x))) };
}

/** A normal density, cut off two deviations from its centre. */
function normalWithin(low: number, high: number): Density {
  const logAt = (x: number): number => {
    const z = (4 * x - 2 * (low + high)) / (high - low);
    return (-z * z) / 2;
  };
  return { low, high, logAt };
}

savable(HyperparameterChain);
