import { randomUUID } from 'node:crypto';
import type { RedisNamespace } from './connection.ts';

const CLAIM_MS = 10_000;

const TAKE = `local taken = {}
for index, key in ipairs(KEYS) do
  local holder = redis.call('GET', key)
  if not holder or holder == ARGV[1] then
    redis.call('SET', key, ARGV[1], 'PX', ARGV[2])
    taken[#taken + 1] = index - 1
  end
end
return taken`;

// After the life, each job has its token and the number of its keys.
const RENEW = `local index = 0
for job = 2, #ARGV, 2 do
  for _ = 1, ARGV[job + 1] do
    index = index + 1
    local holder = redis.call('GET', KEYS[index])
    if not holder or holder == ARGV[job] then redis.call('SET', KEYS[index], ARGV[job], 'PX', ARGV[1]) end
  end
end`;

const RELEASE = `for _, key in ipairs(KEYS) do
  if redis.call('GET', key) == ARGV[1] then redis.call('DEL', key) end
end`;

/** One job's hold on runs, which keeps overlapping experiments from computing a run twice. */
export class Claims {
  private readonly token: string = randomUUID();
  private keys: string[] = [];

  constructor(
    private readonly namespace: RedisNamespace,
    private readonly lifeMs: number = CLAIM_MS,
  ) {}

  /** Claims those of the runs that nobody else holds, and returns their ids. */
  async take(runIds: readonly string[]): Promise<Set<string>> {
    const keys = runIds.map((id) => this.keyOf(id));
    const taken = (await this.evaluate(TAKE, keys)) as number[];
    this.keys = this.keys.concat(taken.map((index) => keys[index]));
    return new Set(taken.map((index) => runIds[index]));
  }

  /** Renews many in one request. Also restores the claims that an emptied Redis has forgotten. */
  static async renew(all: readonly Claims[]): Promise<void> {
    const keys = all.flatMap((claims) => claims.keys);
    if (keys.length === 0) return;
    const [{ namespace, lifeMs }] = all;
    const jobs = all.flatMap((claims) => [claims.token, claims.keys.length]);
    const values = [RENEW, keys.length, ...keys, lifeMs, ...jobs];
    await namespace.use((redis) => redis.call('EVAL', values));
  }

  /** For runs that are stored: nobody needs their claims, so those are not worth a request. */
  letExpire(runIds: readonly string[]): void {
    const over = new Set(runIds.map((id) => this.keyOf(id)));
    this.keys = this.keys.filter((key) => !over.has(key));
  }

  async release(): Promise<void> {
    await this.evaluate(RELEASE, this.keys.splice(0));
  }

  private keyOf(runId: string): string {
    return this.namespace.key(`claim:${runId}`);
  }

  private async evaluate(script: string, keys: string[]): Promise<unknown> {
    if (keys.length === 0) return [];
    const values = [...keys, this.token, this.lifeMs];
    return this.namespace.use((redis) => redis.call('EVAL', [script, keys.length, ...values]));
  }
}
