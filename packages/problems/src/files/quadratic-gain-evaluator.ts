import type { Bits, GainEvaluator, QuadraticForm } from '@octs/core';
import { createBits, flipBit, forEachDifference, getBit } from '@octs/core';

/** The values are (constant + the form) / scale. */
export interface ScaledForm extends QuadraticForm {
  readonly scale: number;
  readonly constant: number;
}

/** A peek is one look-up, and a flip a pass over the variable's partners. No value is −0. */
export class QuadraticGainEvaluator implements GainEvaluator {
  readonly gains: Float64Array;
  readonly touched: Int32Array;
  private readonly current: Bits;
  /** What a flip adds to each variable: 1 or −1. */
  private readonly steps: Float64Array;
  private sum: number;

  constructor(private readonly form: ScaledForm) {
    const { linear, starts } = form;
    this.gains = linear.slice();
    this.touched = new Int32Array(
      linear.reduce((most, _, i) => Math.max(most, starts[i + 1] - starts[i]), 0),
    );
    this.current = createBits(linear.length);
    this.steps = new Float64Array(linear.length).fill(1);
    this.sum = form.constant;
  }

  /** It sets the ones in turn, so each partial sum is a value of the problem, and exact. */
  evaluate(point: Bits): number {
    const { linear, starts, partners, weights, scale } = this.form;
    let sum = this.form.constant;
    for (let i = 0; i < linear.length; i++) {
      if (getBit(point, i) === 0) continue;
      let field = linear[i];
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const j = partners[at];
        field += weights[at] * (getBit(point, j) & ((j - i) >>> 31));
      }
      sum += field;
    }
    return sum / scale + 0;
  }

  load(point: Bits): void {
    forEachDifference(point, this.current, (index) => this.flip(index));
  }

  value(): number {
    return this.sum / this.form.scale + 0;
  }

  peek(index: number): number {
    return (this.sum + this.gains[index]) / this.form.scale + 0;
  }

  flip(index: number): void {
    const { gains, steps } = this;
    const { starts, partners, weights } = this.form;
    const step = steps[index];
    this.sum += gains[index];
    gains[index] = -gains[index];
    steps[index] = -step;
    for (let at = starts[index], end = starts[index + 1]; at < end; at++) {
      const partner = partners[at];
      gains[partner] += step * weights[at] * steps[partner];
    }
    flipBit(this.current, index);
  }

  listTouched(index: number): number {
    const { starts, partners } = this.form;
    const count = starts[index + 1] - starts[index];
    for (let i = 0; i < count; i++) this.touched[i] = partners[starts[index] + i];
    return count;
  }
}
