import { performance } from 'node:perf_hooks';

const TICK_MS = 100;
const PATIENCE_MS = 1500;
/** After a fault, the next request is likely to fail too. */
const DOUBTING_MS = 500;

/**
 * A request that is made again and again, to a server that may hang. Only one is under way at a
 * time, and its callers share it. When it is overdue they get an error, and it goes on without them.
 */
export class Probe<Answer> {
  private answer: Promise<Answer> | undefined;
  private fault: unknown;

  constructor(
    private readonly request: () => Promise<Answer>,
    /** The error for an overdue request, unless the one before it gave a reason. */
    private readonly silence: () => Error,
  ) {}

  ask(): Promise<Answer> {
    this.answer ??= new Promise((resolve, reject) => {
      const cancel = afterIdle(this.fault ? DOUBTING_MS : PATIENCE_MS, () =>
        reject(this.fault ?? this.silence()),
      );
      const end = (fault?: unknown): void => {
        cancel();
        this.fault = fault;
        this.answer = undefined;
      };
      this.request().then(
        (answer) => {
          end();
          resolve(answer);
        },
        (error) => {
          end(error);
          reject(error);
        },
      );
    });
    return this.answer;
  }
}

/**
 * A timer that counts only the time in which this thread could have heard an answer, and so not
 * while it computes or is stopped. Returns a cancel function.
 */
function afterIdle(ms: number, action: () => void): () => void {
  let left = ms;
  let before = performance.eventLoopUtilization().idle;
  const timer = setInterval(() => {
    const { idle } = performance.eventLoopUtilization();
    left -= Math.min(idle - before, TICK_MS);
    before = idle;
    if (left > 0) return;
    clearInterval(timer);
    action();
  }, TICK_MS);
  return () => clearInterval(timer);
}
