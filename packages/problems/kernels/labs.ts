// The energy E = Σₖ Cₖ² of a sequence, where Cₖ = Σᵢ sᵢ sᵢ₊ₖ. This file is AssemblyScript.

import { correlation, evaluate, INPUT, LONGEST, sumOfLanes } from './labs/whole-sequence';

export { evaluate };

/** Up to here a correlation fits 16 bits and the energy 32, unsigned: eight lags a vector. */
const LONGEST_NARROW: i32 = 2048;
const PADDING: i32 = 64;

/** C₁, C₂, … of the current sequence, then zeros; i16 while it is narrow, else i32. */
const CORRELATIONS: usize = memory.data(4 * LONGEST + PADDING, 16);
/** Twice the current spins as i16, in order and reversed. Zeros follow, for lags that overshoot. */
const FORWARD: usize = memory.data(4 * LONGEST + PADDING, 16);
const BACKWARD: usize = memory.data(4 * LONGEST + PADDING, 16);
/** The variables that `peekMany` flips, and the correlations that it finds. */
const FLIPS: usize = memory.data(4 * LONGEST, 16);
const TRIED: usize = memory.data(4 * LONGEST + PADDING, 16);

/** The points of `evaluateBatch`, word by word with no gaps, and their energies. */
const MOST_POINTS: i32 = 32;
const POINTS: usize = memory.data(MOST_POINTS * (LONGEST / 8) + 16, 16);
const ENERGIES: usize = memory.data(8 * MOST_POINTS, 16);

export function pointsAddress(): usize {
  return POINTS;
}

export function energiesAddress(): usize {
  return ENERGIES;
}

export function evaluateBatch(dim: i32, count: i32): void {
  const bytes = 4 * ((dim + 31) >> 5);
  for (let i = 0; i < count; i++) {
    for (let at = 0; at < bytes; at += 16) v128.store(at, v128.load(bytes * i + at, POINTS), INPUT);
    f64.store(8 * i, evaluate(dim), ENERGIES);
  }
}

export function inputAddress(): usize {
  return INPUT;
}

export function flipsAddress(): usize {
  return FLIPS;
}

/** Makes the input the current sequence, and returns its energy. */
export function load(dim: i32): f64 {
  memory.fill(CORRELATIONS, 0, 4 * dim + PADDING);
  memory.fill(FORWARD, 0, 4 * dim + PADDING);
  memory.fill(BACKWARD, 0, 4 * dim + PADDING);
  for (let i = 0; i < dim; i++)
    setSpin(dim, i, 4 * ((i32.load8_u(i >>> 3, INPUT) >> (i & 7)) & 1) - 2);
  let energy: i64 = 0;
  for (let lag = 1; lag < dim; lag++) {
    const c = correlation(dim, lag);
    if (dim <= LONGEST_NARROW) i32.store16(2 * (lag - 1), c, CORRELATIONS);
    else i32.store(4 * (lag - 1), c, CORRELATIONS);
    energy += i64(c) * i64(c);
  }
  return f64(energy);
}

function setSpin(dim: i32, index: i32, doubled: i32): void {
  i32.store16(2 * index, doubled, FORWARD);
  i32.store16(2 * (dim - 1 - index), doubled, BACKWARD);
}

function eightLags(c: v128, spin: v128, after: v128, before: v128): v128 {
  return i16x8.sub(c, i16x8.mul(spin, i16x8.add(after, before)));
}

/**
 * Flipping sᵢ takes 2 sᵢ (sᵢ₊ₖ + sᵢ₋ₖ) from Cₖ. This does so for the correlations at `from`, stores
 * them at `to` unless that is 0, and returns their energy.
 */
function narrowFlip(dim: i32, index: i32, from: usize, to: usize): i64 {
  const spin = i16x8.shr_s(v128.load16_splat(2 * index, FORWARD), 1);
  const isStored = to !== 0;
  const end = from + 2 * (dim - 1);
  let after = FORWARD + 2 * (index + 1);
  let before = BACKWARD + 2 * (dim - index);
  let sums = i32x4.splat(0);
  // V8 checks its stack at each turn of a loop, so a turn does three vectors.
  do {
    const a = eightLags(v128.load(from), spin, v128.load(after), v128.load(before));
    const b = eightLags(v128.load(from, 16), spin, v128.load(after, 16), v128.load(before, 16));
    const c = eightLags(v128.load(from, 32), spin, v128.load(after, 32), v128.load(before, 32));
    if (isStored) {
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
    }
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(a, a));
    sums = i32x4.add(sums, i32x4.add(i32x4.dot_i16x8_s(b, b), i32x4.dot_i16x8_s(c, c)));
    from += 48;
    to += 48;
    after += 48;
    before += 48;
  } while (from < end);
  return u32(inline.always(sumOfLanes(sums)));
}

/** The same, with 32 bits a correlation and 64 for the energy. */
function wideFlip(dim: i32, index: i32, from: usize, to: usize): i64 {
  const spin = i32x4.splat(i32.load16_s(2 * index, FORWARD) >> 1);
  let sums = i64x2.splat(0);
  for (let lag = 1; lag < dim; lag += 4) {
    const after = v128.load16x4_s(2 * (index + lag), FORWARD);
    const before = v128.load16x4_s(2 * (dim - 1 - index + lag), BACKWARD);
    const change = i32x4.mul(spin, i32x4.add(after, before));
    const c = i32x4.sub(v128.load(from + 4 * (lag - 1)), change);
    if (to) v128.store(to + 4 * (lag - 1), c);
    sums = i64x2.add(sums, i64x2.extmul_low_i32x4_s(c, c));
    sums = i64x2.add(sums, i64x2.extmul_high_i32x4_s(c, c));
  }
  return i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
}

function anyFlip(dim: i32, index: i32, from: usize, to: usize): i64 {
  if (dim > LONGEST_NARROW) return wideFlip(dim, index, from, to);
  return inline.always(narrowFlip(dim, index, from, to));
}

export function peek(dim: i32, index: i32): f64 {
  return f64(inline.always(anyFlip(dim, index, CORRELATIONS, 0)));
}

export function flip(dim: i32, index: i32): f64 {
  const energy = inline.always(anyFlip(dim, index, CORRELATIONS, CORRELATIONS));
  setSpin(dim, index, -i32.load16_s(2 * index, FORWARD));
  return f64(energy);
}

/** The energy with `count` flips at once. The current sequence stays as it is. */
export function peekMany(dim: i32, count: i32): f64 {
  let energy: i64 = 0;
  for (let i = 0, from = CORRELATIONS; i < count; i++, from = TRIED) {
    const index = i32.load(4 * i, FLIPS);
    energy = inline.always(anyFlip(dim, index, from, TRIED));
  }
  // The product of two flipped spins has not changed, but each flip has taken it away twice.
  for (let i = 1; i < count; i++) {
    const a = i32.load(4 * i, FLIPS);
    for (let j = 0; j < i; j++) {
      const b = i32.load(4 * j, FLIPS);
      const change = i32.load16_s(2 * a, FORWARD) * i32.load16_s(2 * b, FORWARD);
      const at = abs(a - b) - 1;
      const c = dim > LONGEST_NARROW ? i32.load(4 * at, TRIED) : i32.load16_s(2 * at, TRIED);
      if (dim > LONGEST_NARROW) i32.store(4 * at, c + change, TRIED);
      else i32.store16(2 * at, c + change, TRIED);
      energy += change * (2 * c + change);
    }
  }
  // A narrow sum may have passed 2³² on the way.
  return f64(dim > LONGEST_NARROW ? energy : energy & 0xffffffff);
}
