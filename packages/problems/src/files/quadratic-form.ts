import type { BuiltInProblem, GainEvaluator, QuadraticForm, Sense, Structure } from '@octs/core';
import { QuadraticGainEvaluator } from './quadratic-gain-evaluator.ts';

/** Describes a polynomial term by term. A term with i = j is linear. */
export type Terms = (add: AddTerm) => void;
type AddTerm = (i: number, j: number, weight: number) => void;

/** Adds the terms of weight · [xᵢ ≠ xⱼ]. */
export function addCutEdge(add: AddTerm, i: number, j: number, weight: number): void {
  if (i === j) return;
  add(i, i, weight);
  add(j, j, weight);
  add(i, j, -2 * weight);
}

/** The fast form of a quadratic polynomial with whole coefficients. */
export function quadraticProblem(
  dim: number,
  scale: number,
  terms: Terms,
  { constant = 0, sense = 'max' }: { readonly constant?: number; readonly sense?: Sense } = {},
): Pick<BuiltInProblem, 'dim' | 'lipschitz' | 'cost' | 'evaluator' | 'structure'> {
  // The form is always to be maximised, so that its gains are those of the score.
  const sign = sense === 'max' ? 1 : -1;
  const signed: Terms = (add) => terms((i, j, weight) => add(i, j, sign * weight));
  const form = { ...formOf(dim, signed), scale: sign * scale, constant: sign * constant };
  const size = form.partners.length;
  const evaluator = (): GainEvaluator => new QuadraticGainEvaluator(form);
  return {
    dim,
    lipschitz: greatestField(form) / scale,
    cost: { point: 10 + dim + size, flip: 5 + size / dim },
    evaluator,
    structure: { gainEvaluator: evaluator, quadratic: () => form },
  };
}

/** For a problem that has a faster evaluator of its own. The form is built only if it is used. */
export function quadraticStructure(dim: number, terms: Terms, constant = 0): Structure {
  return {
    gainEvaluator: () => new QuadraticGainEvaluator({ ...formOf(dim, terms), scale: 1, constant }),
    quadratic: () => formOf(dim, terms),
  };
}

function formOf(dim: number, terms: Terms): QuadraticForm {
  const linear = new Float64Array(dim);
  const starts = new Int32Array(dim + 1);
  terms((i, j, weight) => {
    if (i === j) linear[i] += weight;
    else for (const end of [i, j]) starts[end + 1]++;
  });
  for (let i = 0; i < dim; i++) starts[i + 1] += starts[i];
  const partners = new Int32Array(starts[dim]);
  const weights = new Float64Array(starts[dim]);
  const next = starts.slice();
  const link = (from: number, to: number, weight: number): void => {
    partners[next[from]] = to;
    weights[next[from]++] = weight;
  };
  terms((i, j, weight) => {
    if (i === j) return;
    link(i, j, weight);
    link(j, i, weight);
  });
  return { linear, starts, partners, weights };
}

function greatestField({ linear, starts, weights }: QuadraticForm): number {
  return linear.reduce((most, own, i) => {
    let [low, high] = [own, own];
    for (const weight of weights.subarray(starts[i], starts[i + 1])) {
      if (weight < 0) low += weight;
      else high += weight;
    }
    return Math.max(most, -low, high);
  }, 0);
}
