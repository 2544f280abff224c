import { flipBit, type Move, pow, type RunSize, savable, wordCount } from '@octs/core';
import { NodeQueue } from './node-queue.ts';
import { NodeStore } from './node-store.ts';
import type { TreeShape } from './tree-shape.ts';

/**
 * The open nodes of the search tree. A node at level l < d has two children: the left one is the
 * same point, and the right one has `order[l]` flipped. Level d is not kept.
 *
 * Expansion e evaluates point e, and makes the nodes 2e (left) and 2e + 1 (right). So a node's
 * number gives both its age and its point, and an older node has a lower number.
 */
export class Tree {
  /** The value of each level's best open node, or −∞ where it has none. */
  readonly levelBest: Float64Array;
  /** Down to the deepest level reached: at a large dimension, making them all takes long. */
  private readonly levels: NodeQueue[];
  private readonly store: NodeStore;
  private readonly order: Int32Array;

  constructor({ root, rootValue, order }: TreeShape) {
    this.order = order;
    this.levelBest = new Float64Array(order.length).fill(Number.NEGATIVE_INFINITY);
    this.store = new NodeStore(root.length);
    this.levels = [new NodeQueue(this.store)];
    this.store.push(root);
    this.levels[0].add(1, rootValue);
    this.levelBest[0] = rootValue;
  }

  /** Removes a level's best open node, and returns its number. Ties go to the older. */
  takeBest(level: number): number {
    this.levels[level].lookAhead();
    return this.take(level);
  }

  /** The same for the first `count` of `levels`. Batching overlaps their cache misses. */
  takeBestOfEach(levels: Int32Array, count: number, nodes: Int32Array): void {
    for (let i = 0; i < count; i++) this.levels[levels[i]].lookAhead();
    for (let i = 0; i < count; i++) nodes[i] = this.take(levels[i]);
  }

  /** Starts to expand a node: asks for its right child, the one new point. */
  askRightChild(level: number, node: number, move: Move): void {
    const point = move.wholePoint();
    this.store.read(node, point);
    const isLeftChild = (node & 1) === 0;
    if (isLeftChild) flipBit(point, this.order[level - 1]);
    flipBit(point, this.order[level]);
    this.store.push(point);
  }

  /** Ends that expansion: opens both children of the node at `level`. */
  openChildren(level: number, leftValue: number, rightValue: number): void {
    if (level + 1 === this.order.length) return;
    if (level + 1 === this.levels.length) this.levels.push(new NodeQueue(this.store));
    const queue = this.levels[level + 1];
    const left = 2 * (this.store.expansions - 1);
    queue.add(left, leftValue);
    queue.add(left + 1, rightValue);
    this.levelBest[level + 1] = queue.bestValue;
  }

  private take(level: number): number {
    const queue = this.levels[level];
    const node = queue.takeBest();
    this.levelBest[level] = queue.bestValue;
    return node;
  }
}

/** The memory of a tree at the end of a run: for each evaluation a point, two links and at most one line. */
export function treeBytes({ dim, budget }: Pick<RunSize, 'dim' | 'budget'>): number {
  return Math.min(budget, pow(2, dim)) * (4 * wordCount(dim) + 8 + 18);
}

savable(Tree);
