// The memory of a kernel whose caller is a `KernelState`. This file is AssemblyScript.
//
// All that outlasts a call lies in the used part of the memory, never in a global, so that the
// caller may move or save it. A function that finds no room returns 0 and can be called again.

/** `KernelState` reads these two: the bytes in use, and the size of the last block refused. */
const USED: usize = 0;
const WANTED: usize = 4;
/** `copyVectors` may write this far past the last block. */
const OVERSHOOT: usize = 16;

export function forgetAll(): void {
  store<usize>(USED, (__heap_base + 15) & ~15);
}

/** A block that is not cleared, or 0. Later blocks have higher addresses. `bytes` is a multiple of 4. */
export function allocate(bytes: usize): usize {
  const block = load<usize>(USED);
  if (bytes > (usize(memory.size()) << 16) - OVERSHOOT - block) {
    store<usize>(WANTED, bytes + OVERSHOOT);
    return 0;
  }
  store<usize>(USED, block + bytes);
  return block;
}

/** Copies at least `bytes`, in whole vectors. For a few words, `memory.copy` is far slower. */
export function copyVectors(to: usize, from: usize, bytes: usize): void {
  let at: usize = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    at += 16;
  } while (at < bytes);
}

/** An array at an address, with no length and no checks. */
@unmanaged
export class Row<T> {
  @inline
  @operator('[]')
  at(index: i32): T {
    return load<T>(changetype<usize>(this) + usize(index) * sizeof<T>());
  }

  @inline
  @operator('[]=')
  put(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + usize(index) * sizeof<T>(), value);
  }
}

export function rowAt<T>(address: usize): Row<T> {
  return changetype<Row<T>>(address);
}

/** Where something lies in the caller's `words`. */
export function wordIndex<T>(block: T): i32 {
  return i32(changetype<usize>(block) >> 2);
}

/** The same for its `floats`. Only the first block is sure to lie at a multiple of 8. */
export function floatIndex(row: Row<f64>): i32 {
  return i32(changetype<usize>(row) >> 3);
}
