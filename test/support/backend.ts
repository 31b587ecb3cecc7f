import { afterAll, beforeAll, describe } from 'vitest';
import { openBackend, type Backend } from '#backend';
import { parseSettings } from '#settings';
import { BACKENDS, isMissing, startPostgres, startRedis, type BackendName, type Store } from './stores.js';

export const TEST_BURST = 5;

/** Runs a suite once on each backend. */
export function onEachBackend(title: string, suite: (backend: BackendName) => void): void {
  for (const backend of BACKENDS) describe.skipIf(isMissing(backend))(`${title} on ${backend}`, () => suite(backend));
}

/** Two replicas' connections to one store, opened at the same moment. The list is filled before the tests run. */
export function twoReplicas(name: BackendName): Backend[] {
  const replicas: Backend[] = [];
  let store: Store;
  beforeAll(async () => {
    store = await (name === 'redis' ? startRedis() : startPostgres());
    const url = { [name === 'redis' ? 'REDIS_URL' : 'DATABASE_URL']: store.url };
    const settings = parseSettings({ ...url, RATE_LIMIT_BURST: `${TEST_BURST}` });
    replicas.push(...(await Promise.all([openBackend(settings), openBackend(settings)])));
  });
  afterAll(async () => {
    await Promise.all(replicas.map((replica) => replica.close()));
    await store.remove();
  });
  return replicas;
}
