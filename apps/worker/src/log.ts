import { writeSync } from 'node:fs';
import { type Logger, pino } from 'pino';

const STDERR = 2;
const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** JSON lines on stderr. A line that cannot be written, as on a full disk, is lost and stops nothing. */
export function openLog(): Logger {
  let isTorn = false;
  function write(line: string): void {
    let rest = Buffer.from(isTorn ? `\n${line}` : line);
    while (rest.length > 0) {
      try {
        rest = rest.subarray(writeSync(STDERR, rest));
        isTorn = rest.length > 0;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
        // The reader of a pipe is behind.
        Atomics.wait(PAUSE, 0, 0, 10);
      }
    }
  }
  return pino(
    { timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    { write },
  );
}
