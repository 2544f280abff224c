import { isIP } from 'node:net';
import { hidePassword, InputError, messageOf, ServiceError } from '@octs/core';
import { Redis, type RedisOptions } from 'ioredis';

const CONNECT_MS = 3000;
const COMMAND_MS = 5000;

/**
 * The replies of a server that is not, or no longer, a working primary. Before Redis 7, one that is
 * raised inside a script comes in the middle of the message.
 */
const NOT_PRIMARY = /(?:^|[\s-])(?:READONLY|MASTERDOWN|NOREPLICAS|LOADING) /;
const CANNOT_SAVE = /\bMISCONF /;
const IN_CLUSTER = /^(?:CROSSSLOT|CLUSTERDOWN|MOVED) |not allowed in cluster mode/;
/** Never written. Like a farm's keys, they belong to different slots of a cluster. */
const PROBE_KEYS = ['octs:probe:a', 'octs:probe:b'];

/**
 * A client that never hangs: while Redis is away its commands fail at once, and it reconnects at
 * least once a second. Nothing is buffered for later, since all that Redis holds can be made again.
 * It leaves a server that a failover has demoted, and refuses a cluster.
 */
export async function connectRedis(url: string): Promise<Redis> {
  // Every queue listens to this one client.
  const redis = createClient(url).setMaxListeners(Number.POSITIVE_INFINITY);
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS} ms`)), CONNECT_MS);
      // The listener stays: without one, ioredis prints every later error.
      const connected = redis.on('error', reject).connect();
      connected.then(() => failInCluster(redis)).then(resolve, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    throw IN_CLUSTER.test(messageOf(error)) ? clusterRefusal(url) : redisError(url, error);
  } finally {
    clearTimeout(timer);
  }
}

/** Tries a script, because INFO may be forbidden, or answered by a proxy that hides the shards. */
async function failInCluster(redis: Redis): Promise<void> {
  await redis.eval('return 1', PROBE_KEYS.length, ...PROBE_KEYS).catch((error) => {
    if (IN_CLUSTER.test(messageOf(error))) throw error;
  });
}

function clusterRefusal(url: string): InputError {
  return new InputError(
    `OCTS_REDIS_URL names a Redis in cluster mode, which the farm cannot use: ${hidePassword(url)}. ` +
      'Name one with "cluster-enabled no"; it may have replicas. An empty one will do, because ' +
      'the workers rebuild the queue from MongoDB.',
  );
}

/** Throws unless a script may write, as all of a worker's do. It changes nothing. */
export async function checkRedisWritable(redis: Redis, url: string): Promise<void> {
  await redis.eval("return redis.call('DEL', KEYS[1])", 1, PROBE_KEYS[0]).catch((error) => {
    throw redisError(url, error);
  });
}

function redisError(url: string, cause: unknown): ServiceError {
  return new ServiceError(
    `cannot use Redis at ${hidePassword(url)}: ${reasonOf(cause)}.`,
    'redis-unavailable',
  );
}

function reasonOf(cause: unknown): string {
  // A host with several addresses fails with one error for each, and no message of its own.
  const message = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
  if (message.includes('enableOfflineQueue')) return 'no connection';
  if (CANNOT_SAVE.test(message)) {
    return 'it cannot write to its disk, which may be full (MISCONF). Free some space there; no run is lost';
  }
  const reason = hidePassword(message).trim().replace(/\.$/, '');
  const isReplica = /\b(?:READONLY|MASTERDOWN) /.test(message);
  return isReplica ? `it is a replica, and the farm needs the primary. It says: ${reason}` : reason;
}

function createClient(url: string): Redis {
  try {
    const redis = new Redis(url, {
      lazyConnect: true,
      connectTimeout: CONNECT_MS,
      commandTimeout: COMMAND_MS,
      // A cut network leaves a socket that looks open.
      socketTimeout: COMMAND_MS,
      disconnectTimeout: 0,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
      // A failover may leave this connection open, while the address leads to the new primary.
      reconnectOnError: ({ message }) => NOT_PRIMARY.test(message),
    });
    nameServerInTls(redis.options);
    return redis;
  } catch {
    // The driver's own error holds the password.
    throw new InputError(
      'the address of Redis (OCTS_REDIS_URL) is not valid. Write redis://:PASSWORD@HOST:PORT, ' +
        'with special characters of the password percent-encoded.',
    );
  }
}

/**
 * A router in front of many servers picks one by this name (SNI), which Node sends only when told
 * to. RFC 6066 allows neither an IP address nor a final dot. BullMQ's connections copy the options.
 */
function nameServerInTls(options: RedisOptions): void {
  const { tls, host } = options;
  if (!tls || !host || isIP(host)) return;
  // The driver keeps `true` here for a rediss:// address.
  options.tls = { ...(typeof tls === 'object' && tls), servername: host.replace(/\.$/, '') };
}

/** Settings under which Redis may lose jobs. No run is lost, so they are only warnings. */
export async function redisWarnings(redis: Redis): Promise<string[]> {
  // Hosted servers forbid CONFIG, and a few forbid INFO too.
  const info = await redis.info().catch(() => '');
  const warnings: string[] = [];
  if (/^aof_enabled:0/m.test(info)) {
    warnings.push(
      'Redis keeps no append-only file, so after a restart the workers rebuild its queue from ' +
        'MongoDB. Set "appendonly yes".',
    );
  }
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1];
  if (policy && policy !== 'noeviction') {
    warnings.push(`Redis may evict jobs (${policy}). Set "maxmemory-policy noeviction".`);
  }
  return warnings;
}

/** One farm's part of a Redis: every key starts with `prefix`. */
export class RedisNamespace {
  readonly prefix: string;

  constructor(
    readonly redis: Redis,
    private readonly url: string,
    farmId: string,
  ) {
    this.prefix = `octs:${farmId}`;
  }

  key(name: string): string {
    return `${this.prefix}:${name}`;
  }

  /** Turns any failure into a `ServiceError`. BullMQ would wait for a connection for ever. */
  async use<T>(action: (redis: Redis) => Promise<T>): Promise<T> {
    try {
      if (this.redis.status !== 'ready') throw new Error('no connection');
      return await action(this.redis);
    } catch (error) {
      throw redisError(this.url, error);
    }
  }
}
