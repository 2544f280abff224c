import type { Bits } from './bits.ts';
import { InputError } from './errors.ts';
import { Move } from './move.ts';
import type { GainEvaluator, Problem } from './problem.ts';
import { createSolver, type RunSetup, type SavedRun, startOf, tallyFor } from './run-setup.ts';
import type { Busy, Solver } from './solver.ts';
import { structureFor } from './structure.ts';
import type { RunResult, Tally } from './tally.ts';

/**
 * The ask-and-tell driver: its caller evaluates whole points, for example with an async function or
 * another program. It is also the simple reference implementation that tests compare `Run` with.
 */
export class StepwiseRun {
  readonly tally: Tally;
  private readonly move: Move;
  private readonly gains: GainEvaluator | undefined;
  private solver: Solver | undefined;
  private pending: Bits | undefined;
  private isBusy = false;

  constructor(
    private readonly problem: Pick<Problem, 'dim' | 'sense' | 'structure'>,
    private readonly setup: RunSetup,
  ) {
    const { dim } = problem;
    this.tally = tallyFor(problem, setup);
    this.gains = structureFor(problem, setup)?.gainEvaluator();
    if (setup.saved) {
      this.move = setup.saved.move;
      this.solver = setup.saved.solver;
    } else {
      this.pending = startOf(setup, dim);
      this.move = new Move(dim, this.pending);
    }
  }

  /** The next point, or nothing once the run has finished. It stays the same until `tell`. */
  ask(): Bits | undefined {
    for (;;) {
      const answer = this.tryAsk();
      if (answer !== 'busy') return answer;
    }
  }

  /** Like `ask`, but it does not wait out a solver's long step. Call it again after `busy`. */
  tryAsk(): Bits | Busy | undefined {
    if (this.pending === undefined && this.tally.stop === undefined) {
      if (this.setup.stop?.seconds !== undefined) this.move.seconds = this.tally.seconds;
      this.gains?.load(this.move.current);
      const answer = this.solver?.ask(this.move, this.gains);
      const unseen = this.move.takeUnseen();
      this.tally.evaluations += unseen;
      this.isBusy = answer === 'busy' && unseen === 0;
      if (answer === 'busy') {
        this.tally.checkLimits();
        return answer;
      }
      this.tally.stop = answer;
      if (answer === undefined) this.pending = this.move.candidate();
    }
    if (this.pending === undefined) this.solver?.release?.();
    return this.pending;
  }

  /** Takes that point's value, in the problem's own direction. */
  tell(value: number): void {
    const point = this.waiting();
    this.pass(point, this.tally.observe(value, point));
  }

  /** Counts a failed evaluation. The solver is told a value below all earlier ones. */
  skip(): void {
    this.pass(this.waiting(), this.tally.observeFailure());
  }

  /** Whether there is a result yet. */
  get hasValue(): boolean {
    return this.tally.hasValue;
  }

  /** What `ask` must wait for, if anything. */
  prepare(): Promise<void> | undefined {
    return this.tally.stop === undefined ? this.solver?.prepare?.() : undefined;
  }

  /** Nothing while a point waits for its value, in the middle of a solver's long step, or at the end. */
  save(): SavedRun | undefined {
    const { tally, move, solver } = this;
    if (!solver || this.pending || this.isBusy || tally.stop !== undefined) return undefined;
    return { tally: tally.save(), move, solver };
  }

  async close(): Promise<void> {
    await this.solver?.close?.();
  }

  /** The result so far; its `stop` is `interrupted` until the run has finished. */
  result(): RunResult {
    return this.tally.result();
  }

  private waiting(): Bits {
    if (this.pending) return this.pending;
    throw new InputError('no point waits for a value. Call ask first.');
  }

  private pass(point: Bits, score: number): void {
    this.pending = undefined;
    if (this.solver) this.move.settle(this.solver.tell(score));
    else this.solver = createSolver(this.problem, this.setup, point, score);
  }
}
