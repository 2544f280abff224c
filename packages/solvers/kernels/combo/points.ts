// A point is packed in words of 32 bits. It comes in and goes out through `STAGED`.

export const STAGED: usize = memory.data(64, 16);

export function setWord(word: i32, bits: i32): void {
  store<i32>(STAGED + 4 * word, bits);
}

export function stagedWord(word: i32): i32 {
  return load<i32>(STAGED + 4 * word);
}

/** Up to 25 bits of a point, from `first` on. */
export function bitsOf(point: usize, first: i32, count: i32): i32 {
  return (load<i32>(point + (first >> 3)) >> (first & 7)) & ((1 << count) - 1);
}

export function flip(point: usize, variable: i32): void {
  const word = point + 4 * (variable >> 5);
  store<i32>(word, load<i32>(word) ^ (1 << variable));
}

export function copyPoint(from: usize, to: usize, width: i32): void {
  for (let at = 0; at < 4 * width; at += 4) store<i32>(to + at, load<i32>(from + at));
}
