// The covariance matrix of the observations, in units of the signal, while its factors change.
//
// Let a variable's factor change by a ratio ρ. That multiplies the covariances between its
// dissenters and the other observations by ρ. If the dissenters' rows and columns are then divided
// by ρ, only the block among the dissenters has changed. The matrix is stored with these divisions.
// Two extra rows, the values and ones, are divided alike, which keeps their quadratic forms.

import { Diffusion } from './diffusion';
import { dissenters, pointAt, size, valueAt } from './observations';
import { both, zeros } from './vectors';

/** Rows `size` and `size + 1` are the extra ones. */
export const EXTRA_ROWS: i32 = 2;

/** `stride` bytes a row. The observations' block is symmetric; all is zero to its right, and below the extra rows. */
export let covariance: usize = 0;
export let stride = 0;
let kernel = changetype<Diffusion>(0);
let kernelRow: usize = 0;
let diagonal: f64 = 1;

/** The rows of a matrix for so many observations, in whole panels. */
export function paddedRows(count: i32): i32 {
  return (count + EXTRA_ROWS + 3) & ~3;
}

export function startCovariance(): void {
  stride = 8 * (size + EXTRA_ROWS + 3);
  covariance = zeros(stride * (size + EXTRA_ROWS + 3));
  kernel = new Diffusion();
  kernelRow = heap.alloc(16 * size);
}

/** What the divisions have multiplied an observation's row by. */
export function scaleOf(index: i32): f64 {
  return load<f64>(entryAt(size + 1, index));
}

export function presetFactor(variable: i32, factor: f64): void {
  v128.store(kernel.factors + 16 * variable, both(factor));
}

export function rebase(): void {
  kernel.tabulate();
  for (let row = 0; row < size; row++) {
    kernel.fillRow(pointAt(row), kernelRow, row);
    for (let column = 0; column < row; column++) {
      const entry = load<f64>(kernelRow + 16 * column);
      store<f64>(entryAt(row, column), entry);
      store<f64>(entryAt(column, row), entry);
    }
    store<f64>(entryAt(size, row), valueAt(row));
    store<f64>(entryAt(size + 1, row), 1);
  }
  setDiagonal(diagonal);
}

export function setDiagonal(value: f64): void {
  diagonal = value;
  for (let row = 0; row < size; row++) {
    store<f64>(entryAt(row, row), value * scaleOf(row) * scaleOf(row));
  }
}

export function setFactor(variable: i32, factor: f64): void {
  const scale = f64x2.extract_lane(kernel.factor(variable), 0) / factor;
  const square = scale * scale;
  presetFactor(variable, factor);
  const first = dissenters(variable);
  const end = dissenters(variable + 1);
  for (let next = first; next < end; next += 4) {
    const index = load<i32>(next);
    const row = entryAt(index, 0);
    for (let other = first; other < end; other += 4) multiply(row + 8 * load<i32>(other), square);
    multiply(entryAt(size, index), scale);
    multiply(entryAt(size + 1, index), scale);
  }
}

function entryAt(row: i32, column: i32): usize {
  return covariance + stride * row + 8 * column;
}

function multiply(at: usize, factor: f64): void {
  store<f64>(at, load<f64>(at) * factor);
}
