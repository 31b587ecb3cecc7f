import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { persist } from '#service';
import { openRedis } from '#storage';
import { EmbeddedPostgres } from '../../apps/cli/src/serve/embedded-postgres.js';
import { checkPort } from '../../apps/cli/src/serve/free-port.js';

let nextPort = 10_000 + (process.pid % 100) * 100;

/** From below the range that the system gives to outgoing connections, which could take it before it is used. */
export function freePort(): Promise<number> {
  return checkPort('127.0.0.1', nextPort++).catch(freePort);
}

/** A real server that a test owns. */
export interface Store {
  url: string;
  /** Stops it, keeping its data and its port for `resume`. */
  halt(): Promise<void>;
  resume(): Promise<void>;
  remove(): Promise<void>;
}

export const hasRedisServer = spawnSync('redis-server', ['--version']).status === 0;
export const hasRedis = hasRedisServer || Boolean(process.env.TEST_REDIS_URL);

export type BackendName = 'postgres' | 'redis';
export const BACKENDS: BackendName[] = ['postgres', 'redis'];

export function isMissing(backend: BackendName): boolean {
  return backend === 'redis' && !hasRedis;
}

export function scratchFolder(): string {
  return mkdtempSync(join(tmpdir(), 'biomapi-test-'));
}

export async function startPostgres(): Promise<Store> {
  const folder = scratchFolder();
  const postgres = new EmbeddedPostgres(folder, 'test-password');
  await postgres.start();
  return {
    url: postgres.url,
    halt: () => postgres.stop(),
    resume: async () => void (await postgres.start()),
    remove: () => postgres.stop().then(() => rmSync(folder, { recursive: true })),
  };
}

/** Only a Redis of the test's own, where `hasRedisServer`, can be halted. */
export async function startRedis(): Promise<Store> {
  if (!hasRedisServer) return borrowRedis(process.env.TEST_REDIS_URL!);
  const [folder, port] = [scratchFolder(), await freePort()];
  const url = `redis://127.0.0.1:${port}`;
  let server: ChildProcess | undefined;
  const resume = async (): Promise<void> => {
    const flags = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--appendonly', 'yes', '--save', ''];
    server = spawn('redis-server', flags, { stdio: 'ignore' });
    (await persist(() => openRedis(url))).disconnect();
  };
  const halt = async (): Promise<void> => {
    if (server?.kill('SIGTERM')) await once(server, 'exit');
    server = undefined;
  };
  const kill = (): void => void server?.kill('SIGKILL');
  const remove = async (): Promise<void> => {
    await halt();
    process.off('exit', kill);
    rmSync(folder, { recursive: true });
  };
  process.once('exit', kill);
  await resume();
  return { url, halt, resume, remove };
}

/** Each test process takes a database number of its own, and deletes only our keys from it. */
async function borrowRedis(serverUrl: string): Promise<Store> {
  const url = Object.assign(new URL(serverUrl), { pathname: `/${process.env.VITEST_POOL_ID ?? 1}` }).href;
  const clear = async (): Promise<void> => {
    const redis = await openRedis(url);
    for (const key of await redis.keys('biomapi:*')) await redis.del(key);
    redis.disconnect();
  };
  const refuse = (): Promise<void> => Promise.reject(new Error('This test needs redis-server on the PATH.'));
  await clear();
  return { url, halt: refuse, resume: refuse, remove: clear };
}
