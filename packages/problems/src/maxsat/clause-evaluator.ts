import type { Bits, ClauseIndex, Evaluator } from '@octs/core';
import { copyBits, createBits, flipBit, getBit } from '@octs/core';

/** Satisfied weight / divisor, never −0, for any clauses. Exact while Σ |weight| ≤ 2⁵³. */
export class ClauseEvaluator implements Evaluator {
  private readonly current: Bits;
  private readonly trueLiterals: Int32Array;
  private satisfied = 0;

  constructor(
    private readonly index: ClauseIndex,
    private readonly divisor: number,
  ) {
    this.current = createBits(index.dim);
    this.trueLiterals = new Int32Array(index.weights.length);
  }

  evaluate(point: Bits): number {
    const { weights } = this.index;
    let satisfied = this.index.constant;
    for (let clause = 0; clause < weights.length; clause++) {
      satisfied += weights[clause] * Math.min(1, this.countTrue(point, clause));
    }
    return satisfied / this.divisor + 0;
  }

  load(point: Bits): void {
    const { weights } = this.index;
    copyBits(point, this.current);
    this.satisfied = this.index.constant;
    for (let clause = 0; clause < weights.length; clause++) {
      this.trueLiterals[clause] = this.countTrue(point, clause);
      if (this.trueLiterals[clause] > 0) this.satisfied += weights[clause];
    }
  }

  value(): number {
    return this.satisfied / this.divisor + 0;
  }

  peek(index: number): number {
    return this.satisfiedAfter(index) / this.divisor + 0;
  }

  flip(index: number): void {
    const { starts, items } = this.index.clausesOfLiteral;
    const lost = 2 * index + getBit(this.current, index);
    const won = lost ^ 1;
    this.satisfied = this.satisfiedAfter(index);
    for (let at = starts[lost]; at < starts[lost + 1]; at++) this.trueLiterals[items[at]]--;
    for (let at = starts[won]; at < starts[won + 1]; at++) this.trueLiterals[items[at]]++;
    flipBit(this.current, index);
  }

  private countTrue(point: Bits, clause: number): number {
    const { starts, items } = this.index.literalsOfClause;
    let count = 0;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      count += ~(getBit(point, items[at] >> 1) ^ items[at]) & 1;
    }
    return count;
  }

  private satisfiedAfter(index: number): number {
    const lost = 2 * index + getBit(this.current, index);
    return this.satisfied - this.weightWith(lost, 1) + this.weightWith(lost ^ 1, 0);
  }

  /** The weight of a literal's clauses that have just `count` true literals. */
  private weightWith(literal: number, count: number): number {
    const { starts, items } = this.index.clausesOfLiteral;
    let weight = 0;
    for (let at = starts[literal]; at < starts[literal + 1]; at++) {
      if (this.trueLiterals[items[at]] === count) weight += this.index.weights[items[at]];
    }
    return weight;
  }
}
