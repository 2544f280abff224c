// The correlations of a packed sequence, by counting unequal pairs. This file is AssemblyScript.

export const LONGEST: i32 = 65536;
/** A packed point. Whatever lies past its last bit is masked away. */
export const INPUT: usize = memory.data(LONGEST / 8 + 16, 16);
/** A byte for each overlap of 1 to 64 bits, with the number of its unequal pairs. */
const UNEQUAL: usize = memory.data(64 + 16, 16);
/** 1 to 8, then eight times 8. V8 loads a vector faster than it builds a constant. */
const OVERLAPS: usize = memory.data<i16>([1, 2, 3, 4, 5, 6, 7, 8, 8, 8, 8, 8, 8, 8, 8, 8], 16);
/** 2¹⁵ down to 1. A product with these shifts each lane by its own count. */
const SHIFTS: usize = memory.data<u16>(
  [32768, 16384, 8192, 4096, 2048, 1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1],
  16,
);
const BYTE_ONES: usize = memory.data<u32>([0x01010101, 0x01010101, 0x01010101, 0x01010101], 16);

/** The 64 bits of the input from `first` on. */
function wordAt(first: i32): u64 {
  const at = (first >>> 6) << 3;
  const shift = u64(first & 63);
  return (
    (u64(i64.load(at, INPUT)) >> shift) | ((u64(i64.load(at, INPUT + 8)) << 1) << (63 - shift))
  );
}

export function correlation(dim: i32, lag: i32): i32 {
  const overlap = dim - lag;
  let unequal: u64 = 0;
  let first = 0;
  for (; first + 64 < overlap; first += 64) {
    unequal += popcnt(u64(i64.load(first >>> 3, INPUT)) ^ wordAt(first + lag));
  }
  const rest = u64(i64.load(first >>> 3, INPUT)) ^ wordAt(first + lag);
  unequal += popcnt(rest << u64(first + 64 - overlap));
  return overlap - 2 * i32(unequal);
}

/** The energy of the input. */
export function evaluate(dim: i32): f64 {
  let energy: i64 = 0;
  let lag = 1;
  for (; dim - lag > 128; lag++) {
    const c = i64(correlation(dim, lag));
    energy += c * c;
  }
  // From here on the overlap fits two registers, then one; the shifted copy moves a bit a lag.
  const head = u64(i64.load(0, INPUT));
  let tail = wordAt(lag);
  let overlap = i64(dim - lag);
  if (overlap > 64) {
    const highHead = u64(i64.load(8, INPUT));
    for (let highTail = wordAt(lag + 64); overlap > 64; overlap--) {
      const c = overlap - 2 * i64(popcnt(head ^ tail) + popcnt((highHead ^ highTail) << -overlap));
      energy += c * c;
      tail = (tail >> 1) | (highTail << 63);
      highTail >>= 1;
    }
  }
  return f64(energy + shortOverlapsEnergy(head, tail << -overlap, i32(overlap)));
}

/** Σ Cₖ² over the overlaps of `longest` bits and fewer. `tail` ends at its top bit. */
function shortOverlapsEnergy(head: u64, tail: u64, longest: i32): i32 {
  // Written out, so that every shift and address is a constant.
  inline.always(countSixteenShortest(head, tail));
  if (longest > 16) inline.always(countNextSixteen(head, tail));
  if (longest > 32) inline.always(countEight(head, tail, 32));
  if (longest > 40) inline.always(countEight(head, tail, 40));
  if (longest > 48) inline.always(countEight(head, tail, 48));
  if (longest > 56) inline.always(countEight(head, tail, 56));
  v128.store(longest, i8x16.splat(0), UNEQUAL);

  // With u unequal pairs among n, C² = n² + 4u(u − n), and the squares have a closed sum.
  const eight = v128.load(OVERLAPS, 16);
  let n = v128.load(OVERLAPS);
  let sums = i32x4.splat(0);
  for (let at = 0; at < longest; at += 16) {
    const u = v128.load8x8_u(at, UNEQUAL);
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(u, i16x8.sub(u, n)));
    n = i16x8.add(n, eight);
    const next = v128.load8x8_u(at, UNEQUAL + 8);
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(next, i16x8.sub(next, n)));
    n = i16x8.add(n, eight);
  }
  const squares = u32(longest * (longest + 1) * (2 * longest + 1)) / 6;
  return squares + 4 * inline.always(sumOfLanes(sums));
}

/** Each overlap has a lane of 16 bits. */
function countSixteenShortest(head: u64, tail: u64): void {
  const heads = i16x8.splat(i16(head));
  const tails = i16x8.splat(i16(tail >> 48));
  const low = inline.always(countNarrow(heads, tails, v128.load(SHIFTS)));
  const high = inline.always(countNarrow(heads, tails, v128.load(SHIFTS, 16)));
  v128.store(UNEQUAL, i8x16.narrow_i16x8_u(low, high));
}

function countNarrow(heads: v128, tails: v128, shifts: v128): v128 {
  const unequal = v128.xor(i16x8.mul(heads, shifts), v128.and(tails, i16x8.neg(shifts)));
  return i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(unequal));
}

/** The same in lanes of 32 bits. */
function countNextSixteen(head: u64, tail: u64): void {
  const heads = i32x4.splat(i32(head));
  const tails = i32x4.splat(i32(tail >> 32));
  const a = inline.always(countWide(heads, tails, v128.load16x4_u(SHIFTS)));
  const b = inline.always(countWide(heads, tails, v128.load16x4_u(SHIFTS, 8)));
  const c = inline.always(countWide(heads, tails, v128.load16x4_u(SHIFTS, 16)));
  const d = inline.always(countWide(heads, tails, v128.load16x4_u(SHIFTS, 24)));
  v128.store(
    UNEQUAL,
    i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_u(a, b), i16x8.narrow_i32x4_u(c, d)),
    16,
  );
}

function countWide(heads: v128, tails: v128, shifts: v128): v128 {
  const unequal = v128.xor(i32x4.mul(heads, shifts), v128.and(tails, i32x4.neg(shifts)));
  return i32x4.shr_u(i32x4.mul(i8x16.popcnt(unequal), v128.load(BYTE_ONES)), 24);
}

/** In wider lanes, vectors are no faster than this. */
function countEight(head: u64, tail: u64, shorter: i32): void {
  inline.always(countUnequal(head, tail, shorter + 1));
  inline.always(countUnequal(head, tail, shorter + 2));
  inline.always(countUnequal(head, tail, shorter + 3));
  inline.always(countUnequal(head, tail, shorter + 4));
  inline.always(countUnequal(head, tail, shorter + 5));
  inline.always(countUnequal(head, tail, shorter + 6));
  inline.always(countUnequal(head, tail, shorter + 7));
  inline.always(countUnequal(head, tail, shorter + 8));
}

function countUnequal(head: u64, tail: u64, overlap: i32): void {
  const rest = u64(64 - overlap);
  i64.store8(overlap - 1, popcnt(((head << rest) ^ tail) >> rest), UNEQUAL);
}

export function sumOfLanes(lanes: v128): i32 {
  const pairs = i32x4.add(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}
