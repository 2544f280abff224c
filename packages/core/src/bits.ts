import { InputError, quote } from './errors.ts';

/** A packed point: variable i is bit i mod 32 of word i / 32. Bits past the dimension are 0. */
export type Bits = Int32Array;

/** Points that lie in a row: the first begins at word `at`, and each `stride` words after the last. */
export interface Batch {
  words: Int32Array;
  at: number;
  stride: number;
  count: number;
}

export function wordCount(dim: number): number {
  return (dim + 31) >>> 5;
}

export function createBits(dim: number): Bits {
  return new Int32Array(wordCount(dim));
}

/** The bits of the last word that belong to the point. */
export function lastWordMask(dim: number): number {
  return (-1 >>> (-dim & 31)) | 0;
}

export function getBit(bits: Bits, index: number): number {
  return (bits[index >>> 5] >>> index) & 1;
}

export function flipBit(bits: Bits, index: number): void {
  bits[index >>> 5] ^= 1 << index;
}

const FEW_WORDS = 32;

/** For the few words of a usual point, a loop is several times faster than `TypedArray.set`. */
export function copyBits(source: Bits, target: Bits): void {
  if (source.length > FEW_WORDS) target.set(source);
  else for (let word = 0; word < source.length; word++) target[word] = source[word];
}

export function popcount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The index of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** Calls `visit` for each variable in which two points differ, by rising index. It may flip that one. */
export function forEachDifference(a: Bits, b: Bits, visit: (index: number) => void): void {
  for (let word = 0; word < a.length; word++) {
    for (let rest = a[word] ^ b[word]; rest !== 0; rest &= rest - 1)
      visit(32 * word + lowestBit(rest));
  }
}

export function packBits(x: ArrayLike<number>): Bits {
  const bits = createBits(x.length);
  for (let index = 0; index < x.length; index++) if (x[index]) flipBit(bits, index);
  return bits;
}

/** Writes one byte a variable into `target`, whose length is the dimension. */
export function unpackBits(bits: Bits, target: Uint8Array): Uint8Array {
  for (let index = 0; index < target.length; index++) target[index] = getBit(bits, index);
  return target;
}

/** Bit strings list x₁ first. */
export function formatBits(bits: Bits, dim: number): string {
  return unpackBits(bits, new Uint8Array(dim)).join('');
}

export function parseBits(text: string, dim: number): Bits {
  const stray = text.search(/[^01]/);
  if (stray >= 0) {
    throw new InputError(
      `${quote(text)} has ${quote(text[stray])} at position ${stray + 1}. Write only 0 and 1.`,
    );
  }
  if (text.length !== dim) {
    throw new InputError(
      `${quote(text)} has ${text.length} bits, but the dimension is ${dim}. Give ${dim} bits.`,
    );
  }
  return packBits(Array.from(text, Number));
}

/** A point as users' code sees it. A typed array would cut the results of its `map` to bytes. */
export function listBits(point: Bits, dim: number): number[] {
  const list = new Array<number>(dim);
  for (let i = 0; i < dim; i++) list[i] = getBit(point, i);
  return list;
}

/** A point from users' code: a text, or a list of 0 and 1 or of booleans. */
export function readBits(value: unknown, dim: number): Bits {
  if (typeof value === 'string') return parseBits(value, dim);
  const list =
    Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as unknown[]) : [];
  if (list.length === dim && list.every((bit) => [0, 1, false, true].includes(bit as number))) {
    return parseBits(list.map(Number).join(''), dim);
  }
  throw new InputError(
    `${quote(String(value))} is no point. Give a list of ${dim} zeros and ones.`,
  );
}

/** The 32 variables from `first` on, which is inside the point. Those past its end read as 0. */
export function wordAt(point: Bits, first: number): number {
  const word = first >>> 5;
  const next = word + 1 < point.length ? point[word + 1] : 0;
  // Two shifts, because a shift by 32 would be one by 0.
  return (point[word] >>> first) | ((next << 1) << (31 - (first & 31)));
}
