import { dim, dissenters, dissents, paddedSize, size } from './observations';
import { Pair } from './pair';
import { solveUpper } from './solves';
import { add, both, mul, sub } from './vectors';

/** Covers the rounding in K⁻¹, for each dissenter, as a share of its largest possible entry. */
const ROUNDING: f64 = 1e-14;

/**
 * What a pair predicts for the neighbours of a point, from that point's own solve.
 *
 * Flipping a variable turns the kernel row k into k′ = αk + γd. Here d is k with zeros at all but
 * the variable's dissenters, α is its factor or the reciprocal, and α + γ = 1/α. So a product with
 * k′ needs only sums over the dissenters, who are at most half of the observations.
 */
export class Neighbourhood {
  /** 64 bytes an observation: its entry of k, and its terms of wᵀk and uᵀk, for the weights w and u = K⁻¹k. */
  terms: usize = heap.alloc(64 * size);
  /** For each variable, four vectors: the neighbour's shift, uᵀk′, α and γ. */
  flips: usize = heap.alloc(64 * dim);
  /** uᵀk, and its reciprocal. */
  own: usize = heap.alloc(32);

  constructor(public pair: Pair) {}

  /** The point must be the last that the pair predicted. */
  centre(point: usize): void {
    const pair = this.pair;
    const terms = this.terms;
    solveUpper(pair.cholesky, pair.solved, 0, paddedSize);
    for (let index = 0; index < size; index++) {
      const entry = v128.load(pair.row + 16 * index);
      v128.store(terms + 64 * index, entry);
      v128.store(terms + 64 * index, mul(entry, v128.load(pair.weights + 16 * index)), 16);
      v128.store(terms + 64 * index, mul(entry, v128.load(pair.solved + 16 * index)), 32);
    }
    v128.store(this.own, pair.explained);
    v128.store(this.own, f64x2.div(both(1), add(pair.explained, both(1e-100))), 16);
    for (let variable = 0; variable < dim; variable++) {
      let shift = both(0);
      let overlap = both(0);
      for (let at = dissenters(variable), end = dissenters(variable + 1); at < end; at += 4) {
        const term = terms + 64 * load<i32>(at);
        shift = add(shift, v128.load(term, 16));
        overlap = add(overlap, v128.load(term, 32));
      }
      const factor = pair.kernel.factor(variable);
      const reciprocal = f64x2.div(both(1), factor);
      const joinsConsensus = i64x2.splat(-i64(dissents(point, variable)));
      const alpha = v128.bitselect(reciprocal, factor, joinsConsensus);
      const gamma = sub(v128.bitselect(factor, reciprocal, joinsConsensus), alpha);
      const flip = this.flips + 64 * variable;
      v128.store(flip, add(mul(alpha, pair.shift), mul(gamma, shift)));
      v128.store(flip, add(mul(alpha, pair.explained), mul(gamma, overlap)), 16);
      v128.store(flip, alpha, 32);
      v128.store(flip, gamma, 48);
    }
  }

  shift(variable: i32): v128 {
    return v128.load(this.flips + 64 * variable);
  }

  /** At once: k′ᵀK⁻¹k′ ≥ (uᵀk′)² / uᵀk, by Cauchy–Schwarz. It is exact for a factor of 1. */
  @inline
  roughlyExplained(variable: i32): v128 {
    const overlap = v128.load(this.flips + 64 * variable, 16);
    return mul(mul(overlap, overlap), v128.load(this.own, 16));
  }

  /** k′ᵀK⁻¹k′ = α(2uᵀk′ − αuᵀk) + γ²dᵀK⁻¹d, less a margin for rounding. */
  nearlyExplained(variable: i32): v128 {
    const flip = this.flips + 64 * variable;
    const overlap = v128.load(flip, 16);
    const alpha = v128.load(flip, 32);
    const gamma = v128.load(flip, 48);
    const count = (dissenters(variable + 1) - dissenters(variable)) / 4;
    const margin = f64x2.div(both(ROUNDING * f64(count + 1)), sub(this.pair.diagonal, both(1)));
    const linear = mul(alpha, sub(add(overlap, overlap), mul(alpha, v128.load(this.own))));
    const quadratic = mul(mul(gamma, gamma), sub(this.amongDissenters(variable), margin));
    return f64x2.pmax(this.roughlyExplained(variable), add(linear, quadratic));
  }

  /** dᵀK⁻¹d */
  private amongDissenters(variable: i32): v128 {
    const terms = this.terms;
    const first = dissenters(variable);
    let sum = both(0);
    for (let next = first, end = dissenters(variable + 1); next < end; next += 4) {
      const index = load<i32>(next);
      const row = this.pair.inverseRow(index);
      let before = both(0);
      for (let at = first; at < next; at += 4) {
        const other = load<i32>(at);
        before = add(before, mul(v128.load(row + 16 * other), v128.load(terms + 64 * other)));
      }
      const entry = v128.load(terms + 64 * index);
      const itself = mul(v128.load(row + 16 * index), entry);
      sum = add(sum, mul(entry, add(add(before, before), itself)));
    }
    return sum;
  }
}
