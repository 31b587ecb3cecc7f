import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readEnvironment } from '#settings';
import { ADMIN, ArchiveClient, report, startArchive } from '../archive/support.js';
import { lacks } from '../deploy/tools.js';
import { Cluster, TEST_SECRET, type Env } from '../support/cluster.js';
import { TEXT_PDF, type TestFile } from '../support/samples.js';
import { freePort } from '../support/stores.js';
import { folderForThisTest, follow } from './manual.js';
import { startOwnPostgres, systemProgram } from './own-postgres.js';
import { Served } from './served.js';

vi.setConfig({ testTimeout: 400_000 });

const WRONG_SECRET = 'another-secret-for-tests-only';
const STORES_ONLY = { gateways: 0, workers: 0, pinServices: 0 };

/** Adds files, and gives a check that the archive, at the same address and for the same token, still has all of them. */
async function fill(admin: ArchiveClient, files: TestFile[]): Promise<() => Promise<void>> {
  const ids: number[] = [];
  for (const file of files) ids.push(await admin.add(file));
  const paths = ids.flatMap((id) => [`documents/${id}/`, `documents/${id}/thumb/`, `archive/documents/${id}/biometry`]);
  const look = (): Promise<unknown[]> =>
    Promise.all([...paths, 'archive/patients/1', 'documents/?query=IOLMaster'].map((path) => admin.get(path)));
  const before = await look();
  return async () => {
    expect(await look()).toEqual(before);
    for (const [index, id] of ids.entries())
      expect(Buffer.compare(await admin.get(`documents/${id}/download/`), files[index]!.bytes)).toBe(0);
  };
}

it.skipIf(lacks('tar'))('restores the archive with the embedded database', async () => {
  const desk = folderForThisTest();
  const [lost, restored] = [join(desk, 'lost'), join(desk, 'restored')];
  const ARCHIVE_PORT = `${await freePort()}`;
  const serve = async (dataFolder: string, settings: Env = {}): Promise<Served> => {
    const server = await Served.start(dataFolder, { ARCHIVE_PORT, ...settings });
    onTestFinished(() => server.stop());
    return server;
  };
  const first = await serve(lost, { ARCHIVE_ADMIN_USER: ADMIN.username, ARCHIVE_ADMIN_PASSWORD: ADMIN.password });
  const admin = await new ArchiveClient(`http://127.0.0.1:${ARCHIVE_PORT}`).logIn(ADMIN);
  const expectWhole = await fill(admin, [await report(), TEXT_PDF]);
  await first.stop();

  for (const step of ['Back up the data folder', 'Copy the generated secret'])
    await follow(step, desk, { BIOMAPI_DATA_DIR: lost });
  rmSync(lost, { recursive: true });
  const backup = gunzipSync(readFileSync(join(desk, 'biomapi.tar.gz')));
  expect(backup.includes(Buffer.from(TEXT_PDF.bytes.subarray(100_000, 100_032)))).toBe(false);

  await follow('Restore the data folder', desk, { BIOMAPI_DATA_DIR: restored });
  await serve(restored);
  await expectWhole();
});

it.skipIf(lacks('openssl', 'pg_dump', 'pg_restore', systemProgram('initdb')))(
  'restores a dump taken while it serves, refuses a wrong secret, and keeps its files through a rotation',
  async () => {
    const desk = folderForThisTest();
    const [lost, restored] = [await startOwnPostgres(), await startOwnPostgres()];
    const cluster = await Cluster.start({ ...STORES_ONLY, env: { DATABASE_URL: lost } });
    onTestFinished(() => cluster.stop());
    const { admin, service } = await startArchive(cluster);
    const expectWhole = await fill(admin, [await report(), TEXT_PDF]);
    await follow('Dump the database', desk, { DATABASE_URL: lost });
    await follow('Restore the dump', desk, { DATABASE_URL: restored });

    const refusal = "BIOMAPI_SECRET is not the secret that the archive's files were sealed with";
    await expect(service.restart({ DATABASE_URL: restored, BIOMAPI_SECRET: WRONG_SECRET })).rejects.toThrow(refusal);

    writeFileSync(join(desk, '.env'), `BIOMAPI_SECRET=${TEST_SECRET}`);
    for (const step of ['1. Introduce the new secret', '2. Swap the two', '3. Drop the old secret']) {
      await follow(step, desk);
      const { BIOMAPI_SECRET = '', BIOMAPI_SECRET_PREVIOUS = '' } = readEnvironment(join(desk, '.env'));
      await service.restart({ BIOMAPI_SECRET, BIOMAPI_SECRET_PREVIOUS });
      await expectWhole();
    }
    expect(await admin.add(await report({ examined: '2025-01-10' }))).toBeGreaterThan(2);
    await expect(service.restart({ BIOMAPI_SECRET: TEST_SECRET })).rejects.toThrow(refusal);
  },
);
