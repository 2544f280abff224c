import type { Ending, Move, Solver, SolverDefinition } from '@octs/core';
import { defineSolver, SOURCES, savable } from '@octs/core';
import { potentiallyOptimal } from './tree/potentially-optimal.ts';
import { Tree, treeBytes } from './tree/tree.ts';
import { searchTree, TREE_OPTIONS, type TreeShape } from './tree/tree-shape.ts';

/**
 * Optimistic combinatorial tree search (Algorithm 2 of Malherbe et al., NeurIPS 2022). Each round
 * expands every node that some Lipschitz constant would make the most promising.
 */
export const octs: SolverDefinition = defineSolver({
  name: 'octs',
  about: 'Optimistic combinatorial tree search: needs no Lipschitz constant',
  revision: 1,
  cite: SOURCES.trees,
  options: TREE_OPTIONS,
  cost: (size) => ({ asks: 'point', nanoseconds: 100 + size.dim, bytes: treeBytes(size) }),
  create: (context) => searchTree(context, Octs),
});

export class Octs implements Solver {
  readonly tree: Tree;
  /** This round's nodes, from shallow to deep. */
  private readonly levels: Int32Array;
  private readonly nodes: Int32Array;
  private readonly values: Float64Array;
  private count = 0;
  private expanded = 0;

  constructor(shape: TreeShape) {
    const dim = shape.order.length;
    this.tree = new Tree(shape);
    this.levels = new Int32Array(dim);
    this.nodes = new Int32Array(dim);
    this.values = new Float64Array(dim);
  }

  get roundIsOver(): boolean {
    return this.expanded === this.count;
  }

  ask(move: Move): Ending | undefined {
    if (this.roundIsOver) this.startRound();
    if (this.count === 0) return 'exhausted';
    this.tree.askRightChild(this.levels[this.expanded], this.nodes[this.expanded], move);
    return undefined;
  }

  tell(value: number): boolean {
    this.tree.openChildren(this.levels[this.expanded], this.values[this.expanded], value);
    this.expanded++;
    return false;
  }

  /** All the chosen nodes leave the tree first, so that new children wait for the next round. */
  private startRound(): void {
    const { tree, levels } = this;
    this.count = potentiallyOptimal(tree.levelBest, levels);
    this.expanded = 0;
    for (let i = 0; i < this.count; i++) this.values[i] = tree.levelBest[levels[i]];
    tree.takeBestOfEach(levels, this.count, this.nodes);
  }
}

savable(Octs);
