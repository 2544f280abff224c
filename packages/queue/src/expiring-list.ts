import type { RedisNamespace } from './connection.ts';

export const LIFE_MS = 5000;

// Redis's clock decides, since those of the hosts may disagree.
export const NOW = `local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

const PUT = `${NOW}
redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
redis.call('ZADD', KEYS[2], now + ARGV[3], ARGV[1])`;

// It always writes, so that a demoted server refuses it instead of giving an old list.
const EXPIRE = `${NOW}
for _, id in ipairs(redis.call('ZRANGEBYSCORE', KEYS[2], 0, now)) do
  redis.call('HDEL', KEYS[1], id)
end
redis.call('ZREMRANGEBYSCORE', KEYS[2], 0, now)`;

const LIST = `${EXPIRE}
return redis.call('HVALS', KEYS[1])`;

const AGES = `${EXPIRE}
local found = redis.call('ZRANGE', KEYS[2], 0, -1, 'WITHSCORES')
local entries = {}
for at = 1, #found, 2 do
  local text = redis.call('HGET', KEYS[1], found[at])
  if text then entries[#entries + 1] = { text, found[at + 1] - now } end
end
return entries`;

const GET = `${NOW}
local deadline = tonumber(redis.call('ZSCORE', KEYS[2], ARGV[1])) or 0
return deadline > now and redis.call('HGET', KEYS[1], ARGV[1])`;

/** A list in Redis whose entries expire unless `put` refreshes them. */
export class ExpiringList<Entry extends { readonly id: string }> {
  private readonly keys: [entries: string, deadlines: string];

  constructor(
    private readonly namespace: RedisNamespace,
    name: string,
    private readonly lifeMs: number = LIFE_MS,
  ) {
    this.keys = [namespace.key(name), namespace.key(`${name}-deadlines`)];
  }

  async put(entry: Entry): Promise<void> {
    const text = JSON.stringify(entry);
    await this.namespace.use((redis) =>
      redis.eval(PUT, 2, ...this.keys, entry.id, text, this.lifeMs),
    );
  }

  async list(): Promise<Entry[]> {
    const texts = await this.namespace.use((redis) => redis.eval(LIST, 2, ...this.keys));
    return (texts as string[]).map((text) => JSON.parse(text));
  }

  /** With the time since each was last put. */
  async listWithAges(): Promise<Array<{ entry: Entry; ageMs: number }>> {
    const found = await this.namespace.use((redis) => redis.eval(AGES, 2, ...this.keys));
    return (found as Array<[string, number]>).map(([text, leftMs]) => ({
      entry: JSON.parse(text),
      ageMs: this.lifeMs - leftMs,
    }));
  }

  async get(id: string): Promise<Entry | undefined> {
    const text = await this.namespace.use((redis) => redis.eval(GET, 2, ...this.keys, id));
    return text === null ? undefined : JSON.parse(text as string);
  }

  async remove(id: string): Promise<void> {
    await this.namespace.use((redis) => redis.hdel(this.keys[0], id));
  }
}
