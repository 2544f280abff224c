// The determinant and the quadratic forms of the covariance matrix, while its factors change.
//
// A change of a factor touches only the block among that variable's dissenters (`covariance.ts`).
// So while only some variables change, the observations that dissent in none of them are eliminated
// once. Fewer variables let more be eliminated, which gives a stack of remainders.

import { assemble, keepCorrection, matrix, observationIn, place, startAssembly } from './assembly';
import { COLUMN, factorise, rowStart } from './cholesky';
import { paddedRows, scaleOf } from './covariance';
import { dissenters, size } from './observations';
import { Remainder } from './remainder';
import { zeros } from './vectors';

let top = changetype<Remainder>(0);
/** A byte for each observation: whether it dissents in a variable that was named by `vary`. */
let affected: usize = 0;
/** yᵀK⁻¹y, yᵀK⁻¹1 and 1ᵀK⁻¹1, for the values y. */
let valuesByValues: f64 = 0;
let valuesByOnes: f64 = 0;
let onesByOnes: f64 = 0;

export function startElimination(): void {
  startAssembly();
  affected = zeros(size);
  top = new Remainder();
  top.count = size;
  for (let index = 0; index < size; index++) top.setMember(index, index);
  // With a stride of 0, this one row serves as all.
  memory.fill(top.correction, 0, 8 * paddedRows(size));
}

export function vary(variable: i32): void {
  const end = dissenters(variable + 1);
  for (let at = dissenters(variable); at < end; at += 4) store<u8>(affected + load<i32>(at), 1);
}

export function narrow(): i32 {
  const from = top;
  let unaffected = from.count;
  for (let row = 0; row < from.count; row++) unaffected -= load<u8>(affected + from.member(row));
  const count = unaffected & ~3;
  if (count > 0) {
    top = from.nextChild();
    top.count = from.count - count;
    for (let row = 0, front = 0, back = count; row < from.count; row++) {
      const member = from.member(row);
      const goes = i32(front < count) & ~load<u8>(affected + member);
      place(select<i32>(front, back, goes), row, member);
      front += goes;
      back += 1 - goes;
    }
    for (let row = 0; row < top.count; row++) top.setMember(row, observationIn(count + row));
    eliminate(from, top, count);
    keepCorrection(top, count >> 2);
  }
  memory.fill(affected, 0, size);
  return top.count;
}

export function widen(): void {
  top = top.parent as Remainder;
}

export function eliminateAll(): void {
  const count = top.count;
  for (let row = 0; row < count; row++) place(row, row, top.member(row));
  eliminate(top, top.nextChild(), count);
  const corner = top.correction + (top.stride + 8) * count;
  let yy = -load<f64>(corner);
  let y1 = -load<f64>(corner, 8);
  let ones = -load<f64>(corner + top.stride, 8);
  const valueRow = matrix + rowStart(count);
  const oneRow = matrix + rowStart(count + 1);
  for (let at = 0; at < COLUMN * count; at += COLUMN) {
    const y = load<f64>(valueRow + at);
    const one = load<f64>(oneRow + at);
    yy += y * y;
    y1 += y * one;
    ones += one * one;
  }
  valuesByValues = yy;
  valuesByOnes = y1;
  onesByOnes = ones;
}

export function quadraticForm(mean: f64): f64 {
  return valuesByValues - 2 * mean * valuesByOnes + mean * mean * onesByOnes;
}

export function determinantFraction(): f64 {
  return (top.child as Remainder).fraction;
}

export function determinantExponent(): i32 {
  return (top.child as Remainder).exponent;
}

/** If `count` ends inside a tile, the columns after it become meaningless. No earlier one reads them. */
function eliminate(from: Remainder, to: Remainder, count: i32): void {
  const pivots = (count + 3) >> 2;
  assemble(from, pivots);
  factorise(matrix, paddedRows(from.count) >> 2, pivots);
  // Without its scale a pivot lies between 10⁻⁶ and 10¹⁰, so a product of 16 cannot overflow.
  for (let first = 0; first < count; first += 16) {
    let reciprocal: f64 = 1;
    for (let row = first; row < min(first + 16, count); row++) {
      reciprocal *= load<f64>(matrix + rowStart(row) + COLUMN * row) * scaleOf(observationIn(row));
    }
    to.multiply(1 / (reciprocal * reciprocal));
  }
}
