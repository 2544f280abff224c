// The open nodes of a search tree, and the steps of a round on them. `tree/tree.ts` calls this and
// describes each step. This file is AssemblyScript.

import { allocate, copyVectors, floatIndex, forgetAll, Row, rowAt, wordIndex } from './parts/state';
import { clearLinks, expansionOf, isLeftChild, LINK_BYTES, pointOf } from './tree/node';
import { NodeQueue } from './tree/node-queue';
import { forgetSpareBlocks } from './tree/spare-blocks';
import { upperHull } from './tree/upper-hull';

@unmanaged
class Tree {
  dim: i32;
  expansionBytes: usize;
  order: Row<i32>;
  /** Only the levels from `shallowest` to before `reached` may have open nodes. */
  shallowest: i32;
  reached: i32;
  queues: usize;
  levelBest: Row<f64>;
  scratch: Row<i32>;
  /** This round's nodes, from shallow to deep: their levels, and the values of their children. */
  count: i32;
  chosen: Row<i32>;
  leftValues: Row<f64>;
  rightValues: Row<f64>;
  /** Their expansions lie in a row, from here on. */
  expansions: usize;
  opened: i32;
}

const TREE: usize = memory.data(offsetof<Tree>(), 8);

function theTree(): Tree {
  return changetype<Tree>(TREE);
}

function queueAt(level: i32): NodeQueue {
  return changetype<NodeQueue>(theTree().queues + offsetof<NodeQueue>() * level);
}

/** Returns where the caller must write the root, and then the order. */
export function start(dim: i32, words: i32, rootValue: f64): i32 {
  forgetAll();
  forgetSpareBlocks();
  const tree = theTree();
  const row = usize(8 * (dim + 1));
  const rows = allocate(5 * row + offsetof<NodeQueue>() * dim);
  const root = rows ? allocate(LINK_BYTES + 4 * words + 4 * dim) : 0;
  if (!root) return 0;
  tree.dim = dim;
  tree.expansionBytes = LINK_BYTES + 4 * words;
  tree.order = rowAt<i32>(root + tree.expansionBytes);
  tree.shallowest = 0;
  tree.reached = 1;
  tree.levelBest = rowAt<f64>(rows);
  tree.leftValues = rowAt<f64>(rows + row);
  tree.rightValues = rowAt<f64>(rows + 2 * row);
  tree.chosen = rowAt<i32>(rows + 3 * row);
  tree.scratch = rowAt<i32>(rows + 4 * row);
  tree.queues = rows + 5 * row;
  if (!queueAt(0).start()) return 0;

  // The root counts as a right child, for its expansion holds its own point.
  queueAt(0).add(root + 1, rootValue);
  tree.levelBest[0] = rootValue;
  for (let level = 1; level <= dim; level++) tree.levelBest[level] = -Infinity;
  return wordIndex(pointOf(root));
}

export function levelBestIndex(): i32 {
  return floatIndex(theTree().levelBest);
}

export function rightValuesIndex(): i32 {
  return floatIndex(theTree().rightValues);
}

export function chooseLevel(level: i32): void {
  theTree().chosen[0] = level;
  theTree().count = 1;
}

export function choosePotentiallyOptimal(): i32 {
  const tree = theTree();
  if (isEmpty()) return 0;
  tree.count = upperHull(tree.levelBest, tree.shallowest, tree.reached, tree.scratch, tree.chosen);
  return tree.count;
}

export function chooseHighestBound(k: f64): f64 {
  const tree = theTree();
  let highest = -Infinity;
  if (isEmpty()) return highest;
  // From the deepest level up, so that a tie goes to the deeper node.
  for (let level = tree.reached - 1; level >= tree.shallowest; level--) {
    const bound = tree.levelBest[level] + k * f64(tree.dim - level);
    if (bound > highest) {
      highest = bound;
      chooseLevel(level);
    }
  }
  return highest;
}

/** Between rounds, a level that is empty with all above it stays so. */
function isEmpty(): bool {
  const tree = theTree();
  while (tree.shallowest < tree.reached && tree.levelBest[tree.shallowest] === -Infinity)
    tree.shallowest++;
  return tree.shallowest === tree.reached;
}

/** Returns where the first right child's point is. */
export function takeChosen(): i32 {
  const tree = theTree();
  const count = tree.count;
  const bytes = tree.expansionBytes;
  const first = allocate(bytes * count);
  if (!first) return 0;

  // The nodes lie far apart. A short loop of its own lets their cache misses overlap.
  for (let i = 0, to = first; i < count; i++, to += bytes) {
    const from = expansionOf(queueAt(tree.chosen[i]).best);
    inline.always(copyVectors(to, from, bytes));
  }

  for (let i = 0, to = first; i < count; i++, to += bytes) {
    const level = tree.chosen[i];
    const queue = queueAt(level);
    // A left child's expansion holds its sibling's point.
    const isLeft = isLeftChild(queue.best);
    pointOf(to).flip(tree.order[level - isLeft], isLeft);
    pointOf(to).flip(tree.order[level]);
    clearLinks(to);
    tree.leftValues[i] = queue.bestValue;
    queue.removeBest();
    tree.levelBest[level] = queue.bestValue;
  }
  tree.expansions = first;
  tree.opened = 0;
  return wordIndex(pointOf(first));
}

export function openChildren(): bool {
  const tree = theTree();
  for (let i = tree.opened; i < tree.count; i++) {
    const level = tree.chosen[i] + 1;
    if (level === tree.dim) break;
    const queue = queueAt(level);
    tree.opened = i;
    if (level === tree.reached) {
      if (!queue.start()) return false;
      tree.reached++;
    }
    if (!queue.makeRoom()) return false;
    const left = tree.expansions + tree.expansionBytes * i;
    queue.add(left, tree.leftValues[i]);
    queue.add(left + 1, tree.rightValues[i]);
    tree.levelBest[level] = queue.bestValue;
  }
  return true;
}
