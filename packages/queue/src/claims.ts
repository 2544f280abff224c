import { randomUUID } from 'node:crypto';
import type { RedisNamespace } from './connection.ts';

/** A worker that has been silent for this long has lost its claims. */
const HOLD_MS = 10_000;
/** A claim's own key lasts this many times as long, so that it is seldom renewed. */
const KEY_LIVES = 12;

// A claim names its worker's set of live jobs, and its job: SET/JOB. It is void once the set lacks
// the job. Older releases write a plain token, which holds while its key lasts.
const TAKE = `local own = ARGV[1] .. '/' .. ARGV[2]
redis.call('SADD', ARGV[1], ARGV[2])
redis.call('PEXPIRE', ARGV[1], ARGV[3])
local taken = {}
for index, key in ipairs(KEYS) do
  local claim = redis.call('GET', key)
  local set, job = string.match(claim or '', '^(.*)/(.*)$')
  if not claim or claim == own or (set and redis.call('SISMEMBER', set, job) == 0) then
    redis.call('SET', key, own, 'PX', ARGV[4])
    taken[#taken + 1] = index - 1
  end
end
return taken`;

const RELEASE = `redis.call('SREM', ARGV[1], ARGV[2])
for _, key in ipairs(KEYS) do
  if redis.call('GET', key) == ARGV[1] .. '/' .. ARGV[2] then redis.call('DEL', key) end
end`;

// It answers how many of the jobs Redis had forgotten.
const RENEW = `local forgotten = 0
for index = 2, #ARGV do forgotten = forgotten + 1 - redis.call('SISMEMBER', KEYS[1], ARGV[index]) end
if forgotten > 0 or redis.call('SCARD', KEYS[1]) >= #ARGV then
  redis.call('DEL', KEYS[1])
  for index = 2, #ARGV do redis.call('SADD', KEYS[1], ARGV[index]) end
end
redis.call('PEXPIRE', KEYS[1], ARGV[1])
return forgotten`;

/** One job's hold on runs, which keeps overlapping experiments from computing a run twice. */
export interface Claims {
  /** Claims those of the runs that nobody else holds, and returns their ids. Call it once. */
  take(runIds: readonly string[]): Promise<Set<string>>;
  release(): Promise<void>;
}

interface Hold {
  keys: string[];
  readonly onLost?: () => void;
  /** When its keys must be written again. */
  dueAt: number;
}

/** The claims of one worker's jobs. One short request keeps them all, however many runs they have. */
export class Claimant {
  private readonly key: string;
  private readonly holds = new Map<number, Hold>();
  private jobs = 0;

  constructor(
    private readonly namespace: RedisNamespace,
    private readonly lifeMs: number = HOLD_MS,
  ) {
    this.key = namespace.key(`claimant:${randomUUID()}`);
  }

  /** `onLost` is called if another job has all of its runs, as after this worker was silent for a while. */
  newClaims(onLost?: () => void): Claims {
    const job = this.jobs++;
    return {
      take: async (runIds) => {
        const keys = runIds.map((id) => this.namespace.key(`claim:${id}`));
        // It is listed before the answer comes, or a renewal meanwhile would make it void.
        const hold: Hold = { keys: [], onLost, dueAt: this.nextDue() };
        this.holds.set(job, hold);
        const taken = (await this.evaluate(TAKE, job, keys)) as number[];
        hold.keys = taken.map((index) => keys[index]);
        return new Set(taken.map((index) => runIds[index]));
      },
      release: async () => {
        const hold = this.holds.get(job);
        this.holds.delete(job);
        if (hold) await this.evaluate(RELEASE, job, hold.keys);
      },
    };
  }

  /** Also restores the claims that an emptied Redis has forgotten. */
  async renew(): Promise<void> {
    if (this.holds.size === 0) return;
    const values = [RENEW, 1, this.key, this.lifeMs, ...this.holds.keys()];
    if (await this.namespace.use((redis) => redis.call('EVAL', values)))
      for (const hold of this.holds.values()) hold.dueAt = 0;
    const due = [...this.holds].filter(([, { dueAt }]) => dueAt <= performance.now());
    await Promise.all(
      due.map(async ([job, hold]) => {
        const { keys } = hold;
        const kept = (await this.evaluate(TAKE, job, keys)) as number[];
        if (kept.length === 0 && keys.length > 0) hold.onLost?.();
        hold.dueAt = this.nextDue();
      }),
    );
  }

  /** At some time in the third quarter of a key's life, so that jobs that began together part. */
  private nextDue(): number {
    return performance.now() + (KEY_LIVES * this.lifeMs * (2 + Math.random())) / 4;
  }

  private evaluate(script: string, job: number, keys: readonly string[]): Promise<unknown> {
    const values = [...keys, this.key, job, this.lifeMs, KEY_LIVES * this.lifeMs];
    return this.namespace.use((redis) => redis.call('EVAL', [script, keys.length, ...values]));
  }
}
