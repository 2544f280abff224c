import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import type { Workbench } from '../support/workbench.ts';

/** The processor time of this bench's Redis and MongoDB so far. Only Linux tells it. */
export function serverSeconds({ folder }: Workbench): number[] {
  const pids = existsSync('/proc') ? readdirSync('/proc').filter((name) => /^\d+$/.test(name)) : [];
  return ['redis-server', 'mongod'].map((program) => {
    for (const pid of pids) {
      try {
        const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ');
        const own =
          fields[1] === `(${program})` && readlinkSync(`/proc/${pid}/cwd`).startsWith(folder);
        if (own) return (Number(fields[13]) + Number(fields[14])) / 100;
      } catch {
        // The process has ended, or is another user's.
      }
    }
    return Number.NaN;
  });
}
