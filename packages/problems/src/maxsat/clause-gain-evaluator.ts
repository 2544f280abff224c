import type { Bits, ClauseIndex, GainEvaluator } from '@octs/core';
import { ClauseGains, createBits, forEachDifference } from '@octs/core';
import { ClauseEvaluator } from './clause-evaluator.ts';

/** Gives the values of a `ClauseEvaluator`, and keeps the gains. */
export class ClauseGainEvaluator implements GainEvaluator {
  readonly gains: Float64Array;
  readonly touched: Int32Array;
  private readonly table: ClauseGains;
  private readonly whole: ClauseEvaluator;
  private satisfied: number;

  constructor(
    index: ClauseIndex,
    private readonly divisor: number,
  ) {
    this.table = new ClauseGains(index, createBits(index.dim));
    this.gains = this.table.gains;
    this.touched = this.table.touched;
    this.whole = new ClauseEvaluator(index, 1);
    this.satisfied = this.whole.evaluate(this.table.point);
  }

  evaluate(point: Bits): number {
    return this.whole.evaluate(point) / this.divisor + 0;
  }

  load(point: Bits): void {
    forEachDifference(point, this.table.point, (index) => this.flip(index));
  }

  value(): number {
    return this.satisfied / this.divisor + 0;
  }

  peek(index: number): number {
    return (this.satisfied + this.gains[index]) / this.divisor + 0;
  }

  flip(index: number): void {
    this.satisfied += this.gains[index];
    this.table.flip(index);
  }

  listTouched(index: number): number {
    return this.table.listTouched(index);
  }
}
