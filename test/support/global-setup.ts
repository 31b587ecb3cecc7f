import { chromiumPath } from '../browser/chromium.js';
import { hasRedis, hasRedisServer } from './stores.js';

export function setup(): () => void {
  if (process.env.TEST_REQUIRE_REDIS && !hasRedisServer) {
    throw new Error('TEST_REQUIRE_REDIS is set, but redis-server is not on the PATH, so Redis tests would be skipped.');
  }
  if (process.env.TEST_REQUIRE_BROWSER && !chromiumPath) {
    throw new Error('TEST_REQUIRE_BROWSER is set, but chromium is not on the PATH, and CHROMIUM_PATH is not set.');
  }
  return () => {
    if (!chromiumPath) console.warn('SKIPPED: the browser tests. Install chromium, or set CHROMIUM_PATH, to run them.');
    if (!hasRedis) console.warn('SKIPPED: the Redis tests. Install redis-server, or set TEST_REDIS_URL, to run them.');
    else if (!hasRedisServer) console.warn('SKIPPED: the tests that restart Redis. Install redis-server to run them.');
  };
}
