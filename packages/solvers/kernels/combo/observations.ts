// The observations of one step. Starting them frees all memory of the step before.

import { bitsOf, copyPoint, flip, STAGED } from './points';
import { zeros } from './vectors';

export let dim = 0;
/** The words in a point. */
export let width = 0;
export let size = 0;
/** The size, rounded up to a multiple of four. */
export let paddedSize = 0;
let points: usize = 0;
let values: usize = 0;
/** Has the commoner value of each variable. A point with the other value _dissents_ in it. */
let consensus: usize = 0;
/** For each variable, the address of its list of dissenters; then the end of the last. */
let lists: usize = 0;

export function startObservations(variables: i32, count: i32): void {
  heap.reset();
  dim = variables;
  width = (variables + 31) >> 5;
  size = count;
  paddedSize = (count + 3) & ~3;
  points = heap.alloc(4 * width * size);
  values = heap.alloc(8 * size);
  consensus = zeros(4 * width);
  lists = heap.alloc(4 * dim + 4);
}

export function observe(index: i32, value: f64): void {
  copyPoint(STAGED, pointAt(index), width);
  store<f64>(values + 8 * index, value);
  if (index === size - 1) listDissenters();
}

export function pointAt(index: i32): usize {
  return points + 4 * width * index;
}

export function valueAt(index: i32): f64 {
  return load<f64>(values + 8 * index);
}

export function dissents(point: usize, variable: i32): i32 {
  return bitsOf(point, variable, 1) ^ bitsOf(consensus, variable, 1);
}

/** The observations that dissent in a variable, as rising indices. The list ends where the next variable's starts. */
export function dissenters(variable: i32): usize {
  return load<usize>(lists + 4 * variable);
}

function listDissenters(): void {
  let end = heap.alloc(2 * dim * size);
  for (let variable = 0; variable < dim; variable++) {
    let ones = 0;
    for (let index = 0; index < size; index++) ones += bitsOf(pointAt(index), variable, 1);
    if (2 * ones > size) flip(consensus, variable);
    store<usize>(lists + 4 * variable, end);
    for (let index = 0; index < size; index++) {
      if (!dissents(pointAt(index), variable)) continue;
      store<i32>(end, index);
      end += 4;
    }
  }
  store<usize>(lists + 4 * dim, end);
}
