import { Diffusion } from './diffusion';
import { paddedSize, pointAt, size, valueAt } from './observations';
import { entryOf, factorBytes, solveLower, solveUpper } from './solves';
import { add, both, mul, sub, zeros } from './vectors';

/** Two Gaussian processes, one in each lane. K is their covariance matrix, in units of the signal. */
export class Pair {
  /** Vectors: the prior mean, the signal variance, and the diagonal of K. */
  hyper: usize = heap.alloc(48);
  kernel: Diffusion = new Diffusion();
  cholesky: usize = zeros(factorBytes(paddedSize));
  /** The lower triangle of K⁻¹, row by row. */
  inverse: usize = heap.alloc(8 * size * (size + 1));
  /** K⁻¹(y − prior mean) */
  weights: usize = zeros(16 * paddedSize);
  /** For the last point that was predicted: its kernel row k, and L⁻¹k. */
  row: usize = zeros(16 * paddedSize);
  solved: usize = zeros(16 * paddedSize);
  /** For that point, two vectors: how far its mean is from the prior's, and kᵀK⁻¹k. */
  last: usize = heap.alloc(32);

  get diagonal(): v128 {
    return v128.load(this.hyper, 32);
  }

  get shift(): v128 {
    return v128.load(this.last);
  }

  /** The share of the prior variance that the observations explain. */
  get explained(): v128 {
    return v128.load(this.last, 16);
  }

  meanAfter(shift: v128): v128 {
    return add(v128.load(this.hyper), shift);
  }

  varianceAfter(explained: v128): v128 {
    return mul(v128.load(this.hyper, 16), sub(both(1), explained));
  }

  inverseRow(index: i32): usize {
    return this.inverse + 8 * index * (index + 1);
  }

  /** The exact posterior, in time n². */
  predict(point: usize): void {
    const row = this.row;
    const weights = this.weights;
    this.kernel.fillRow(point, row, size);
    let shift = both(0);
    for (let at = 0, end = 16 * size; at < end; at += 16) {
      shift = add(shift, mul(v128.load(row + at), v128.load(weights + at)));
    }
    v128.store(this.last, shift);
    v128.store(this.last, solveLower(this.cholesky, row, this.solved, 0, paddedSize), 16);
  }

  /** In time n: the exact shift, and the smaller share that the closest observation explains alone. */
  glance(point: usize): void {
    this.kernel.summariseRow(point, this.row, this.weights, this.last);
    const closest = v128.load(this.last, 16);
    v128.store(this.last, f64x2.div(mul(closest, closest), this.diagonal), 16);
  }

  /** Extends the factor by a row. The observations must come in order. */
  addObservation(index: i32): void {
    if (index === 0) this.kernel.tabulate();
    this.kernel.fillRow(pointAt(index), this.row, index);
    const explained = solveLower(this.cholesky, this.row, this.solved, 0, (index + 3) & ~3);
    for (let column = 0; column < index; column++) {
      v128.store(entryOf(this.cholesky, index, column), v128.load(this.solved + 16 * column));
    }
    const pivot = f64x2.sqrt(sub(this.diagonal, explained));
    v128.store(entryOf(this.cholesky, index, index), f64x2.div(both(1), pivot));
    v128.store(this.weights + 16 * index, sub(both(valueAt(index)), v128.load(this.hyper)));
    if (index === size - 1) this.solve(this.weights, 0);
  }

  /** Needs the whole factor. */
  invertColumn(column: i32): void {
    memory.fill(this.solved, 0, 16 * paddedSize);
    v128.store(this.solved + 16 * column, both(1));
    this.solve(this.solved, column & ~3);
    for (let row = column; row < size; row++) {
      v128.store(this.inverseRow(row) + 16 * column, v128.load(this.solved + 16 * row));
    }
  }

  private solve(v: usize, from: i32): void {
    solveLower(this.cholesky, v, v, from, paddedSize);
    solveUpper(this.cholesky, v, from, paddedSize);
  }
}
