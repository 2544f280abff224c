// Apart from connect-servers.ts, because `status` needs no BullMQ, and starts faster without it.

import { checkRedisWritable, connectRedis, RedisNamespace, redisWarnings } from '@octs/queue';

export { checkRedisWritable, connectRedis };

/** The keys in Redis that belong to this farm. */
export async function namespaceOf(
  farmId: string,
  redis: RedisNamespace['redis'],
  redisUrl: string,
  warn: (message: string) => void,
): Promise<RedisNamespace> {
  for (const warning of await redisWarnings(redis)) warn(warning);
  return new RedisNamespace(redis, redisUrl, farmId);
}

/** Throws unless a farm could use this Redis. It keeps no connection. */
export async function visitRedis(redisUrl: string): Promise<void> {
  const redis = await connectRedis(redisUrl);
  await checkRedisWritable(redis, redisUrl).finally(() => redis.disconnect());
}
