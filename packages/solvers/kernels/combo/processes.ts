// The sampled Gaussian processes. Process p is lane p mod 2 of pair p div 2.

import { Pair } from './pair';
import { STAGED } from './points';

export let pairCount = 0;
let pairs: usize = 0;

export function pairAt(index: i32): Pair {
  return load<Pair>(pairs + 4 * index);
}

export function startProcesses(count: i32): void {
  pairCount = count;
  pairs = heap.alloc(4 * count);
  for (let index = 0; index < count; index++) store<Pair>(pairs + 4 * index, new Pair());
}

export function setProcess(process: i32, mean: f64, signal: f64, diagonal: f64): void {
  const lane = pairAt(process >> 1).hyper + 8 * (process & 1);
  store<f64>(lane, mean);
  store<f64>(lane, signal, 16);
  store<f64>(lane, diagonal, 32);
}

export function setProcessFactor(process: i32, variable: i32, factor: f64): void {
  store<f64>(pairAt(process >> 1).kernel.factors + 16 * variable + 8 * (process & 1), factor);
}

export function addObservation(pair: i32, index: i32): void {
  pairAt(pair).addObservation(index);
}

export function invertColumn(pair: i32, column: i32): void {
  pairAt(pair).invertColumn(column);
}

export function predict(): void {
  for (let index = 0; index < pairCount; index++) pairAt(index).predict(STAGED);
}

export function predictedMean(process: i32): f64 {
  const pair = pairAt(process >> 1);
  return laneOf(pair.meanAfter(pair.shift), process);
}

export function predictedVariance(process: i32): f64 {
  const pair = pairAt(process >> 1);
  return laneOf(pair.varianceAfter(pair.explained), process);
}

function laneOf(vector: v128, process: i32): f64 {
  return process & 1 ? f64x2.extract_lane(vector, 1) : f64x2.extract_lane(vector, 0);
}
