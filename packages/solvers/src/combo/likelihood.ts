import { log } from '@octs/core';
import type { Effort, Work } from '../parts/effort.ts';
import { diagonalOf, type Hyperparameters, tanh } from './hyperparameters.ts';
import type { Kernel } from './kernel.ts';
import type { Observations } from './observations.ts';

type Change = (variable: number) => Work<unknown>;

/** A draw moves a factor at most 400-fold, so this many draws cannot overflow the kernel's matrix. */
const DRAWS_A_BASE = 32;

/** The log density of the observations, less a constant, while `hyper` is changed through it. */
export class Likelihood {
  value = 0;
  /** How many observations a change must factorise again. */
  private left: number;
  private logDeterminant = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly data: Observations,
    private readonly hyper: Hyperparameters,
    private readonly effort: Effort,
  ) {
    this.left = data.values.length;
    kernel.startCovariance();
    kernel.startElimination();
    for (const [variable, beta] of hyper.betas.entries()) kernel.presetFactor(variable, tanh(beta));
    kernel.rebase();
    this.setVariance('noise', hyper.noise);
  }

  /** Counts the work of one change. */
  mustPause(): boolean {
    const { left } = this;
    return this.effort.spend(300 + left * left * (0.3 + left / 40));
  }

  setMean(mean: number): void {
    this.hyper.mean = mean;
    this.update();
  }

  setVariance(which: 'signal' | 'noise', variance: number): void {
    this.hyper[which] = variance;
    this.kernel.setDiagonal(diagonalOf(this.hyper));
    this.factorise();
  }

  setBeta(variable: number, beta: number): void {
    this.hyper.betas[variable] = beta;
    this.kernel.setFactor(variable, tanh(beta));
    this.factorise();
  }

  /** Calls `change` for each variable in turn, which may set that variable's β and nothing else. */
  *forEach(variables: readonly number[], change: Change): Work {
    for (let first = 0; first < variables.length; first += DRAWS_A_BASE) {
      yield* this.within(variables.slice(first, first + DRAWS_A_BASE), change);
      this.kernel.rebase();
    }
  }

  /** The variables share the part of the factor that none of them affects. Each half shares more. */
  private *within(variables: readonly number[], change: Change): Work {
    const { kernel, left } = this;
    if (this.mustPause()) yield 'busy';
    for (const variable of variables) kernel.vary(variable);
    this.left = kernel.narrow();
    if (variables.length === 1) yield* change(variables[0]);
    else {
      const half = variables.length >> 1;
      yield* this.within(variables.slice(0, half), change);
      yield* this.within(variables.slice(half), change);
    }
    if (this.left < left) kernel.widen();
    this.left = left;
  }

  private factorise(): void {
    const { kernel } = this;
    kernel.eliminateAll();
    this.logDeterminant =
      log(kernel.determinantFraction()) + Math.LN2 * kernel.determinantExponent();
    this.update();
  }

  private update(): void {
    const { mean, signal } = this.hyper;
    const misfit = this.kernel.quadraticForm(mean) / signal;
    this.value = -(misfit + this.logDeterminant + this.data.values.length * log(signal)) / 2;
  }
}
