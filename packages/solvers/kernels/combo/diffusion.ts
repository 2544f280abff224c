import { dim, pointAt, size } from './observations';
import { bitsOf } from './points';
import { add, both, mul } from './vectors';

/** A chunk has at most 9 variables, so its table has at most 512 vectors. */
const TABLE: i32 = 16 << 9;
/** One pass over the observations multiplies three chunks. */
const VARIABLES_A_PASS: i32 = 27;

/**
 * Two ARD diffusion kernels of the hypercube, one in each lane. Each is the product of the factors
 * tanh βᵢ over the variables in which two points differ. The variables are cut into chunks, and
 * each chunk has a table of its products.
 */
export class Diffusion {
  chunks: i32 = 3 * ((dim + VARIABLES_A_PASS - 1) / VARIABLES_A_PASS);
  /** The first variable of each chunk, and then the dimension. */
  firsts: usize = heap.alloc(4 * this.chunks + 4);
  factors: usize = heap.alloc(16 * dim);
  /** Aligned to their size, so that one XOR with a key gives an entry's address. */
  tables: usize = (heap.alloc(TABLE * (this.chunks + 1)) + TABLE) & -TABLE;
  /** For each pass and observation, 16 bytes: the bits of its three chunks, as offsets. */
  keys: usize = heap.alloc(16 * (this.chunks / 3) * size);

  constructor() {
    for (let chunk = 0; chunk <= this.chunks; chunk++) {
      store<i32>(this.firsts + 4 * chunk, (dim * chunk) / this.chunks);
    }
    for (let chunk = 0; chunk < this.chunks; chunk++) {
      const first = this.keys + 16 * size * (chunk / 3) + 4 * (chunk % 3);
      for (let i = 0; i < size; i++) store<i32>(first + 16 * i, this.keyOf(pointAt(i), chunk));
    }
  }

  factor(variable: i32): v128 {
    return v128.load(this.factors + 16 * variable);
  }

  /** Must follow a change of the factors. */
  tabulate(): void {
    for (let chunk = 0; chunk < this.chunks; chunk++) {
      const table = this.tables + TABLE * chunk;
      v128.store(table, both(1));
      for (let i = this.first(chunk), bytes = 16; i < this.first(chunk + 1); i++, bytes *= 2) {
        const factor = this.factor(i);
        for (let at = table; at < table + bytes; at += 16) {
          v128.store(at + bytes, mul(v128.load(at), factor));
        }
      }
    }
  }

  /** Writes the kernels between a point and the first `count` observations. */
  fillRow(point: usize, row: usize, count: i32): void {
    for (let chunk = 0; chunk < this.chunks; chunk += 3) this.pass(point, chunk, row, count);
  }

  /**
   * Writes two vectors to `sums`: the product of the point's row with `weights`, and the row's
   * largest entry. Where one pass is enough, the row is never stored; otherwise it is left in `row`.
   */
  summariseRow(point: usize, row: usize, weights: usize, sums: usize): void {
    let sum = both(0);
    let largest = both(0);
    if (this.chunks > 3) {
      this.fillRow(point, row, size);
      for (let at = 0; at < 16 * size; at += 16) {
        const entry = v128.load(row + at);
        sum = add(sum, mul(entry, v128.load(weights + at)));
        largest = f64x2.pmax(largest, entry);
      }
    } else {
      const a = this.ownEntry(point, 0);
      const b = this.ownEntry(point, 1);
      const c = this.ownEntry(point, 2);
      const end = weights + 16 * size;
      let key = this.keys;
      do {
        const entry = product(key, a, b, c);
        sum = add(sum, mul(entry, v128.load(weights)));
        largest = f64x2.pmax(largest, entry);
        key += 16;
        weights += 16;
      } while (weights < end);
    }
    v128.store(sums, sum);
    v128.store(sums, largest, 16);
  }

  private pass(point: usize, chunk: i32, row: usize, count: i32): void {
    const a = this.ownEntry(point, chunk);
    const b = this.ownEntry(point, chunk + 1);
    const c = this.ownEntry(point, chunk + 2);
    const end = row + 16 * count;
    for (let key = this.keys + 16 * size * (chunk / 3); row < end; key += 16, row += 16) {
      const entry = product(key, a, b, c);
      v128.store(row, chunk === 0 ? entry : mul(v128.load(row), entry));
    }
  }

  private first(chunk: i32): i32 {
    return load<i32>(this.firsts + 4 * chunk);
  }

  @inline
  private keyOf(point: usize, chunk: i32): i32 {
    return 16 * bitsOf(point, this.first(chunk), this.first(chunk + 1) - this.first(chunk));
  }

  @inline
  private ownEntry(point: usize, chunk: i32): usize {
    return this.tables + TABLE * chunk + this.keyOf(point, chunk);
  }
}

function product(key: usize, a: usize, b: usize, c: usize): v128 {
  const first = mul(v128.load(a ^ load<usize>(key)), v128.load(b ^ load<usize>(key, 4)));
  return mul(first, v128.load(c ^ load<usize>(key, 8)));
}
