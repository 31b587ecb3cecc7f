import { createPostgresBackend, setDefaultBackendFactory, type ConnectionOptions } from 'bullmq';
import { JOB_MIGRATIONS, PostgresJobStore, RedisJobStore, type JobStore } from '#jobs';
import { BurstLimiter, PostgresWindowStore, QUOTA_MIGRATIONS, RedisWindowStore, type WindowStore } from '#quota';
import { required, type Settings } from '#settings';
import { CONNECT_TIMEOUT_MS, FAIL_FAST, migrated, openRedis, poolOf, reconnectDelay } from '#storage';

/** Where the queue, the jobs and the quotas live. */
export interface Backend {
  jobs: JobStore;
  windows: WindowStore;
  bursts: BurstLimiter;
  /** BullMQ's connections: one that adds jobs must fail at once in an outage, one that takes them must sit it out. */
  queueConnection: Record<'adding' | 'taking', ConnectionOptions>;
  close(): Promise<void>;
}

/** The statements are short and wait for the same few rows, so more connections only cost the time to open them. */
const CONNECTIONS = 4;

/** The one place that chooses between Redis and Postgres. */
export function openBackend(settings: Settings): Promise<Backend> {
  return settings.REDIS_URL
    ? openOnRedis(settings.REDIS_URL, settings.RATE_LIMIT_BURST)
    : openOnPostgres(required(settings, 'DATABASE_URL'), settings.RATE_LIMIT_BURST);
}

async function openOnRedis(url: string, burst: number): Promise<Backend> {
  const redis = await openRedis(url);
  const connection = { url, retryStrategy: reconnectDelay };
  return {
    jobs: new RedisJobStore(redis, url),
    windows: new RedisWindowStore(redis),
    bursts: BurstLimiter.onRedis(redis, burst),
    queueConnection: { adding: { ...connection, ...FAIL_FAST }, taking: connection },
    close: () => Promise.resolve(redis.disconnect()),
  };
}

async function openOnPostgres(url: string, burst: number): Promise<Backend> {
  const database = await migrated(poolOf(url, CONNECTIONS), [JOB_MIGRATIONS, QUOTA_MIGRATIONS]);
  const sideDoor = poolOf(url, 1);
  setDefaultBackendFactory(createPostgresBackend);
  const options = {
    connectionString: url,
    migrate: true,
    max: CONNECTIONS / 2,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  };
  // BullMQ's types describe its default backend, whichever factory is set.
  const connection = options as unknown as ConnectionOptions;
  return {
    jobs: new PostgresJobStore(database, sideDoor, url),
    windows: new PostgresWindowStore(database),
    bursts: BurstLimiter.onPostgres(database, burst),
    queueConnection: { adding: connection, taking: connection },
    close: async () => void (await Promise.all([database.end(), sideDoor.end()])),
  };
}
