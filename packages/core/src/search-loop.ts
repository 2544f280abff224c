import type { Batch } from './bits.ts';
import type { Gains } from './gains.ts';
import type { Move } from './move.ts';
import type { Evaluator } from './problem.ts';
import type { Solver } from './solver.ts';
import type { Tally } from './tally.ts';

export type SearchLoop = typeof searchLoop;

/**
 * Makes up to `count` evaluations, fewer if the solver is busy, and returns how many it made. A move
 * of more than `mostFlips` flips is evaluated as a whole point.
 *
 * `loopFor` compiles copies of this function from its text, so it may name nothing outside itself.
 */
function searchLoop(
  solver: Solver,
  evaluator: Evaluator,
  gains: Gains | undefined,
  move: Move,
  tally: Tally,
  mostFlips: number,
  count: number,
): number {
  const { current, flips, shifts } = move;
  const { sign } = tally;
  for (let made = 0; made < count; made++) {
    const answer = solver.ask(move, gains);
    if (answer !== undefined) {
      if (answer !== 'busy') tally.stop = answer;
      return made;
    }

    const { flipCount } = move;
    const byFlips = !move.whole && flipCount <= mostFlips;
    /** The flips that the evaluator has made. Without `peekMany`, it peeks only at the last. */
    let taken = 0;
    let score = sign;
    if (byFlips) {
      if (move.stale || move.shiftCount > 0) {
        if (move.stale) evaluator.load(current);
        else for (let i = 0; i < move.shiftCount; i++) evaluator.flip(shifts[i]);
        move.stale = false;
        move.shiftCount = 0;
      }
      if (flipCount === 0) {
        score *= evaluator.value();
      } else if (flipCount > 1 && evaluator.peekMany) {
        score *= evaluator.peekMany(flips, flipCount);
      } else {
        while (taken < flipCount - 1) evaluator.flip(flips[taken++]);
        score *= evaluator.peek(flips[taken]);
      }
    } else {
      score *= evaluator.evaluate(move.candidate());
    }

    if (!(score <= tally.bestScore && score >= tally.worstScore)) {
      score = tally.note(tally.evaluations + made + 1, score, move.candidate());
      if (tally.stop !== undefined) return made + 1;
    }

    const keep = solver.tell(score);
    if (!byFlips) {
      move.settle(keep);
      continue;
    }
    if (keep) {
      for (let i = taken; i < flipCount; i++) evaluator.flip(flips[i]);
      for (let i = 0; i < flipCount; i++) current[flips[i] >>> 5] ^= 1 << flips[i];
    } else {
      for (let i = 0; i < taken; i++) evaluator.flip(flips[i]);
    }
    move.flipCount = 0;
  }
  return count;
}

/** The same for a solver that asks in batches, and an evaluator that takes them. */
function batchLoop(
  solver: Required<Solver>,
  evaluator: Required<Evaluator>,
  _gains: Gains | undefined,
  { point }: Move,
  tally: Tally,
  _mostFlips: number,
  count: number,
): number {
  const { sign } = tally;
  const batch: Batch = { words: point, at: 0, stride: 0, count: 0 };
  for (let made = 0; made < count; ) {
    const answer = solver.askBatch(batch);
    if (answer !== undefined) {
      if (answer !== 'busy') tally.stop = answer;
      return made;
    }
    batch.count = Math.min(batch.count, count - made);
    const values = evaluator.evaluateBatch(batch);
    for (let i = 0; i < batch.count; i++) {
      let score = sign * values[i];
      made++;
      if (!(score <= tally.bestScore && score >= tally.worstScore)) {
        const at = batch.at + i * batch.stride;
        point.set(batch.words.subarray(at, at + point.length));
        score = tally.note(tally.evaluations + made, score, point);
        if (tally.stop !== undefined) return made;
      }
      solver.tell(score);
    }
  }
  return count;
}

const loops = new WeakMap<object, WeakMap<object, SearchLoop>>();
let copies = 0;

/**
 * The copy of the loop for this class of solver and this class of evaluator. V8 inlines a call only
 * where it has seen few classes, so one shared loop gets several times slower in a thread that has
 * run many pairs.
 */
export function loopFor(solver: Solver, evaluator: Evaluator): SearchLoop {
  const byEvaluator = loops.get(solver.constructor) ?? new WeakMap<object, SearchLoop>();
  loops.set(solver.constructor, byEvaluator);
  const original = solver.askBatch && evaluator.evaluateBatch ? batchLoop : searchLoop;
  const loop = byEvaluator.get(evaluator.constructor) ?? copyOf(original as SearchLoop);
  byEvaluator.set(evaluator.constructor, loop);
  return loop;
}

function copyOf(loop: SearchLoop): SearchLoop {
  try {
    // V8 shares compiled code between equal texts; the number keeps the copies apart.
    return new Function(`'use strict'; return ${loop}; // ${copies++}`)();
  } catch (error) {
    if (error instanceof EvalError) return loop; // The host forbids code from text.
    throw error;
  }
}
