import { openDatabase, type Database } from '#storage';
import { freePort } from '../../../test/support/stores.js';
import { ask } from './load.js';
import { withCluster } from './stage.js';

export const DOCUMENTS_EACH = 5;
const ADMIN = { username: 'admin', password: 'a-password-for-the-benchmark' };
/** Patients to a statement, which must end within the time limit of a query. */
const BATCH = 1000;

/** Patient `n` has the id `P<n>` and the name `Surname<n>x`. Their documents are far apart in the table, as in life. */
const ADD_PATIENTS = `
  WITH added AS (
    INSERT INTO archive_patients (clinic_id, date_of_birth, name)
    SELECT 'P' || n, date '1930-01-01' + n, 'Surname' || n || 'x' FROM generate_series($1::int + 1, $2::int) n RETURNING *)
  INSERT INTO archive_identities SELECT clinic_id, date_of_birth, 'SG', id FROM added`;
const ADD_DOCUMENTS = `
  INSERT INTO archive_documents
    (title, content, search, created, original_filename, mime_type, size, checksum, sha256, page_count, patient_id)
  SELECT 'Report', content, to_tsvector('simple', content), date '2015-01-01' + (id * 7 + $3::int * 700) % 3650,
         'report.pdf', 'application/pdf', 7000, md5(content), md5(content) || md5(name), 1, id
  FROM archive_patients,
       concat_ws(' ', name, clinic_id, 'visit', $3::int, 'IOLMaster OD OS AL K1 K2 ACD', repeat('. ', 300)) content
  WHERE id > $1 AND id <= $2`;

export interface FilledArchive {
  patients: number;
  /** As the admin. `path` is under `/api/`. */
  call<Answer>(path: string, method?: string, body?: object): Promise<Answer>;
}

async function fill(database: Database, patients: number): Promise<void> {
  for (let done = 0; done < patients; done += BATCH) await database.query(ADD_PATIENTS, [done, done + BATCH]);
  for (let visit = 0; visit < DOCUMENTS_EACH; visit++) {
    for (let done = 0; done < patients; done += BATCH) await database.query(ADD_DOCUMENTS, [done, done + BATCH, visit]);
  }
  await database.query('UPDATE archive_state SET version = version + 1');
  await database.query('VACUUM ANALYZE');
}

/** A real archive service whose documents are filler rows with no files. */
export function withArchive<Value>(
  documents: number,
  measure: (archive: FilledArchive) => Promise<Value>,
): Promise<Value> {
  return withCluster({ gateways: 0, workers: 0, pinServices: 0 }, async (cluster) => {
    const [port, patients] = [await freePort(), documents / DOCUMENTS_EACH];
    const env = { ARCHIVE_PORT: `${port}`, ARCHIVE_ADMIN_USER: ADMIN.username, ARCHIVE_ADMIN_PASSWORD: ADMIN.password };
    await cluster.add('archive', env);
    const database = await openDatabase(cluster.postgres.url);
    await fill(database, patients).finally(() => database.end());

    const headers: Record<string, string> = { 'content-type': 'application/json' };
    const call: FilledArchive['call'] = (path, method, body) =>
      ask(`http://127.0.0.1:${port}`, {
        method,
        path: `/api/${path}`,
        headers,
        body: body && Buffer.from(JSON.stringify(body)),
      });
    headers.authorization = `Token ${(await call<{ token: string }>('token/', 'POST', ADMIN)).token}`;
    return measure({ patients, call });
  });
}
