import { type Bits, type Busy, getBit, type Move } from '@octs/core';
import type { Effort } from '../parts/effort.ts';
import type { Done, Phase } from '../parts/phases.ts';
import type { Cluster } from './linkage-tree.ts';

/** Optimal mixing: the current point tries a donor's values in each cluster in turn. */
export abstract class Mixing implements Phase {
  private at = 0;
  private donor: Bits | undefined = undefined;

  constructor(
    private readonly clusters: readonly Cluster[],
    private readonly effort: Effort,
    public value: number,
  ) {}

  /** Chooses a donor, and asks for its donation. Nothing skips the cluster. */
  protected abstract askDonor(move: Move, cluster: Cluster): Bits | undefined;

  /** Whether a donation of this value is kept. */
  protected abstract keeps(value: number, move: Move): boolean;

  ask(move: Move): Done | Busy | undefined {
    while (this.at < this.clusters.length) {
      const cluster = this.clusters[this.at++];
      this.donor = this.askDonor(move, cluster);
      if (this.donor) return undefined;
      if (this.effort.spend(4 * cluster.length)) return 'busy';
    }
    return 'done';
  }

  tell(value: number, move: Move): void {
    if (!this.keeps(value, move)) return;
    this.value = value;
    for (const bit of this.clusters[this.at - 1])
      if (getBit(this.donor as Bits, bit) !== getBit(move.current, bit)) move.shift(bit);
  }
}

/** Asks for the current point with a donor's values in a cluster. False if that changes nothing. */
export function askDonation(move: Move, donor: Bits, cluster: Cluster): boolean {
  for (const bit of cluster) if (getBit(donor, bit) !== getBit(move.current, bit)) move.flip(bit);
  return move.flipCount > 0;
}
