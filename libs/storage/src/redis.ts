import { createHash } from 'node:crypto';
import { Redis } from 'ioredis';
import { outageLogger } from '#service';
import { explainConnectionFailure } from './connection-failure.js';

export type { Redis };

/** With Redis down a command fails at once. Queued, it would still run after its caller had given up. */
export const FAIL_FAST = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 10_000,
} as const;

export function reconnectDelay(attempt: number): number {
  return Math.min(attempt * 100, 1000);
}

export async function openRedis(url: string): Promise<Redis> {
  const redis = new Redis(url, { ...FAIL_FAST, retryStrategy: reconnectDelay, lazyConnect: true });
  // `connect` itself only says that the connection closed.
  let cause: unknown;
  redis.once('error', (error) => (cause = error));
  try {
    await redis.connect();
  } catch (error) {
    redis.disconnect();
    throw explainConnectionFailure('Redis', 'REDIS_URL', cause ?? error);
  }
  return redis.on('error', outageLogger('redis'));
}

/** Lua that runs atomically. Strings in its answer arrive as Buffers. */
export class RedisScript<Answer> {
  readonly #sha: string;

  constructor(private readonly lua: string) {
    this.#sha = createHash('sha1').update(lua).digest('hex');
  }

  async run(redis: Redis, keys: string[], values: (string | number | Buffer)[]): Promise<Answer> {
    const rest = [keys.length, ...keys, ...values];
    try {
      return (await redis.callBuffer('evalsha', this.#sha, ...rest)) as Answer;
    } catch (error) {
      if (!(error as Error).message.startsWith('NOSCRIPT')) throw error;
      return (await redis.callBuffer('eval', this.lua, ...rest)) as Answer;
    }
  }
}
