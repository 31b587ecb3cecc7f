import { spawn, spawnSync, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { openRedis } from '#storage';
import { Api } from '../support/api.js';
import type { Env } from '../support/cluster.js';
import { SCAN, TEXT_PDF } from '../support/samples.js';
import { freePort, scratchFolder, startPostgres } from '../support/stores.js';
import { APPS, composeWith, SECRETS } from './compose.js';
import { buildWithoutDocker, type Stage } from './dockerfile.js';
import { lacks } from './tools.js';

const LOOPBACK = { HOST: '127.0.0.1', PIN_SERVICE_HOST: '127.0.0.1', METRICS_HOST: '127.0.0.1' };
const PAGES = ['/', '/apidocs', '/openapi.json', '/docs/', '/llms.txt', '/static/js/biompin-sdk.js'];
const folder = scratchFolder();
let image: Stage;

beforeAll(() => {
  chmodSync(folder, 0o755);
  image = buildWithoutDocker(folder);
  // So that nothing can be found there by accident.
  rmSync(join(folder, 'build'), { recursive: true });
});
afterAll(() => rmSync(folder, { recursive: true }));

function inImage(env: Env): SpawnOptions {
  return {
    cwd: image.workdir,
    // There is no writable temporary folder in Compose or Kubernetes.
    env: { PATH: process.env.PATH, TMPDIR: '/nonexistent', ...image.env, ...env, ...LOOPBACK },
    stdio: ['ignore', 'ignore', 'inherit'],
    ...(process.getuid?.() === 0 && image.user),
  };
}

function launch([program, ...args]: string[], options: SpawnOptions): ChildProcess {
  const child = spawn(program!, args, options);
  onTestFinished(async () => void (child.kill() && (await once(child, 'exit'))));
  return child;
}

async function startHealthy(command: string[], [check, ...args]: string[], env: Env): Promise<ChildProcess> {
  const options = inImage({ ...env, METRICS_PORT: `${await freePort()}` });
  const health = (): number | null => spawnSync(check!, args, options).status;
  expect(health()).toBe(1);
  const child = launch(command, options);
  await vi.waitFor(() => expect(health()).toBe(0), { timeout: 60_000, interval: 500 });
  return child;
}

async function expectItWorks(port: number): Promise<void> {
  const api = new Api(`http://127.0.0.1:${port}`);
  await vi.waitFor(async () => expect((await api.status()).status).toBe('operational'), 60_000);
  for (const file of [TEXT_PDF, SCAN]) {
    const { result } = await api.finished((await api.submit(file, { biompin: 'true' })).body.id);
    expect(result.data.right_eye.AL).toBe(file.truth.data.right_eye.AL);
    expect((await api.retrieve(result.biompin.pin)).body.data).toEqual(result.data);
    expect((await api.post('export', { responses: [{ json_data: result }], formats: ['xlsx'] })).status).toBe(200);
  }
  for (const page of PAGES) expect((await api.request(page)).status, page).toBe(200);
}

async function expectCleanStop(child: ChildProcess): Promise<void> {
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
}

it('holds no build tool, source or test, and does not run as root', () => {
  const unwanted = ['node_modules/vitest', 'node_modules/eslint', 'libs', 'dist/test', 'dist/bench', '.env'];
  expect(unwanted.filter((path) => existsSync(join(image.workdir, path)))).toEqual([]);
  expect(image.user?.uid).toBeGreaterThan(0);
});

it('serves everything by its own command', async () => {
  const port = await freePort();
  const server = await startHealthy(image.command!, image.healthCheck!, { PORT: `${port}` });
  await expectItWorks(port);
  await expectCleanStop(server);
});

it.skipIf(lacks('redis-server'))("serves by Compose's commands, settings and health checks", async () => {
  const { services } = composeWith(SECRETS);
  const [port, pinPort, redisPort] = [await freePort(), await freePort(), await freePort()];
  const postgres = await startPostgres();
  onTestFinished(() => postgres.remove());
  launch([...services.redis.command, '--bind', '127.0.0.1', '--port', `${redisPort}`], {
    cwd: folder,
    stdio: 'ignore',
  });

  const onLoopback = (settings: Env): Env => ({
    ...JSON.parse(
      JSON.stringify(settings)
        .replace('@redis:6379', `@127.0.0.1:${redisPort}`)
        .replace('//pin-service:8001', `//127.0.0.1:${pinPort}`)
        .replace(/postgres:\/\/[^"]+/, postgres.url),
    ),
    PORT: `${port}`,
    PIN_SERVICE_PORT: `${pinPort}`,
  });
  const redis = await vi.waitFor(() => openRedis(onLoopback(services.gateway.environment).REDIS_URL!), 10_000);
  expect(await redis.info()).toMatch(/maxmemory_policy:noeviction[^]*aof_enabled:1/);
  redis.disconnect();

  const children = await Promise.all(
    APPS.map((app) => services[app]).map(({ command, healthcheck, environment }) =>
      startHealthy(command, healthcheck.test.slice(1), onLoopback(environment)),
    ),
  );
  await expectItWorks(port);
  await Promise.all(children.map(expectCleanStop));
});
