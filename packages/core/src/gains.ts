import type { Bits } from './bits.ts';

/** The gain of every flip of the current point. */
export interface Gains {
  /** What each flip would add to the score, in the problem's own whole units. Above 0 is better. */
  readonly gains: Float64Array;
  readonly touched: Int32Array;
  /**
   * After a flip of `index`, lists at the front of `touched` the other variables whose gains it may
   * have changed, some perhaps twice. Returns their number.
   */
  listTouched(index: number): number;
  /** Brings the gains up to date after `move.skipTo`. A solver may load only the current point. */
  load(point: Bits): void;
}

/** Σ linearᵢ xᵢ + Σ w xᵢ xⱼ. Variable i's partners j, and their w, stand from `starts[i]` up to the next start. */
export interface QuadraticForm {
  readonly linear: Float64Array;
  readonly starts: Int32Array;
  readonly partners: Int32Array;
  readonly weights: Float64Array;
}
