import { type ChildProcess, fork } from 'node:child_process';
import { once, setMaxListeners } from 'node:events';
import { constants, setPriority } from 'node:os';
import { fileURLToPath } from 'node:url';
import { type FarmAddresses, runWorker } from '@octs/farm';
import { ThreadClock, WaitingPool } from './waiting-pool.ts';

/** The argument with which this tool starts itself as a host. */
export const AS_HOST = '--as-host';

interface Crew extends FarmAddresses {
  readonly workers: number;
  /** Of each worker. */
  readonly threads: number;
  readonly runSeconds: number;
}

/** What a host's workers have done so far. */
export interface Reading {
  readonly busy: number;
  readonly threadSeconds: number;
  readonly runs: number;
  /** The host's own clock, and its processor time. */
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** How often each warning or error was logged. */
  readonly complaints: Record<string, number>;
}

/** A child process full of worker loops. It answers each message with a reading. */
export class WorkerHost {
  private readonly child: ChildProcess = fork(fileURLToPath(import.meta.url), [AS_HOST]);
  private readonly died = once(this.child, 'exit').then(([code]) => {
    throw new Error(`A process of workers exited with ${code}.`);
  });

  constructor() {
    this.died.catch(() => {});
  }

  async ask(message: Crew | 'read' | 'stop'): Promise<Reading> {
    this.child.send(message);
    return (await Promise.race([once(this.child, 'message'), this.died]))[0];
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }
}

export function serveAsHost(): void {
  // Real workers have machines of their own, and take no time from the servers or from `status`.
  setPriority(constants.priority.PRIORITY_LOW);
  const clock = new ThreadClock();
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const complaints: Record<string, number> = {};
  const complain = (_: object, text: string): void => {
    complaints[text] = (complaints[text] ?? 0) + 1;
  };
  const workers: Array<Promise<number>> = [];

  function startWorker({ threads, runSeconds, redisUrl, mongoUri }: Crew): Promise<unknown> {
    return new Promise((ready) => {
      const worker = runWorker({
        redisUrl,
        mongoUri,
        threads,
        openPool: async () => new WaitingPool(threads, runSeconds, clock),
        // As under Slurm, a worker also looks whether it is still needed.
        idleSeconds: 3600,
        log: { info: ready, warn: complain, error: complain },
        describe: String,
        signal: stopping.signal,
      });
      workers.push(worker);
    });
  }

  process.on('disconnect', () => process.exit());
  process.on('message', async (message: Crew | 'read' | 'stop') => {
    if (message === 'stop') {
      stopping.abort();
      await Promise.all(workers);
    } else if (message !== 'read') {
      while (workers.length < message.workers) await startWorker(message);
    }
    const { user, system } = process.cpuUsage();
    const reading: Reading = {
      busy: clock.busy,
      threadSeconds: clock.read(),
      runs: clock.runs,
      seconds: performance.now() / 1000,
      cpuSeconds: (user + system) / 1e6,
      complaints,
    };
    process.send?.(reading);
  });
}
