// The public types of `octs-farm`.

import type { Recheck } from '@octs/runner';

/** A point: zeros and ones, x₁ first. Each one that you are given is yours to keep. */
export type Point = number[];

export interface SearchOptions {
  readonly dim: number;
  /** A spec, such as `octs` or `ea:rate=2/d`. By default, `auto`. */
  readonly solver?: string;
  /** Evaluations: a number, or arithmetic in `d`. By default `100*d^2`, or under a time limit `none`. */
  readonly budget?: number | string;
  /** Decides the start point and every random choice. By default, 1. */
  readonly seed?: number;
  /** The first point, in place of the seed's. */
  readonly start?: string | ArrayLike<number | boolean>;
  /** Stops at a value that is at least this good. */
  readonly target?: number;
  /** Stops after this long: seconds, or a time such as `500ms` or `2m`. Your function's time counts. */
  readonly time?: number | string;
  /** The same point may give another value, so `auto` may ask for it again. By default, false. */
  readonly noisy?: boolean;
}

export interface OptimizeOptions extends SearchOptions {
  /** Ends the search, which then gives its best point so far. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second once a value was finite, and at the end. */
  readonly onProgress?: (result: Result) => void;
  /** A file that keeps every evaluation. A later search takes its values from there if it can. */
  readonly log?: string;
  /**
   * Names the function in its log, so that no other function's values are used. By default, a hash
   * of the function's own text. Give one if its values depend on anything else, such as its data.
   */
  readonly logId?: string;
  /** Evaluates the best point this many more times, for a function that is `noisy`. */
  readonly recheck?: number;
}

export interface Result {
  readonly best: number;
  /** The first point that had the best value. */
  readonly x: Point;
  /** That evaluation's number, from 1. */
  readonly bestAt: number;
  readonly evaluations: number;
  /** `budget`, `time`, `target`, `exhausted` or `certified`; `interrupted` until the search has ended. */
  readonly stop: string;
  /** Each strict improvement. */
  readonly trace: Array<[evaluation: number, value: number]>;
  /** With the option `time`: the seconds of search at each entry of `trace`. */
  readonly times?: number[];
  /** With the option `log`: the evaluations that came from it. */
  readonly reused?: number;
  /** With the option `recheck`, unless the search was interrupted. */
  readonly recheck?: Recheck;
}

/** An infinitely bad value marks a point that is not allowed. */
export type Objective = (x: Point) => number | PromiseLike<number>;

/** A function that may also give a BigInt, which a 64-bit float must hold exactly. */
export type BigIntObjective = (x: Point) => number | bigint | PromiseLike<number | bigint>;

/** A search whose caller does the evaluating. */
export interface AskTell {
  /** The next point, or nothing at the end. It stays the same until `tell`. */
  ask(): Point | undefined;
  tell(value: number | bigint): void;
  /** The best so far, once `tell` has had a finite value. */
  result(): Result;
}
