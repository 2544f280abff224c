import { type Bits, exp, type Random, savable } from '@octs/core';
import type { Effort } from './effort.ts';

/** Even 2³¹ points this far below another weigh less than its last bit: 2³¹ · e⁻⁶⁰ < 2⁻⁵³. */
const HORIZON = 60;
const DECAY = Float64Array.from({ length: HORIZON + 1 }, (_, gap) => exp(-gap));
const CERTAIN = 0x7fffffff;

/** How far a draw has come. The `total` weight left is summed anew once it is below `trusted`. */
interface Progress {
  readonly drawn: number;
  readonly total: number;
  readonly trusted: number;
}

const NOT_BEGUN: Progress = { drawn: 0, total: 0, trusted: 1 };

/**
 * All points so far, to be drawn without replacement with weight e^value.
 *
 * Points are kept in bands by ⌈value⌉. A draw picks a band by its size and height, then a uniform
 * member, which it accepts with probability e^(value − ⌈value⌉) ≥ 1/e. Weights are taken relative
 * to the highest band that has members left, so they neither overflow nor vanish. Bands beyond the
 * reach of any draw are dropped, which bounds their number: a draw takes constant expected time.
 */
export class SoftmaxArchive {
  /** From the highest down. */
  private readonly bands: Band[] = [];
  private floor = Number.NEGATIVE_INFINITY;
  private paused: Progress | undefined = undefined;

  /** `drawSize` is the most points that one `draw` takes. */
  constructor(
    private readonly drawSize: number,
    private readonly random: Random,
    private readonly effort: Effort,
  ) {}

  add(point: Bits, value: number): void {
    const height = Math.ceil(value);
    if (height < this.floor) return;
    const { bands } = this;
    let at = 0;
    while (at < bands.length && bands[at].height > height) at++;
    if (at === bands.length || bands[at].height < height) {
      bands.splice(at, 0, new Band(height, point.length));
    }
    bands[at].add(point, value === height ? CERTAIN : (exp(value - height) * CERTAIN) | 0);
  }

  /**
   * Fills `targets` with different members, in the order drawn. Returns false if it paused: then
   * call it again. As a generator it would slow the whole GA by a quarter.
   */
  draw(targets: readonly Bits[]): boolean {
    const { bands, random, effort } = this;
    if (!this.paused) this.reset();
    let { drawn, total, trusted } = this.paused ?? NOT_BEGUN;
    this.paused = undefined;
    const unitsEach = bands.length + targets[0].length;
    while (drawn < targets.length) {
      // Subtracting from the total loses precision once most of it is gone.
      if (total < trusted) {
        total = this.weigh();
        trusted = total / 2;
      }
      let rest = random.unit() * total;
      let at = 0;
      while (at < bands.length && rest >= bands[at].left * bands[at].weight) {
        rest -= bands[at].left * bands[at].weight;
        at++;
      }
      if (at < bands.length && bands[at].tryDraw(random, targets[drawn])) {
        total -= bands[at].weight;
        drawn++;
      }
      if (effort.spend(unitsEach)) {
        this.paused = { drawn, total, trusted };
        return false;
      }
    }
    return true;
  }

  /** Puts all members back, and drops the bands beyond the horizon of the `drawSize`-th best. */
  private reset(): void {
    const { bands } = this;
    let above = 0;
    for (let at = 0; at < bands.length; at++) {
      const band = bands[at];
      if (band.height < this.floor) bands.length = at;
      else if (above < this.drawSize && above + band.size >= this.drawSize)
        this.floor = band.height - HORIZON;
      band.left = band.size;
      above += band.size;
    }
  }

  /** Sets each band's weight a member, and returns the total of the members left. */
  private weigh(): number {
    let top = 0;
    let total = 0;
    for (const band of this.bands) {
      if (total === 0) top = band.height;
      const gap = top - band.height;
      band.weight = gap <= HORIZON ? DECAY[gap | 0] : 0;
      total += band.left * band.weight;
    }
    return total;
  }
}

/** The points with one ⌈value⌉. A member is its chance of acceptance, then its words. */
class Band {
  size = 0;
  /** The members not yet drawn, which stand at the front. */
  left = 0;
  weight = 0;
  private readonly stride: number;
  private members: Int32Array;

  constructor(
    readonly height: number,
    width: number,
  ) {
    this.stride = 1 + width;
    this.members = new Int32Array(2 * this.stride);
  }

  add(point: Bits, chance: number): void {
    const at = this.size++ * this.stride;
    if (at === this.members.length) {
      const members = new Int32Array((this.size + (this.size >> 1)) * this.stride);
      members.set(this.members);
      this.members = members;
    }
    this.members[at] = chance;
    for (let word = 0; word < point.length; word++) this.members[at + 1 + word] = point[word];
  }

  tryDraw(random: Random, target: Bits): boolean {
    const { members, stride } = this;
    const at = random.below(this.left) * stride;
    const chance = members[at];
    if (chance !== CERTAIN && random.word() >>> 1 > chance) return false;
    const last = --this.left * stride;
    members[at] = members[last];
    members[last] = chance;
    for (let word = 1; word < stride; word++) {
      const bits = members[at + word];
      target[word - 1] = bits;
      members[at + word] = members[last + word];
      members[last + word] = bits;
    }
    return true;
  }
}

savable(SoftmaxArchive, Band);
