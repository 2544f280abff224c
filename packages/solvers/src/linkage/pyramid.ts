import { type Bits, type Busy, getBit, type Move, type Random, savable } from '@octs/core';
import { Effort, LongStep, type Work } from '../parts/effort.ts';
import type { Done, Phase } from '../parts/phases.ts';
import { type Cluster, linkageTree } from './linkage-tree.ts';
import { askDonation, Mixing } from './mixing.ts';
import { PairStatistics } from './pair-statistics.ts';

/** Populations of ever better points, each with its own linkage tree. No point is in it twice. */
export class Pyramid {
  readonly levels: Level[] = [];
  private readonly seen = new Set<string>();
  private readonly effort = new Effort();

  constructor(
    private readonly dim: number,
    private readonly random: Random,
    /** A level learns its tree again once it has grown by this share. */
    private readonly staleness = 0,
  ) {}

  get size(): number {
    return this.seen.size;
  }

  *add(point: Bits, height: number): Work {
    const key = point.join();
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.levels[height] ??= new Level(this.dim, this.random, this.effort, this.staleness);
    yield* this.levels[height].add(point.slice());
  }
}

/** Adds the current point to a pyramid, and mixes it with each level. A gain puts it on the next level too. */
export class Ascent implements Phase {
  private height = 0;
  private gained = true;
  private mixing: Phase | undefined = undefined;
  private readonly step = new LongStep();

  constructor(
    private readonly pyramid: Pyramid,
    public value: number,
  ) {}

  ask(move: Move): Done | Busy | undefined {
    for (;;) {
      if (!this.mixing && !this.hasEnteredLevel(move)) return 'busy';
      if (!this.mixing) return 'done';
      const answer = this.mixing.ask(move);
      if (answer !== 'done') return answer;
      this.gained = this.mixing.value > this.value;
      this.value = this.mixing.value;
      this.mixing = undefined;
      this.height++;
    }
  }

  tell(value: number, move: Move): void {
    this.mixing?.tell(value, move);
  }

  private hasEnteredLevel(move: Move): boolean {
    return this.step.advance(() => this.enterLevel(move.current));
  }

  private *enterLevel(point: Bits): Work {
    const { pyramid, height } = this;
    if (this.gained) yield* pyramid.add(point, height);
    if (height < pyramid.levels.length) this.mixing = yield* pyramid.levels[height].mix(this.value);
  }
}

class Level {
  private readonly points: Bits[] = [];
  private readonly statistics: PairStatistics;
  private clusters: Cluster[] = [];
  private learnedFrom = 0;

  constructor(
    dim: number,
    private readonly random: Random,
    private readonly effort: Effort,
    private readonly staleness: number,
  ) {
    this.statistics = new PairStatistics(dim, effort);
  }

  *add(point: Bits): Work {
    this.points.push(point);
    yield* this.statistics.add(point);
  }

  /** Learns its clusters if they are stale, and starts to mix a point of this value. */
  *mix(value: number): Work<Phase> {
    if (this.points.length > this.learnedFrom * (1 + this.staleness)) {
      const clusters = yield* linkageTree(this.statistics, this.random, this.effort);
      this.clusters = clusters.sort((a, b) => a.length - b.length);
      this.learnedFrom = this.points.length;
    }
    return new LevelMixing(this, this.clusters, this.effort, value);
  }

  /** Asks for the donation of a uniform point among those that differ in the cluster. */
  askDonor(move: Move, cluster: Cluster): Bits | undefined {
    const { points, statistics, random } = this;
    if (cluster.every((bit) => statistics.allHave(bit, getBit(move.current, bit))))
      return undefined;
    for (let tried = 0; ; tried++) {
      const other = tried + random.below(points.length - tried);
      const donor = points[other];
      points[other] = points[tried];
      points[tried] = donor;
      if (askDonation(move, donor, cluster)) return donor;
    }
  }
}

/** Tries each cluster, the smallest first, with a donor that differs there. It keeps what is no worse. */
class LevelMixing extends Mixing {
  constructor(
    private readonly level: Level,
    clusters: readonly Cluster[],
    effort: Effort,
    value: number,
  ) {
    super(clusters, effort, value);
  }

  protected askDonor(move: Move, cluster: Cluster): Bits | undefined {
    return this.level.askDonor(move, cluster);
  }

  protected keeps(value: number): boolean {
    return value >= this.value;
  }
}

savable(Pyramid, Ascent, Level, LevelMixing);
