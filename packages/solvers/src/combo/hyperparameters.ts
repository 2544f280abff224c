import { exp } from '@octs/core';

/**
 * The covariance of two points is `signal` times the ARD diffusion kernel: the product of tanh βᵢ
 * over the variables in which they differ. An observation adds the variance `noise`.
 */
export interface Hyperparameters {
  mean: number;
  signal: number;
  noise: number;
  readonly betas: number[];
}

/** Added to the kernel's diagonal: far above rounding error, so the matrix always has a factor. */
export const JITTER = 1e-6;

/** The variance of an observation, in units of `signal`. */
export function diagonalOf({ signal, noise }: Hyperparameters): number {
  return 1 + JITTER + noise / signal;
}

export function tanh(x: number): number {
  const decay = exp(-2 * x);
  return (1 - decay) / (1 + decay);
}
