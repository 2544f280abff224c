import { type Batch, type Bits, pow, type RunSize, savable, wordCount } from '@octs/core';
import binary from '#kernels/tree';
import { InKernel } from '../parts/in-kernel.ts';
import type { TreeShape } from './tree-shape.ts';

/** Beside each point, the kernel keeps a link for each of two nodes. */
const LINK_WORDS = 2;

interface TreeCalls {
  start(dim: number, words: number, rootValue: number): number;
  levelBestIndex(): number;
  rightValuesIndex(): number;
  chooseLevel(level: number): void;
  choosePotentiallyOptimal(): number;
  chooseHighestBound(k: number): number;
  takeChosen(): number;
  openChildren(): number;
}

/**
 * The open nodes of the search tree. A node at level l < d has two children: the left one is the
 * same point, and the right one has `order[l]` flipped. Level d is not kept.
 *
 * A round chooses the best open nodes of some levels, takes them out, learns the value of each
 * one's right child, and opens all their children. Within a level, ties go to the older node.
 */
export class Tree extends InKernel<TreeCalls> {
  static override readonly binary = binary;
  private readonly dim: number;
  private readonly stride: number;
  /** Where this round's right children are, in `words` and in `floats`. */
  private pointsAt = 0;
  private readonly valuesAt: number;

  constructor({ root, rootValue, order, budget = Number.POSITIVE_INFINITY }: TreeShape) {
    const dim = order.length;
    // If all values differ, the heaps also hold room that is never written.
    super(1.25 * treeBytes({ dim, budget }));
    this.dim = dim;
    this.stride = LINK_WORDS + root.length;
    const rootAt = this.state.withRoom((calls) => calls.start(dim, root.length, rootValue));
    this.state.words.set(root, rootAt);
    this.state.words.set(order, rootAt + root.length);
    this.valuesAt = this.state.calls.rightValuesIndex();
  }

  /** The value of each level's best open node, or −∞ where it has none. */
  get levelBest(): Float64Array {
    const at = this.state.calls.levelBestIndex();
    return this.state.floats.slice(at, at + this.dim);
  }

  /** Chooses the nodes that `potentiallyOptimal` would, and returns their number. */
  choosePotentiallyOptimal(): number {
    return this.state.calls.choosePotentiallyOptimal();
  }

  /** Chooses the deepest node with the highest f + k·(d − l). Returns that bound, or −∞ for none. */
  chooseHighestBound(k: number): number {
    return this.state.calls.chooseHighestBound(k);
  }

  /** Removes the chosen nodes from their levels, and makes the point of each one's right child. */
  takeChosen(): void {
    this.pointsAt = this.state.withRoom((calls) => calls.takeChosen());
  }

  /** Chooses and takes the best open node of one level. */
  takeBest(level: number): void {
    this.state.calls.chooseLevel(level);
    this.takeChosen();
  }

  /** Writes the right child of a taken node into `point`. They count from the shallowest. */
  readRightChild(index: number, point: Bits): void {
    this.state.readPoint(this.pointsAt + Math.imul(index, this.stride), point);
  }

  showRightChildren(from: number, to: number, batch: Batch): void {
    this.state.showPoints(this.pointsAt, this.stride, from, to, batch);
  }

  setRightValue(index: number, value: number): void {
    this.state.floats[this.valuesAt + index] = value;
  }

  /** Opens both children of each taken node. */
  openChildren(): void {
    this.state.withRoom((calls) => calls.openChildren());
  }
}

/** The memory of a tree at the end of a run: for each evaluation a point, two links and at most one line. */
export function treeBytes({ dim, budget }: Pick<RunSize, 'dim' | 'budget'>): number {
  return Math.min(budget, pow(2, dim)) * (4 * wordCount(dim) + 8 + 18);
}

savable(Tree);
