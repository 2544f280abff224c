// Blocks that one level's queue has outgrown, for another level's. This file is AssemblyScript.

import { allocate } from '../parts/state';

/** By the logarithm of their size, the first of a list of blocks. Each begins with the next. */
const LISTS: usize = memory.data(4 * 32, 4);

export function forgetSpareBlocks(): void {
  memory.fill(LISTS, 0, 4 * 32);
}

/** Like `allocate`. Two sizes are equal, or at least a factor of 2 apart. */
export function takeBlock(bytes: usize): usize {
  const list = LISTS + clz(bytes) * 4;
  const block = load<usize>(list);
  if (!block) return allocate(bytes);
  store<usize>(list, load<usize>(block));
  return block;
}

export function spareBlock(block: usize, bytes: usize): void {
  const list = LISTS + clz(bytes) * 4;
  store<usize>(block, load<usize>(list));
  store<usize>(list, block);
}
