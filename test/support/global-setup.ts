import { hasRedis, hasRedisServer } from './stores.js';

export function setup(): () => void {
  if (process.env.TEST_REQUIRE_REDIS && !hasRedisServer) {
    throw new Error('TEST_REQUIRE_REDIS is set, but redis-server is not on the PATH, so Redis tests would be skipped.');
  }
  return () => {
    if (!hasRedis) console.warn('SKIPPED: the Redis tests. Install redis-server, or set TEST_REDIS_URL, to run them.');
    else if (!hasRedisServer) console.warn('SKIPPED: the tests that restart Redis. Install redis-server to run them.');
  };
}
