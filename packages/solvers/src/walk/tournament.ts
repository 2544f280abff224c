import { savable } from '@octs/core';

/** Finds the greatest of some keys in log n steps. Changing one takes about two steps on average. */
export class Tournament {
  /** Node i holds the greater of the nodes 2i and 2i + 1, and the keys are the last n nodes. */
  private readonly nodes: Float64Array;

  constructor(private readonly size: number) {
    this.nodes = new Float64Array(2 * size).fill(Number.NEGATIVE_INFINITY);
  }

  winner(): number {
    const { nodes, size } = this;
    let node = 1;
    while (node < size) node = 2 * node + Number(nodes[2 * node + 1] > nodes[2 * node]);
    return node - size;
  }

  set(index: number, key: number): void {
    const { nodes } = this;
    let greatest = key;
    for (let node = this.size + index; node > 0 && nodes[node] !== greatest; node >>= 1) {
      nodes[node] = greatest;
      if (nodes[node ^ 1] > greatest) greatest = nodes[node ^ 1];
    }
  }
}

savable(Tournament);
