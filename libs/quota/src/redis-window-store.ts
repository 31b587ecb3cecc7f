import { RedisScript, type Redis } from '#storage';
import { WindowStore, type Claim, type WindowState } from './window-store.js';

// A sorted set of slots, scored by the moment each drops out. The key lives as long as its last slot.
const KEEP_KEY = `
  local function keepKey(till)
    local time = redis.call('TIME')
    local ttl = math.max(tonumber(till) - time[1] * 1000, 0) + 60000
    if redis.call('PTTL', KEYS[1]) < ttl then redis.call('PEXPIRE', KEYS[1], string.format('%d', ttl)) end
  end`;

const CLAIM = new RedisScript<[granted: number, used: number, nextFreeAt: number]>(`${KEEP_KEY}
  local slot, limit, till, now = ARGV[1], tonumber(ARGV[2]), ARGV[3], ARGV[4]
  redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
  local used = redis.call('ZCARD', KEYS[1])
  local granted = redis.call('ZSCORE', KEYS[1], slot) and 1 or 0
  if granted == 0 and used < limit then
    redis.call('ZADD', KEYS[1], till, slot)
    keepKey(till)
    granted, used = 1, used + 1
  end
  return { granted, used, tonumber(redis.call('ZRANGE', KEYS[1], 0, 0, 'WITHSCORES')[2] or 0) }`);

const EXTEND = new RedisScript<null>(`${KEEP_KEY}
  redis.call('ZADD', KEYS[1], 'XX', 'GT', ARGV[2], ARGV[1])
  keepKey(ARGV[2])`);

export class RedisWindowStore extends WindowStore {
  constructor(private readonly redis: Redis) {
    super();
  }

  async claim({ window, slot, limit, until, now }: Claim): Promise<WindowState & { granted: boolean }> {
    const [granted, used, nextFreeAt] = await CLAIM.run(this.redis, [keyOf(window)], [slot, limit, until, now]);
    return { granted: granted === 1, used, nextFreeAt: nextFreeAt || null };
  }

  async extend(window: string, slot: string, until: number): Promise<void> {
    await EXTEND.run(this.redis, [keyOf(window)], [slot, until]);
  }

  async release(window: string, slot: string): Promise<void> {
    await this.redis.zrem(keyOf(window), slot);
  }

  sweep(): Promise<void> {
    return Promise.resolve();
  }
}

function keyOf(window: string): string {
  return `biomapi:quota:${window}`;
}
