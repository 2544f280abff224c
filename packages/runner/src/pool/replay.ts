import { eachSeed } from '@octs/experiment';
import { addEnded, emptyOutcome, type Outcome, toFailure } from '../outcomes.ts';
import { type HostProcess, RestartingHost } from './host-process.ts';
import type { BatchReply, Task } from './messages.ts';

/** A run fails once it has broken a process of its own this often. */
const MOST_ATTEMPTS = 2;

/**
 * Runs a broken batch again, run by run, in a process that holds nothing else. Whatever breaks that
 * process is to blame, and a batch that only shared a pool with the culprit loses no run.
 */
export async function replay(
  threadFile: string,
  tasks: readonly Task[],
  send: (host: HostProcess, tasks: readonly Task[]) => Promise<BatchReply>,
  signal: AbortSignal,
): Promise<Outcome> {
  const outcome = emptyOutcome();
  const alone = new RestartingHost(threadFile, 1);

  async function replayRun(task: Task, seed: number): Promise<void> {
    const single: Task[] = [{ ...task, seeds: [[seed, seed]] }];
    for (let attempt = 1; attempt <= MOST_ATTEMPTS && !signal.aborted; attempt++) {
      const reply = await send(alone.current, single);
      if ('ended' in reply) return void addEnded(outcome, single, reply.ended);
      // A timeout cannot be caused by an earlier run in the process, so it is not retried.
      const certain = attempt === MOST_ATTEMPTS || reply.broken.cause === 'timeout';
      if (certain && !signal.aborted) {
        return void outcome.failures.push(toFailure(task.cell, seed, reply.broken, attempt));
      }
    }
  }

  try {
    for (const task of tasks) for (const seed of eachSeed(task.seeds)) await replayRun(task, seed);
    return outcome;
  } finally {
    await alone.close();
  }
}
