// All points so far, to be drawn without replacement with weight e^value. This file is AssemblyScript.
//
// Points are kept in bands by ⌈value⌉. A draw picks a band by its size and height, then a uniform
// member, which it accepts with probability e^(value − ⌈value⌉) ≥ 1/e. Weights are taken relative
// to the highest band that has members left, so they neither overflow nor vanish. Bands beyond the
// reach of any draw are dropped, which bounds their number: a draw takes constant expected time.
//
// A member is whole vectors: its chance of acceptance, and then its point.

import { Random } from '../parts/random';
import { copyVectors, Row, rowAt } from '../parts/state';
import { Band } from './band';
import { exp } from './exp';
import { loadAhead } from './load-ahead';
import { makeMoves, postponeMove, startMoves } from './pending-draws';

/** Even 2³¹ points this far below another weigh less than its last bit: 2³¹ · e⁻⁶⁰ < 2⁻⁵³. */
const HORIZON: i32 = 60;
const CERTAIN: u32 = 0x7fffffff;
const ROUGHLY_CERTAIN: u32 = 0xff;
const CACHED_MEMBERS: i32 = 1 << 17;
export const CHANCE_BYTES: usize = 4;

/** Those of the best members, those within their horizon, and those added since the last draw. */
function mostBands(drawSize: i32): i32 {
  return 2 * drawSize + HORIZON;
}

export function startBytes(drawSize: i32): usize {
  return 8 * (HORIZON + 1) + (offsetof<Band>() + 4) * mostBands(drawSize);
}

/** A byte that never falls as a chance rises. */
function roughly(chance: u32): u32 {
  return min(chance >> 23, ROUGHLY_CERTAIN - 1);
}

/** The rough chance nearly always decides, so that the member itself need not be loaded. */
function accepts(band: Band, index: i32, random: Random): bool {
  const rough = u32(band.roughChances[index]);
  if (rough === ROUGHLY_CERTAIN) return true;
  const luck = random.word() >> 1;
  if (roughly(luck) !== rough) return roughly(luck) < rough;
  makeMoves();
  return luck <= load<u32>(band.member(index));
}

@unmanaged
export class SoftmaxArchive {
  private floor: f64;
  /** The weight of the members left. It is summed anew once it is below `trusted`. */
  private total: f64;
  private trusted: f64;
  private drawSize: i32;
  private memberBytes: usize;
  /** e^−gap, for each gap up to the horizon. */
  private decay: Row<f64>;
  /** From the highest down. Those past `bandCount` are spare, and keep their pages. */
  private bands: Row<Band>;
  private bandCount: i32;

  /** `block` has `startBytes`. Between two draws, at most `drawSize` members are added. */
  start(block: usize, drawSize: i32, memberBytes: usize): void {
    this.floor = -Infinity;
    this.drawSize = drawSize;
    this.memberBytes = memberBytes;
    this.decay = rowAt<f64>(block);
    for (let gap = 0; gap <= HORIZON; gap++) this.decay[gap] = exp(-gap);
    const spares = block + 8 * (HORIZON + 1);
    this.bands = rowAt<Band>(spares + offsetof<Band>() * mostBands(drawSize));
    this.bandCount = 0;
    for (let i = 0; i < mostBands(drawSize); i++) {
      this.bands[i] = changetype<Band>(spares + offsetof<Band>() * i);
      this.bands[i].start(memberBytes);
    }
  }

  /** Returns false if the memory is full. */
  @inline
  add(member: usize, value: f64): bool {
    const height = ceil(value);
    if (height < this.floor) return true;
    let at = 0;
    while (at < this.bandCount && this.bands[at].height > height) at++;
    if (at === this.bandCount || this.bands[at].height < height) this.insertBand(at, height);
    const band = this.bands[at];
    if (!band.makeRoom()) return false;
    const gap = value - height;
    const chance = gap === 0 ? CERTAIN : u32(i32(inline.always(exp(gap)) * CERTAIN));
    band.roughChances[band.size] = u8(chance === CERTAIN ? ROUGHLY_CERTAIN : roughly(chance));
    const copy = band.member(band.size++);
    const bytes = this.memberBytes;
    inline.always(copyVectors(copy, member, bytes));
    store<u32>(copy, chance);
    return true;
  }

  /** Puts all members back, and drops the bands beyond the horizon of the `drawSize`-th best. */
  startDrawing(): void {
    let above = 0;
    for (let at = 0; at < this.bandCount; at++) {
      const band = this.bands[at];
      if (band.height < this.floor) this.bandCount = at;
      else if (above < this.drawSize && above + band.size >= this.drawSize)
        this.floor = band.height - HORIZON;
      band.left = band.size;
      above += band.size;
    }
    this.weigh();
  }

  /** Draws `count` members, and copies them in a row from `target` on. */
  draw(random: Random, target: usize, count: i32): void {
    startMoves(target, this.memberBytes);
    for (let at = 0; at < this.bandCount; at++) {
      if (this.missesCacheOften(this.bands[at])) loadAhead(this.bands[at], random, count);
    }
    while (count > 0) {
      // Subtracting from the total loses precision once most of it is gone.
      if (this.total < this.trusted) this.weigh();
      const band = this.bandAt(random.unit() * this.total);
      if (!band) continue;
      const index = random.below(band.left);
      if (!inline.always(accepts(band, index, random))) continue;

      const last = --band.left;
      const rough = band.roughChances[index];
      band.roughChances[index] = band.roughChances[last];
      band.roughChances[last] = rough;
      postponeMove(band.member(index), band.member(last));
      this.total -= band.weight;
      count--;
    }
    makeMoves();
  }

  /** With certain members no try waits for the last, so their misses overlap anyway. */
  @inline
  private missesCacheOften(band: Band): bool {
    if (band.left < CACHED_MEMBERS || band.roughChances[0] === ROUGHLY_CERTAIN) return false;
    return 4 * f64(band.left) * band.weight >= this.total;
  }

  /** The band in which a sum of weights is reached. Through rounding, there may be none. */
  @inline
  private bandAt(rest: f64): Band | null {
    for (let at = 0; at < this.bandCount; at++) {
      const band = this.bands[at];
      const weight = f64(band.left) * band.weight;
      if (rest < weight) return band;
      rest -= weight;
    }
    return null;
  }

  private insertBand(at: i32, height: f64): void {
    const spare = this.bands[this.bandCount];
    for (let i = this.bandCount++; i > at; i--) this.bands[i] = this.bands[i - 1];
    this.bands[at] = spare;
    spare.height = height;
    spare.size = 0;
  }

  private weigh(): void {
    let top: f64 = 0;
    let total: f64 = 0;
    for (let at = 0; at < this.bandCount; at++) {
      const band = this.bands[at];
      if (total === 0) top = band.height;
      const gap = top - band.height;
      band.weight = gap <= HORIZON ? this.decay[i32(gap)] : 0;
      total += f64(band.left) * band.weight;
    }
    this.total = total;
    this.trusted = total / 2;
  }
}
