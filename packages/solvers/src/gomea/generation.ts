import { type Bits, type Busy, type Move, type Random, savable } from '@octs/core';
import { type Cluster, linkageTree } from '../linkage/linkage-tree.ts';
import { askDonation, Mixing } from '../linkage/mixing.ts';
import { PairStatistics } from '../linkage/pair-statistics.ts';
import { type Effort, LongStep, type Work } from '../parts/effort.ts';
import { indices } from '../parts/indices.ts';
import { type Done, type Phase, Sequence } from '../parts/phases.ts';

export interface Member {
  readonly point: Bits;
  readonly value: number;
  /** The generations since its last gain. */
  readonly stalled: number;
}

/** The best member that any population has had. */
export class Elite {
  member: Member;

  constructor(point: Bits, value: number) {
    this.member = { point, value, stalled: 0 };
  }

  /** The current point as a member. */
  settle(move: Move, value: number): Member {
    const member = { point: move.current.slice(), value, stalled: 0 };
    if (value > this.member.value) this.member = member;
    return member;
  }
}

/** A population, and what it shares with the others. */
interface GenePool {
  readonly dim: number;
  readonly random: Random;
  readonly members: readonly Member[];
  readonly elite: Elite;
  readonly effort: Effort;
}

/** Learns a linkage tree, and makes one child of each member. */
export class Generation extends Sequence {
  readonly children: Member[] = [];
  private readonly learning = new LongStep();
  private clusters: readonly Cluster[] = [];
  private order: Int32Array | undefined = undefined;
  /** The clusters, in the order that this child takes them. */
  private shuffled: readonly Cluster[] = [];

  constructor(private readonly pool: GenePool) {
    super(Number.NaN);
  }

  override ask(move: Move): Done | Busy | undefined {
    return this.order || this.hasLearned() ? super.ask(move) : 'busy';
  }

  protected after(done: Phase | undefined, move: Move): Phase | undefined {
    const { pool, children, clusters } = this;
    const { members, elite, random } = pool;
    if (done instanceof ForcedImprovement) {
      this.addChild(done.gained ? elite.settle(move, done.value) : elite.member);
    } else if (done) {
      const { point, stalled } = members[children.length];
      const mixed = elite.settle(move, done.value);
      const patience = String(members.length).length;
      if (sameBits(mixed.point, point) || stalled > patience)
        return new ForcedImprovement(pool, this.shuffled, mixed.value);
      this.addChild(mixed);
    }
    if (children.length === members.length) return undefined;

    const order = this.order as Int32Array;
    random.shuffle(order);
    this.shuffled = Array.from(order, (at) => clusters[at]);
    const { point, value } = members[children.length];
    move.rebase(point);
    return new GenePoolMixing(pool, this.shuffled, value);
  }

  private addChild(child: Member): void {
    const { value, stalled } = this.pool.members[this.children.length];
    this.children.push({ ...child, stalled: child.value > value ? 0 : stalled + 1 });
  }

  private hasLearned(): boolean {
    return this.learning.advance(() => this.learn());
  }

  /** The model comes from the winners of tournaments between two members. */
  private *learn(): Work {
    const { dim, random, members, effort } = this.pool;
    const statistics = new PairStatistics(dim, effort);
    for (const _ of members) {
      const [a, b] = [pick(this.pool), pick(this.pool)];
      yield* statistics.add((a.value >= b.value ? a : b).point);
    }
    this.clusters = yield* linkageTree(statistics, random, effort);
    this.order = indices(this.clusters.length);
  }
}

/** Takes each cluster from a random member, and keeps what is no worse. */
class GenePoolMixing extends Mixing {
  constructor(
    protected readonly pool: GenePool,
    clusters: readonly Cluster[],
    value: number,
  ) {
    super(clusters, pool.effort, value);
  }

  protected askDonor(move: Move, cluster: Cluster): Bits | undefined {
    const { point } = pick(this.pool);
    return askDonation(move, point, cluster) ? point : undefined;
  }

  protected keeps(value: number, move: Move): boolean {
    if (value !== this.value) return value > this.value;
    return !sameBits(move.current, this.pool.elite.member.point);
  }
}

/** Takes clusters from the elite until one gains. If none does, the child is the elite. */
class ForcedImprovement extends GenePoolMixing {
  gained = false;

  override ask(move: Move): Done | Busy | undefined {
    return this.gained ? 'done' : super.ask(move);
  }

  protected override askDonor(move: Move, cluster: Cluster): Bits | undefined {
    const { point } = this.pool.elite.member;
    return askDonation(move, point, cluster) ? point : undefined;
  }

  protected override keeps(value: number): boolean {
    this.gained = value > this.value;
    return this.gained;
  }
}

function pick({ members, random }: GenePool): Member {
  return members[random.below(members.length)];
}

export function sameBits(a: Bits, b: Bits): boolean {
  return a.every((word, at) => word === b[at]);
}

savable(Elite, Generation, GenePoolMixing, ForcedImprovement);
