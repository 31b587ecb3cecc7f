import { createHash } from 'node:crypto';
import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '#storage';
import { ARCHIVE_MIGRATIONS } from '../../apps/archive/src/store/migrations.js';
import { report, startArchive } from '../archive/support.js';
import { projectFile } from '../deploy/tools.js';
import { Cluster } from '../support/cluster.js';

/** Written by the first version, with a generated report. Never edit it: a new format gets a new fixture. */
const FORMAT_1 = JSON.parse(projectFile('test/operations/fixtures/archive-format-1.json')) as {
  secret: string;
  token: string;
  login: { username: string; password: string };
  /** In an order that the foreign keys allow. */
  tables: Record<string, object[]>;
  sequences: Record<string, number>;
  /** What that version answered. A later one may add fields. */
  answers: Record<string, object>;
  sha256s: Record<string, string>;
};

async function loadAtVersion1(url: string): Promise<void> {
  const database = await openDatabase(url, { ...ARCHIVE_MIGRATIONS, steps: ARCHIVE_MIGRATIONS.steps.slice(0, 1) });
  try {
    await database.query('DELETE FROM archive_state');
    for (const [table, rows] of Object.entries(FORMAT_1.tables)) {
      const columns = Object.keys(rows[0]!).join();
      await database.query(
        `INSERT INTO ${table} (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::${table}, $1)`,
        [JSON.stringify(rows)],
      );
    }
    for (const sequence of Object.entries(FORMAT_1.sequences)) await database.query('SELECT setval($1, $2)', sequence);
    const { rows } = await database.query("SELECT tablename FROM pg_tables WHERE starts_with(tablename, 'archive_')");
    expect(rows.map(({ tablename }) => tablename).sort()).toEqual(Object.keys(FORMAT_1.tables).sort());
  } finally {
    await database.end();
  }
}

it('opens an archive of the first storage format whole, and goes on filing into it', async () => {
  const cluster = await Cluster.start({ gateways: 0, workers: 0, pinServices: 0 });
  onTestFinished(() => cluster.stop());
  await loadAtVersion1(cluster.postgres.url);
  const env = { BIOMAPI_SECRET: FORMAT_1.secret, ARCHIVE_ADMIN_USER: '', ARCHIVE_ADMIN_PASSWORD: '' };
  const { stranger } = await startArchive(cluster, env);

  const admin = stranger.with({ Authorization: `Token ${FORMAT_1.token}` });
  for (const [path, answer] of Object.entries(FORMAT_1.answers))
    expect(await admin.get(path), path).toMatchObject(answer);
  for (const [path, sha256] of Object.entries(FORMAT_1.sha256s)) {
    const bytes: Buffer = await admin.get(path);
    expect(createHash('sha256').update(bytes).digest('hex'), path).toBe(sha256);
  }

  await admin.patch('archive/patients/1', { name: 'Zoë Müller' });
  const parts = { 'ZOË MÜL': 1, ller: 1, 'p-1002': 1, '1950-03': 1, zo: 1, Miller: 0 };
  for (const [part, count] of Object.entries(parts))
    expect(await admin.get(`archive/patients?q=${encodeURIComponent(part)}`), part).toMatchObject({ count });

  // This user has a grant for the patient, and no other access.
  const nurse = await stranger.logIn(FORMAT_1.login);
  const id = await nurse.add(await report({ examined: '2025-01-10' }));
  expect((await nurse.get('archive/patients/1')).timeline).toMatchObject([{ id }, { id: 1 }]);
});
