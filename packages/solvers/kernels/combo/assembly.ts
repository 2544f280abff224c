// Writes a remainder's matrix in panels, with its rows in a given order, and reads results back.

import { COLUMN, panelStart, rowStart, TILE } from './cholesky';
import { covariance, paddedRows, stride } from './covariance';
import { size } from './observations';
import { Remainder } from './remainder';
import { add, gather } from './vectors';

export let matrix: usize = 0;
/** For each row of the matrix, two indices: its row in the remainder, and in the covariance. */
let sources: usize = 0;

export function startAssembly(): void {
  matrix = heap.alloc(panelStart(paddedRows(size) >> 2));
  sources = heap.alloc(8 * paddedRows(size));
}

export function place(row: i32, origin: i32, observation: i32): void {
  store<i32>(sources + 8 * row, origin);
  store<i32>(sources + 8 * row, observation, 4);
}

export function observationIn(row: i32): i32 {
  return load<i32>(sources + 8 * row, 4);
}

/** Every member must be placed. Columns past the first `pivots` tiles get only the correction. */
export function assemble(from: Remainder, pivots: i32): void {
  const rows = paddedRows(from.count);
  for (let row = from.count; row < rows; row++) place(row, row, size + row - from.count);
  for (let row = 0; row < rows; row += 4) {
    const panel = matrix + panelStart(row >> 2);
    const split = min(row + 4, 4 * pivots);
    gatherCorrection(from, sources + 8 * row, panel, row + 4);
    addCovariance(sources + 8 * row, panel, split);
  }
}

function gatherCorrection(from: Remainder, own: usize, at: usize, columns: i32): void {
  const row0 = from.correction + from.stride * load<i32>(own);
  const row1 = from.correction + from.stride * load<i32>(own, 8);
  const row2 = from.correction + from.stride * load<i32>(own, 16);
  const row3 = from.correction + from.stride * load<i32>(own, 24);
  const end = at + COLUMN * columns;
  for (let source = sources; at < end; source += 8, at += COLUMN) {
    const column = 8 * load<i32>(source);
    v128.store(at, gather(row0 + column, row1 + column));
    v128.store(at, gather(row2 + column, row3 + column), 16);
  }
}

function addCovariance(own: usize, at: usize, columns: i32): void {
  const row0 = covariance + stride * load<i32>(own, 4);
  const row1 = covariance + stride * load<i32>(own, 12);
  const row2 = covariance + stride * load<i32>(own, 20);
  const row3 = covariance + stride * load<i32>(own, 28);
  const end = at + COLUMN * columns;
  for (let source = sources; at < end; source += 8, at += COLUMN) {
    const column = 8 * load<i32>(source, 4);
    v128.store(at, add(v128.load(at), gather(row0 + column, row1 + column)));
    v128.store(at, add(v128.load(at, 16), gather(row2 + column, row3 + column)), 16);
  }
}

/** Copies what lies past the first `pivots` tiles into a remainder's correction, with its mirror image. */
export function keepCorrection(to: Remainder, pivots: i32): void {
  const rows = paddedRows(to.count);
  const step = 8 * rows;
  to.stride = step;
  for (let row = 0; row < rows; row += 2) {
    let at = matrix + rowStart(4 * pivots + row) + TILE * pivots;
    let across = to.correction + step * row;
    let down = to.correction + 8 * row;
    for (let column = 0; column <= row; column += 2) {
      const left = v128.load(at);
      const right = v128.load(at, COLUMN);
      v128.store(down, left);
      v128.store(down + step, right);
      v128.store(across, v128.shuffle<f64>(left, right, 0, 2));
      v128.store(across + step, v128.shuffle<f64>(left, right, 1, 3));
      at += 2 * COLUMN;
      across += 16;
      down += 2 * step;
    }
  }
}
