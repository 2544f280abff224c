import type { RedisNamespace } from './connection.ts';

/** A turn that is not given back ends after this long: its holder may have died. */
const TURN_MS = 5000;

/**
 * Lets one process at a time do a chore that any could do. It saves work, and guards nothing: two
 * may have a turn at once, after a slow chore or a loss of Redis.
 */
export class Turns {
  constructor(private readonly namespace: RedisNamespace) {}

  /** Does the chore unless another has the turn. The chore returns the milliseconds until the next. */
  async take(name: string, chore: () => Promise<number>): Promise<boolean> {
    const { namespace } = this;
    const key = namespace.key(`turn:${name}`);
    if (!(await namespace.use((redis) => redis.set(key, '', 'PX', TURN_MS, 'NX')))) return false;
    let restMs = 0;
    try {
      restMs = Math.ceil(await chore());
    } finally {
      // If this fails, the turn runs out.
      await namespace.use((redis) => redis.pexpire(key, restMs)).catch(() => {});
    }
    return true;
  }
}
