import { type Landscape, SLACK } from './landscape.ts';

export interface TreeLayout {
  /** The root's number in the landscape. */
  readonly root: number;
  /** Level l flips the variable `order[l]`. By default, l. */
  readonly order?: ArrayLike<number>;
}

/** I_0 … I_(d−1), as points: the nodes whose bound f + k·(d − l) reaches the optimum. */
export function optimisticSets(landscape: Landscape, k: number, tree: TreeLayout): number[][] {
  const { dim, values, max } = landscape;
  const threshold = max - SLACK * (Math.abs(max) + k * dim);
  const sets: number[][] = [];
  // A level's nodes are those of the level above, and then their right children.
  const nodes = new Int32Array(2 ** dim);
  nodes[0] = tree.root;
  for (let level = 0, count = 1; level < dim; level++, count *= 2) {
    const flip = 1 << (tree.order?.[level] ?? level);
    const set: number[] = [];
    for (let i = 0; i < count; i++) {
      if (values[nodes[i]] + k * (dim - level) >= threshold) set.push(nodes[i]);
      nodes[count + i] = nodes[i] ^ flip;
    }
    sets.push(set);
  }
  return sets;
}

/** What a proposition promises for one function and tree. The root is evaluation 1. */
export interface Guarantee {
  /** An optimum is among this many first evaluations. */
  readonly evaluations: number;
  /** The most that the best of n values lies below the optimum; undefined if no bound applies. */
  error(n: number): number | undefined;
}

/** Proposition D.1, for OLTS with a Lipschitz constant k of the function. */
export function oltsGuarantee(landscape: Landscape, k: number, tree: TreeLayout): Guarantee {
  const { dim } = landscape;
  const totals = runningSizes(optimisticSets(landscape, k, tree));
  const evaluations = 1 + totals[dim - 1];
  return {
    evaluations,
    error: (n) => (n > evaluations ? 0 : k * (dim - totals.findIndex((total) => total >= n - 1))),
  };
}

/**
 * Proposition 5.2, for OCTS, with the least Lipschitz constant. It needs d ≥ 2: the root and the
 * first round take two evaluations, and the proposition allows them d.
 */
export function octsGuarantee(landscape: Landscape, least: number, tree: TreeLayout): Guarantee {
  const { dim } = landscape;
  const totals = runningSizes(optimisticSets(landscape, least, tree));
  return {
    evaluations: dim * totals[dim - 1],
    error(n): number | undefined {
      const level = totals.findLastIndex((total) => dim * total <= n);
      return level < 0 ? undefined : least * (dim - level - 1);
    },
  };
}

/** |I_0| + … + |I_L| for each L. */
function runningSizes(sets: readonly (readonly number[])[]): number[] {
  let total = 0;
  return sets.map((set) => {
    total += set.length;
    return total;
  });
}
