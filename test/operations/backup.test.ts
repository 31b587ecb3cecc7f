import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readEnvironment } from '#settings';
import { lacks } from '../deploy/tools.js';
import { Api } from '../support/api.js';
import { TEST_SECRET, type Env } from '../support/cluster.js';
import { expectOpens, folderForThisTest, follow, share } from './manual.js';
import { startOwnPostgres, systemProgram } from './own-postgres.js';
import { Served } from './served.js';

// Each test starts the whole server several times.
vi.setConfig({ testTimeout: 400_000 });

async function serve(dataFolder: string, settings?: Env): Promise<{ api: Api; server: Served }> {
  const server = await Served.start(dataFolder, settings);
  onTestFinished(() => server.stop());
  return { api: new Api(server.url), server };
}

it.skipIf(lacks('tar', 'openssl'))(
  'restores the embedded database, and then rotates its generated secret',
  async () => {
    const desk = folderForThisTest();
    const [lost, restored] = [join(desk, 'lost'), join(desk, 'restored data')];
    const first = await serve(lost);
    const shared = await share(first.api);
    await expect(follow('Back up the data folder', desk, { BIOMAPI_DATA_DIR: lost })).rejects.toThrow('Command failed');
    expect(existsSync(join(desk, 'biomapi.tar.gz'))).toBe(false);

    await first.server.stop();
    await follow('Back up the data folder', desk, { BIOMAPI_DATA_DIR: lost });
    await follow('Copy the generated secret', desk, { BIOMAPI_DATA_DIR: lost });
    rmSync(lost, { recursive: true });
    const secret = readFileSync(join(desk, 'biomapi.secret'), 'utf8').trim();
    const backup = gunzipSync(readFileSync(join(desk, 'biomapi.tar.gz')));
    expect([secret, shared.biompin.pin, 'right_eye'].filter((text) => backup.includes(text))).toEqual([]);

    await follow('Restore the data folder', desk, { BIOMAPI_DATA_DIR: restored });
    await expect(serve(restored, { BIOMAPI_SECRET: TEST_SECRET })).rejects.toThrow('is not the secret');
    const second = await serve(restored);
    await expectOpens(second.api, shared);
    await second.server.stop();

    for (const step of ['Before you start', '1. Introduce the new secret', '2. Swap the two']) {
      await follow(step, desk, { BIOMAPI_DATA_DIR: restored });
    }
    const { BIOMAPI_SECRET = '', BIOMAPI_SECRET_PREVIOUS = '' } = readEnvironment(join(desk, '.env'));
    expect([BIOMAPI_SECRET, BIOMAPI_SECRET_PREVIOUS]).toEqual([expect.stringMatching(/^\w{64}$/), secret]);
    const { api } = await serve(restored, { BIOMAPI_SECRET, BIOMAPI_SECRET_PREVIOUS });
    for (const result of [shared, await share(api)]) await expectOpens(api, result);
  },
);

it.skipIf(lacks('pg_dump', 'pg_restore', systemProgram('initdb')))(
  "restores a dump of the operator's own Postgres, taken while it serves, on another server",
  async () => {
    const desk = folderForThisTest();
    const [lost, restored] = [await startOwnPostgres(), await startOwnPostgres()];
    const first = await serve(desk, { DATABASE_URL: lost, BIOMAPI_SECRET: TEST_SECRET });
    const before = await share(first.api);
    await follow('Dump the database', desk, { DATABASE_URL: lost });
    const after = await share(first.api);
    await first.server.stop();

    await follow('Restore the dump', desk, { DATABASE_URL: restored });
    const { api } = await serve(desk, { DATABASE_URL: restored, BIOMAPI_SECRET: TEST_SECRET });
    expect((await api.used()).biomjson).toBe(1);
    expect((await api.retrieve(after.biompin.pin)).status).toBe(404);
    for (const result of [before, await share(api)]) await expectOpens(api, result);
  },
);
