// Apart from connect-servers.ts, because `status` needs no BullMQ, and starts faster without it.

import { connectRedis, RedisNamespace, redisWarnings } from '@octs/queue';
import { type MongoStore, Windows } from '@octs/store';

/** Connects to the keys in Redis that belong to this store. */
export async function connectNamespace(
  store: MongoStore,
  redisUrl: string,
  warn: (message: string) => void,
): Promise<RedisNamespace> {
  const redis = await connectRedis(redisUrl);
  try {
    const namespace = new RedisNamespace(redis, redisUrl, await new Windows(store).farmId());
    for (const warning of await redisWarnings(redis)) warn(warning);
    return namespace;
  } catch (error) {
    redis.disconnect();
    throw error;
  }
}
