import type { Bits } from '@octs/core';
import { savable } from '@octs/core';

/** Node 0 would be the root's sibling, so it stands for none. */
export const NO_NODE = 0;

/** Pages of about this many words never move, so a tree grows without copying. */
const PAGE_WORDS_LOG = 14;

/**
 * What a tree remembers of each expansion: a link for each of its two nodes, and its point.
 * They lie side by side, for they are read together.
 */
export class NodeStore {
  expansions = 0;
  private readonly pages: Int32Array[] = [];
  private readonly stride: number;
  private readonly pageLog: number;
  private readonly mask: number;

  /** `width` is the number of words a point. */
  constructor(width: number) {
    this.stride = 2 + width;
    this.pageLog = Math.max(1, PAGE_WORDS_LOG - (32 - Math.clz32(this.stride)));
    this.mask = (1 << this.pageLog) - 1;
  }

  push(point: Bits): void {
    const expansion = this.expansions++;
    const at = (expansion & this.mask) * this.stride;
    if (at === 0) this.pages.push(new Int32Array(this.stride << this.pageLog));
    const page = this.pages[expansion >> this.pageLog];
    for (let word = 0; word < point.length; word++) page[at + 2 + word] = point[word];
  }

  /** The point of the expansion that made a node. */
  read(node: number, target: Bits): void {
    const page = this.pages[(node >> 1) >> this.pageLog];
    const at = ((node >> 1) & this.mask) * this.stride + 2;
    for (let word = 0; word < target.length; word++) target[word] = page[at + word];
  }

  next(node: number): number {
    return this.pages[(node >> 1) >> this.pageLog][
      ((node >> 1) & this.mask) * this.stride + (node & 1)
    ];
  }

  link(node: number, next: number): void {
    this.pages[(node >> 1) >> this.pageLog][((node >> 1) & this.mask) * this.stride + (node & 1)] =
      next;
  }
}

savable(NodeStore);
