// How a tree keeps its nodes. This file is AssemblyScript.
//
// An expansion is a block of two links, one for each child, and the right child's point. A node is
// the address of the expansion that made it, plus 1 if it is the right child. So an older node has
// a lower number.

import { Point } from '../parts/point';

export const NO_NODE: usize = 0;
export const LINK_BYTES: usize = 8;

export function expansionOf(node: usize): usize {
  return node & ~1;
}

export function isLeftChild(node: usize): i32 {
  return i32(~node & 1);
}

export function pointOf(expansion: usize): Point {
  return changetype<Point>(expansion + LINK_BYTES);
}

export function clearLinks(expansion: usize): void {
  store<u64>(expansion, 0);
}

/** The address of the node that follows this one in its line. */
export function linkOf(node: usize): usize {
  return node + (node & 1) * 3;
}
