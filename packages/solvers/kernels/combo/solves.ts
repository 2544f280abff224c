// Triangular solves for two factors at once, one in each lane. The layout is that of `cholesky.ts`
// with a vector for each entry. A row that is all zeros gives a zero.

import { panelStart, rowStart } from './cholesky';
import { add, both, less, mul } from './vectors';

export function factorBytes(rows: i32): i32 {
  return 2 * panelStart(rows >> 2);
}

export function entryOf(factor: usize, row: i32, column: i32): usize {
  return factor + 2 * rowStart(row) + 64 * column;
}

/**
 * Writes L⁻¹v to x, from row `from` up to `to`, as if v were zero before. Both are multiples of
 * four, and x may be v. Returns the squared length.
 */
export function solveLower(factor: usize, v: usize, x: usize, from: i32, to: i32): v128 {
  let square = both(0);
  const first = x + 16 * from;
  for (let row = from; row < to; row += 4) {
    const given = v + 16 * row;
    const next = x + 16 * row;
    let at = factor + factorBytes(row) + 64 * from;
    let x0 = v128.load(given);
    let x1 = v128.load(given, 16);
    let x2 = v128.load(given, 32);
    let x3 = v128.load(given, 48);
    for (let solved = first; solved < next; solved += 16, at += 64) {
      const known = v128.load(solved);
      x0 = less(x0, known, v128.load(at));
      x1 = less(x1, known, v128.load(at, 16));
      x2 = less(x2, known, v128.load(at, 32));
      x3 = less(x3, known, v128.load(at, 48));
    }
    x0 = mul(x0, v128.load(at));
    x1 = mul(less(x1, x0, v128.load(at, 16)), v128.load(at, 80));
    x2 = less(less(x2, x0, v128.load(at, 32)), x1, v128.load(at, 96));
    x2 = mul(x2, v128.load(at, 160));
    x3 = less(less(x3, x0, v128.load(at, 48)), x1, v128.load(at, 112));
    x3 = mul(less(x3, x2, v128.load(at, 176)), v128.load(at, 240));
    v128.store(next, x0);
    v128.store(next, x1, 16);
    v128.store(next, x2, 32);
    v128.store(next, x3, 48);
    square = add(square, add(add(mul(x0, x0), mul(x1, x1)), add(mul(x2, x2), mul(x3, x3))));
  }
  return square;
}

/** Replaces x by L⁻ᵀx, from row `to` back to `from`. */
export function solveUpper(factor: usize, x: usize, from: i32, to: i32): void {
  const first = x + 16 * from;
  for (let row = to - 4; row >= from; row -= 4) {
    const next = x + 16 * row;
    let at = factor + factorBytes(row) + 64 * row;
    const x3 = mul(v128.load(next, 48), v128.load(at, 240));
    const x2 = mul(less(v128.load(next, 32), x3, v128.load(at, 176)), v128.load(at, 160));
    let x1 = less(less(v128.load(next, 16), x3, v128.load(at, 112)), x2, v128.load(at, 96));
    x1 = mul(x1, v128.load(at, 80));
    let x0 = less(less(v128.load(next), x3, v128.load(at, 48)), x2, v128.load(at, 32));
    x0 = mul(less(x0, x1, v128.load(at, 16)), v128.load(at));
    v128.store(next, x0);
    v128.store(next, x1, 16);
    v128.store(next, x2, 32);
    v128.store(next, x3, 48);
    for (let open = next; open > first; ) {
      open -= 16;
      at -= 64;
      const rest = less(less(v128.load(open), x3, v128.load(at, 48)), x2, v128.load(at, 32));
      v128.store(open, less(less(rest, x1, v128.load(at, 16)), x0, v128.load(at)));
    }
  }
}
