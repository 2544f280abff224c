import { messageOf, RunError } from './errors.ts';
import { isSkippable, type Oracle, type Problem } from './problem.ts';
import type { Faults, RunSetup, SavedRun } from './run-setup.ts';
import { StepwiseRun } from './stepwise-run.ts';
import type { RunResult, Tally } from './tally.ts';

/** The driver for asynchronous oracles and solvers. It awaits only when one returns a promise. */
export class OracleRun {
  finished = false;
  private readonly steps: StepwiseRun;
  private readonly faults: Faults;
  private closed = false;
  /** The result at the last evaluation, for the wait for a program's exit is no search time. */
  private last: RunResult | undefined;

  constructor(
    private readonly problem: Pick<Problem, 'dim' | 'sense' | 'structure' | 'skipsFailedPoints'>,
    private readonly oracle: Oracle,
    setup: RunSetup,
  ) {
    this.steps = new StepwiseRun(problem, setup);
    this.faults = setup.saved?.faults ?? { failedPoints: 0, sawInfinity: false };
  }

  get tally(): Tally {
    return this.steps.tally;
  }

  get failedPoints(): number {
    return this.faults.failedPoints;
  }

  get hasValue(): boolean {
    return this.steps.hasValue;
  }

  /** Searches for about `seconds`, or to the end. With 0, it makes at most one evaluation. */
  async advance(seconds: number = Number.POSITIVE_INFINITY): Promise<this> {
    const { steps, oracle } = this;
    const deadline = performance.now() + 1000 * seconds;
    do {
      const preparing = steps.prepare();
      if (preparing) await preparing;
      const point = this.closed ? undefined : steps.tryAsk();
      if (point === 'busy') continue;
      if (!point) return this.finish();
      let value: number | Promise<number>;
      try {
        value = oracle.evaluate(point);
        if (typeof value !== 'number') value = await value;
      } catch (error) {
        this.skipFailedPoint(error);
        continue;
      }
      this.faults.sawInfinity ||= !Number.isFinite(value);
      steps.tell(value);
    } while (performance.now() < deadline);
    return this;
  }

  save(): SavedRun | undefined {
    const saved = this.steps.save();
    return saved && { ...saved, faults: this.faults };
  }

  result(): RunResult {
    const { failedPoints } = this;
    return { ...(this.last ?? this.steps.result()), ...(failedPoints > 0 && { failedPoints }) };
  }

  /** Ends the search and closes its solver. The caller closes the oracle. */
  close(): Promise<void> {
    this.closed = true;
    return this.steps.close();
  }

  private skipFailedPoint(error: unknown): void {
    if (!isSkippable(error, this.problem) || this.closed) throw error;
    this.faults.firstFailure ??= messageOf(error);
    this.faults.failedPoints++;
    this.steps.skip();
  }

  private async finish(): Promise<this> {
    if (this.hasValue) this.last = this.steps.result();
    if (this.oracle.finish && !this.closed) await this.oracle.finish();
    this.finished = true;
    const { failedPoints, firstFailure, sawInfinity } = this.faults;
    if (this.hasValue || this.closed || failedPoints === 0) return this;
    const what = sawInfinity
      ? 'failed or was infinitely bad. The first failure'
      : 'failed. The first';
    throw new RunError(`every point ${what}: ${firstFailure}`);
  }
}
