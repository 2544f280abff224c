import { hidePassword, ServiceError } from '@octs/core';
import type { RedisNamespace } from '@octs/queue';
import { type MongoStore, Windows } from '@octs/store';
import { Probe } from '../probe.ts';

const loadDriver = (): Promise<typeof import('./connect-namespace.ts')> =>
  import('./connect-namespace.ts');

/** A backend's connection to Redis. It is made at its first use, so all that needs only the store works without it. */
export class RedisLink {
  private readonly farmId = new Lazy(() => new Windows(this.store).farmId());
  private readonly client = new Lazy(async () => (await loadDriver()).connectRedis(this.url));
  private readonly keys = new Lazy(async () => {
    const [farmId, redis] = await Promise.all([this.farmId.get(), this.client.get()]);
    return (await loadDriver()).namespaceOf(farmId, redis, this.url, this.warn);
  });

  constructor(
    private readonly store: MongoStore,
    private readonly url: string,
    private readonly warn: (message: string) => void,
  ) {}

  namespace(): Promise<RedisNamespace> {
    return this.keys.get();
  }

  /** A form of `read` that gives up within about 2 s if Redis is frozen. */
  prompt<T>(read: (namespace: RedisNamespace) => Promise<T>): () => Promise<T> {
    const reason = `cannot use Redis at ${hidePassword(this.url)}: no answer.`;
    const probe = new Probe(
      async () => read(await this.namespace()),
      () => new ServiceError(reason, 'redis-unavailable'),
    );
    return async () => {
      // A slow MongoDB must not be taken for a silent Redis.
      await this.farmId.get();
      return probe.ask();
    };
  }

  /** Throws unless Redis takes writes. It needs no MongoDB. */
  async ping(): Promise<void> {
    const redis = await this.client.get();
    await (await loadDriver()).checkRedisWritable(redis, this.url);
  }

  async close(): Promise<void> {
    (await this.client.made?.catch(() => undefined))?.disconnect();
  }
}

/** Made at its first use. After a failure, the next use tries again. */
class Lazy<T> {
  made: Promise<T> | undefined;

  constructor(private readonly make: () => Promise<T>) {}

  get(): Promise<T> {
    this.made ??= this.make().catch((error) => {
      this.made = undefined;
      throw error;
    });
    return this.made;
  }
}
