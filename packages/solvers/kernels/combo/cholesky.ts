// A blocked Cholesky factorisation. The lower triangle is stored in _panels_ of four rows. A panel
// holds one column after another, up to the end of its 4 × 4 tile on the diagonal. A factor keeps
// the reciprocal of each diagonal entry, since solving only ever divides by it.

import { less, mul } from './vectors';

export const COLUMN: i32 = 32;
export const TILE: i32 = 4 * COLUMN;

/** Where a panel starts, in bytes. */
export function panelStart(panel: i32): i32 {
  return 64 * panel * (panel + 1);
}

/** Where the entry of a row in column 0 is, in bytes. */
export function rowStart(row: i32): i32 {
  return panelStart(row >> 2) + 8 * (row & 3);
}

/** Replaces the first `pivots` columns of tiles by the factor's, and the rest by the Schur complement. */
export function factorise(matrix: usize, panels: i32, pivots: i32): void {
  for (let column = 0; column < pivots; column++) {
    // The processor works on the tiles below while it waits for the diagonal's square roots.
    subtractProducts(matrix, column, column, column + 1, column);
    factoriseTile(matrix + panelStart(column) + TILE * column);
    subtractProducts(matrix, column, column + 1, panels, column);
    solveBelow(matrix, column, panels);
  }
  for (let column = pivots; column < panels; column++) {
    subtractProducts(matrix, column, column, panels, pivots);
  }
}

/** Takes from a column's tiles what the first `depth` columns of tiles explain. A tile stays in registers. */
function subtractProducts(matrix: usize, column: i32, from: i32, to: i32, depth: i32): void {
  if (depth === 0) return;
  const across = matrix + panelStart(column);
  const end = across + TILE * depth;
  for (let panel = from; panel < to; panel++) {
    let down = matrix + panelStart(panel);
    const tile = down + TILE * column;
    let upper0 = v128.load(tile);
    let lower0 = v128.load(tile, 16);
    let upper1 = v128.load(tile, 32);
    let lower1 = v128.load(tile, 48);
    let upper2 = v128.load(tile, 64);
    let lower2 = v128.load(tile, 80);
    let upper3 = v128.load(tile, 96);
    let lower3 = v128.load(tile, 112);
    let at = across;
    do {
      const upper = v128.load(down);
      const lower = v128.load(down, 16);
      let entry = v128.load64_splat(at);
      upper0 = less(upper0, upper, entry);
      lower0 = less(lower0, lower, entry);
      entry = v128.load64_splat(at, 8);
      upper1 = less(upper1, upper, entry);
      lower1 = less(lower1, lower, entry);
      entry = v128.load64_splat(at, 16);
      upper2 = less(upper2, upper, entry);
      lower2 = less(lower2, lower, entry);
      entry = v128.load64_splat(at, 24);
      upper3 = less(upper3, upper, entry);
      lower3 = less(lower3, lower, entry);
      down += COLUMN;
      at += COLUMN;
    } while (at < end);
    v128.store(tile, upper0);
    v128.store(tile, lower0, 16);
    v128.store(tile, upper1, 32);
    v128.store(tile, lower1, 48);
    v128.store(tile, upper2, 64);
    v128.store(tile, lower2, 80);
    v128.store(tile, upper3, 96);
    v128.store(tile, lower3, 112);
  }
}

/** Eliminates by division, so that no pivot waits for the square root of the one before. */
function factoriseTile(tile: usize): void {
  const a10 = load<f64>(tile, 8);
  const a20 = load<f64>(tile, 16);
  const a30 = load<f64>(tile, 24);
  const inverse0 = 1 / load<f64>(tile);
  const m10 = a10 * inverse0;
  const m20 = a20 * inverse0;
  const a21 = load<f64>(tile, 48) - a20 * m10;
  const a31 = load<f64>(tile, 56) - a30 * m10;
  const inverse1 = 1 / (load<f64>(tile, 40) - a10 * m10);
  const m21 = a21 * inverse1;
  const a32 = load<f64>(tile, 88) - a30 * m20 - a31 * m21;
  const inverse2 = 1 / (load<f64>(tile, 80) - a20 * m20 - a21 * m21);
  const last = load<f64>(tile, 120) - a30 * (a30 * inverse0) - a31 * (a31 * inverse1);
  const root0 = sqrt(inverse0);
  const root1 = sqrt(inverse1);
  const root2 = sqrt(inverse2);
  store<f64>(tile, root0);
  store<f64>(tile, a10 * root0, 8);
  store<f64>(tile, a20 * root0, 16);
  store<f64>(tile, a30 * root0, 24);
  store<f64>(tile, root1, 40);
  store<f64>(tile, a21 * root1, 48);
  store<f64>(tile, a31 * root1, 56);
  store<f64>(tile, root2, 80);
  store<f64>(tile, a32 * root2, 88);
  store<f64>(tile, sqrt(1 / (last - a32 * (a32 * inverse2))), 120);
}

/** Divides the tiles below a diagonal tile by its transposed factor, two rows at a time. */
function solveBelow(matrix: usize, column: i32, panels: i32): void {
  const factor = matrix + panelStart(column) + TILE * column;
  const l00 = v128.load64_splat(factor);
  const l10 = v128.load64_splat(factor, 8);
  const l20 = v128.load64_splat(factor, 16);
  const l30 = v128.load64_splat(factor, 24);
  const l11 = v128.load64_splat(factor, 40);
  const l21 = v128.load64_splat(factor, 48);
  const l31 = v128.load64_splat(factor, 56);
  const l22 = v128.load64_splat(factor, 80);
  const l32 = v128.load64_splat(factor, 88);
  const l33 = v128.load64_splat(factor, 120);
  for (let half = 2 * column + 2; half < 2 * panels; half++) {
    const at = matrix + rowStart(2 * half) + TILE * column;
    const x0 = mul(v128.load(at), l00);
    const x1 = mul(less(v128.load(at, 32), x0, l10), l11);
    const x2 = mul(less(less(v128.load(at, 64), x0, l20), x1, l21), l22);
    const x3 = mul(less(less(less(v128.load(at, 96), x0, l30), x1, l31), x2, l32), l33);
    v128.store(at, x0);
    v128.store(at, x1, 32);
    v128.store(at, x2, 64);
    v128.store(at, x3, 96);
  }
}
