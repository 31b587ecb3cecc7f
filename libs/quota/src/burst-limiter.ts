import flexible, { type RateLimiterAbstract } from 'rate-limiter-flexible';
import { BiomError } from '#biometry';
import type { Database, Redis } from '#storage';

const WINDOW_SECONDS = 60;

/** A short limit on requests of any outcome, since failures cost no quota. */
export class BurstLimiter {
  private constructor(private readonly limiter: RateLimiterAbstract) {}

  static onRedis(redis: Redis, points: number): BurstLimiter {
    const options = { storeClient: redis, keyPrefix: 'biomapi:burst', points, duration: WINDOW_SECONDS };
    return new BurstLimiter(new flexible.RateLimiterRedis(options));
  }

  static onPostgres(database: Database, points: number): BurstLimiter {
    const table = { storeClient: database, storeType: 'pool', tableName: 'quota_bursts', tableCreated: true };
    return new BurstLimiter(new flexible.RateLimiterPostgres({ ...table, points, duration: WINDOW_SECONDS }));
  }

  async count(payerId: string): Promise<void> {
    try {
      await this.limiter.consume(payerId);
    } catch (refusal) {
      // With the store down, whatever needs it fails by itself; exports can go on.
      if (!(refusal instanceof flexible.RateLimiterRes)) return;
      const retryAfterSeconds = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      throw new BiomError(
        'RATE_LIMIT_EXCEEDED',
        `The burst limit of ${this.limiter.points} requests a minute is used up. Try again in ${retryAfterSeconds} seconds.`,
        { retryAfterSeconds },
      );
    }
  }
}
