import pg from 'pg';
import { openRedis } from '#storage';
import type { Cluster } from './cluster.js';

export async function query(cluster: Cluster, sql: string, values: unknown[] = []): Promise<any[]> {
  const client = new pg.Client(cluster.postgres.url);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** Every row of every table, and every Redis key with its value, as one text with a byte for each character. */
export async function dumpStores(cluster: Cluster): Promise<string> {
  const contents: unknown[] = [];
  const tables = `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
                  WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`;
  for (const { name } of await query(cluster, tables))
    contents.push(name, await query(cluster, `SELECT * FROM ${name}`));

  if (cluster.redis) {
    const redis = await openRedis(cluster.redis.url);
    const readers: Record<string, (string | number)[]> = {
      string: ['get'],
      hash: ['hgetall'],
      set: ['smembers'],
      list: ['lrange', 0, -1],
      zset: ['zrange', 0, -1],
      stream: ['xrange', '-', '+'],
      none: ['exists'],
    };
    for (const key of await redis.keys('biomapi:*')) {
      const [command, ...rest] = readers[await redis.type(key)];
      contents.push(key, await redis.callBuffer(String(command), key, ...rest));
    }
    redis.disconnect();
  }
  return flatten(contents);
}

function flatten(value: unknown): string {
  if (Buffer.isBuffer(value)) return value.toString('latin1');
  if (typeof value === 'object' && value !== null) return Object.values(value).map(flatten).join('\n');
  return Buffer.from(String(value)).toString('latin1');
}
