import { type Bits, flipBit, getBit } from './bits.ts';
import { IndexSet } from './index-set.ts';
import { savable } from './savable.ts';

/** Lists of integers, end to end: list i is `items` from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** A formula in typed arrays. A literal is 2·index + the bit that makes it true. */
export interface ClauseIndex {
  readonly dim: number;
  readonly weights: Float64Array;
  /** A clause of this weight is hard. It is infinite if none is. */
  readonly hardWeight: number;
  readonly literalsOfClause: Lists;
  readonly clausesOfLiteral: Lists;
  /** The weight of the clauses that hold a literal and its negation, which are in no list. */
  readonly constant: number;
}

/** How much satisfied weight each flip of a point would add. Exact while Σ |weight| ≤ 2⁵³. */
export class ClauseGains {
  readonly gains: Float64Array;
  readonly touched: Int32Array;
  readonly point: Bits;
  /** The falsified clauses, without those that have no literal. */
  readonly falseHard: IndexSet;
  readonly falseSoft: IndexSet;
  private readonly trueCounts: Int32Array;
  /** The XOR of a clause's true variables. If only one is true, that names it. */
  private readonly trueXors: Int32Array;

  /** `weights` take the place of the formula's own. Only `addWeight` changes them. */
  constructor(
    private readonly index: ClauseIndex,
    start: Bits,
    readonly weights: Float64Array = index.weights,
  ) {
    const { starts, items } = index.literalsOfClause;
    this.gains = new Float64Array(index.dim);
    this.touched = new Int32Array(items.length);
    this.point = start.slice();
    this.falseHard = new IndexSet(weights.length);
    this.falseSoft = new IndexSet(weights.length);
    this.trueCounts = new Int32Array(weights.length);
    this.trueXors = new Int32Array(weights.length);
    for (let clause = 0; clause < weights.length; clause++) {
      for (let at = starts[clause]; at < starts[clause + 1]; at++) {
        if (getBit(start, items[at] >> 1) !== (items[at] & 1)) continue;
        this.trueCounts[clause]++;
        this.trueXors[clause] ^= items[at] >> 1;
      }
      this.credit(clause, weights[clause]);
      if (this.trueCounts[clause] === 0 && starts[clause] < starts[clause + 1])
        this.falseOnesLike(clause).add(clause);
    }
  }

  flip(variable: number): void {
    const { gains, weights, trueCounts, trueXors } = this;
    const { starts, items } = this.index.clausesOfLiteral;
    const gain = gains[variable];
    const lost = 2 * variable + getBit(this.point, variable);
    const won = lost ^ 1;
    for (let at = starts[won]; at < starts[won + 1]; at++) {
      const clause = items[at];
      if (trueCounts[clause] < 2) this.credit(clause, -weights[clause]);
      if (trueCounts[clause]++ === 0) this.falseOnesLike(clause).delete(clause);
      trueXors[clause] ^= variable;
    }
    for (let at = starts[lost]; at < starts[lost + 1]; at++) {
      const clause = items[at];
      trueXors[clause] ^= variable;
      if (--trueCounts[clause] === 0) this.falseOnesLike(clause).add(clause);
      if (trueCounts[clause] < 2) this.credit(clause, weights[clause]);
    }
    gains[variable] = -gain;
    flipBit(this.point, variable);
  }

  /** As `Gains.listTouched`. */
  listTouched(variable: number): number {
    const { touched, trueCounts, trueXors } = this;
    const { starts, items } = this.index.clausesOfLiteral;
    const won = 2 * variable + getBit(this.point, variable);
    let count = 0;
    for (let literal = 2 * variable; literal < 2 * variable + 2; literal++) {
      const own = literal === won ? 1 : 0;
      for (let at = starts[literal]; at < starts[literal + 1]; at++) {
        const clause = items[at];
        const others = trueCounts[clause] - own;
        if (others === 0) count = this.listVariables(clause, count, variable);
        else if (others === 1) touched[count++] = trueXors[clause] ^ (variable & -own);
      }
    }
    return count;
  }

  /** Changes a clause's weight. Lists in `touched` the variables whose gains change, and returns their number. */
  addWeight(clause: number, weight: number): number {
    this.weights[clause] += weight;
    this.credit(clause, weight);
    if (this.trueCounts[clause] === 0) return this.listVariables(clause);
    this.touched[0] = this.trueXors[clause];
    return this.trueCounts[clause] === 1 ? 1 : 0;
  }

  /** Lists a clause's variables in `touched`, from the place `count` on. Returns where they end. */
  listVariables(clause: number, count = 0, except = -1): number {
    const { starts, items } = this.index.literalsOfClause;
    let end = count;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      if (items[at] >> 1 !== except) this.touched[end++] = items[at] >> 1;
    }
    return end;
  }

  /** Any of its variables would win a false clause, and the only true one would lose it. */
  private credit(clause: number, weight: number): void {
    const { gains } = this;
    if (this.trueCounts[clause] === 1) gains[this.trueXors[clause]] -= weight;
    if (this.trueCounts[clause] !== 0) return;
    const { starts, items } = this.index.literalsOfClause;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) gains[items[at] >> 1] += weight;
  }

  private falseOnesLike(clause: number): IndexSet {
    return this.index.weights[clause] < this.index.hardWeight ? this.falseSoft : this.falseHard;
  }
}

savable(ClauseGains);
