import { counted, formatCount, formatDuration } from '@octs/core';
import type {
  FailureSummary,
  Farm,
  ProgressOptions,
  RunOptions,
  Status,
  Submitted,
} from '@octs/library';
import { hasEnded } from '@octs/library';
import { describeFailures } from './describe-failures.ts';
import { Interrupts } from './interrupts.ts';
import { say } from './output.ts';
import { ProgressDisplay } from './progress-display.ts';

/** Shows a grid's way from submission to its end on stderr, and lets Ctrl-C stop it meanwhile. */
export class RunMonitor {
  submitted: Submitted | undefined;
  private readonly interrupts = new Interrupts();
  private readonly display = new ProgressDisplay(process.stderr);
  private startedAt = performance.now();
  private endedAt: number | undefined;

  constructor(private readonly farm: Farm) {}

  /** Gives `call` the options that connect it to this monitor. */
  async follow<T>(
    call: (options: Required<Pick<RunOptions, 'signal' | 'onSubmit' | 'onProgress'>>) => Promise<T>,
  ): Promise<T> {
    try {
      return await call({
        signal: this.interrupts.signal,
        onSubmit: (submitted) => {
          this.submitted = submitted;
          this.startedAt = performance.now();
          this.interrupts.listen();
          say(describeSubmitted(submitted));
        },
        onProgress: (status) => {
          if (this.endedAt !== undefined) return;
          if (hasEnded(status) || this.interrupts.signal.aborted) return this.end(status);
          this.interrupts.listen();
          this.display.update(status);
        },
      });
    } finally {
      if (this.endedAt === undefined) this.end();
    }
  }

  /** Says how it ended, and sets the exit code. Only a `finished` one is worth reporting on. */
  async conclude(status: Status, failures?: FailureSummary): Promise<void> {
    const { name, state, failed } = status;
    if (failed > 0)
      process.stderr.write(describeFailures(failures ?? (await this.farm.failures(name))));
    if (state !== 'finished') say(this.unfinished(status));
    else if (failed > 0)
      say(`${counted(failed, 'run')} failed. The same command, or octs retry, tries them again.`);
    else if (this.submitted?.missing !== 0) {
      say(`Finished in ${formatDuration(((this.endedAt as number) - this.startedAt) / 1000)}.`);
    }
    if (failed > 0 || state !== 'finished') process.exitCode ||= 1;
  }

  private end(status?: Status): void {
    this.endedAt = performance.now();
    this.display.finish(status);
    this.interrupts.release();
  }

  private unfinished({ state, done, total }: Status): string {
    const kept = `${formatCount(done)} of ${counted(total, 'run')} stored`;
    if (state !== 'active') return `The experiment was ${state}, with ${kept}.`;
    return this.farm.mode === 'farm'
      ? `Stopped waiting, with ${kept}. The workers go on, and the same command carries on waiting.`
      : `Interrupted, with ${kept}. The same command carries on from there.`;
  }
}

export function describeSubmitted({ name, total, missing }: Submitted): string {
  return `${name}: ${counted(total, 'run')}, ${formatCount(total - missing)} already stored, ${formatCount(missing)} to run.`;
}

export function noteUnusedThreads(farm: Farm, { threads }: ProgressOptions): void {
  if (threads !== undefined && farm.mode === 'farm')
    say('--threads has no effect here: on the farm, the workers compute.');
}
