import { getBit } from '@octs/core';
import { JITTER } from '../combo/hyperparameters.ts';
import { dot, eliminate, matrixOf } from './matrices.ts';

/** The ARD diffusion kernel, as written. */
export function diffusion(betas, a, b) {
  return betas.reduce((k, beta, i) => (getBit(a, i) === getBit(b, i) ? k : k * Math.tanh(beta)), 1);
}

/** A Gaussian process by the textbook's formulas: the reference for `combo`'s WebAssembly kernel. */
export function plainProcess({ points, values }, { mean, signal, noise, betas }) {
  const covariances = (point) => points.map((other) => signal * diffusion(betas, point, other));
  const rows = points.map(covariances);
  const matrix = matrixOf(
    points.length,
    (i, j) => rows[i][j] + (i === j ? noise + signal * JITTER : 0),
  );
  const residuals = [...values].map((value) => value - mean);
  const { solve, logDeterminant } = eliminate(matrix);
  const weights = solve(residuals);
  return {
    logLikelihood: -(dot(residuals, weights) + logDeterminant) / 2,
    predict(point) {
      const row = covariances(point);
      return { mean: mean + dot(row, weights), variance: signal - dot(row, solve(row)) };
    },
  };
}
