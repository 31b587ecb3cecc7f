import { beforeAll, describe, expect, it } from 'vitest';
import { ROLES } from '#archive-api';
import { query } from '../support/dump.js';
import type { TestFile } from '../support/samples.js';
import { ROUTES, type Route } from './route-table.js';
import { formWith, letter, report, useArchive, type ArchiveClient } from './support.js';

// Rows about the hidden patient get ids from HIDDEN up, in every table, and nothing has ids from ABSENT up.
const [HIDDEN, ABSENT] = [5000, 9000];
const SECRET = /Xanthe|Wolkenstein|H-777|1961-08-23|24\.87|secret/i;
const QUERIES = [
  'page_size=1000&full_perms=true',
  'query=Wolkenstein&term=wolk&q=H-777001&name__icontains=secret',
  'query=secret* OR AL&term=secr&q=1961&ordering=-document_count',
  'query=-zzz&term=a&format=fhir',
  'search=secret',
  'needs_review=true&status=FAILURE',
  'archive_serial_number__isnull=false',
  'custom_field_query=["Remark","icontains","secret"]',
  `id__in=${HIDDEN}&document=${HIDDEN}`,
  `patient__id=${HIDDEN}`,
  `tags__id=${HIDDEN}`,
  `more_like_id=${HIDDEN}`,
  'more_like_id=1',
];
/** Serial numbers are the whole archive's: this one tells how far they have got, and nothing of whose they are. */
const SHARED = 'GET /documents/next_asn';

const t = useArchive();
const outsiders: Record<string, ArchiveClient> = {};
let [viewer, editor]: ArchiveClient[] = [];
let hiddenReport: TestFile;
let before: Record<string, unknown>;

/** All that the outsiders can read. */
async function everythingReadable(): Promise<Record<string, unknown>> {
  const seen: Record<string, unknown> = {};
  for (const [who, client] of Object.entries(outsiders)) {
    for (const { path, name } of ROUTES.filter(({ method, name }) => method === 'GET' && name !== SHARED)) {
      const calls = path.includes(':id')
        ? [0, 1, 2, 3].map((offset) => path.replace(':id', `${HIDDEN + offset}`))
        : QUERIES.slice(0, who === 'editor' ? undefined : 2).map((search) => `${path}?${search}`);
      const answers = await Promise.all(calls.map((call) => client.request('GET', call)));
      answers.forEach(({ status, body }, index) => (seen[`${who}: ${name} ${calls[index]}`] = { status, body }));
    }
  }
  return seen;
}

async function addHiddenPatient(): Promise<void> {
  const { admin, cluster } = t;
  await query(
    cluster,
    `SELECT setval(oid, ${HIDDEN}, false) FROM pg_class WHERE relkind = 'S' AND relname LIKE 'archive%'`,
  );
  const who = { name: 'Wolkenstein, Xanthe', id: 'H-777001', born: '1961-08-23', rightAL: '24.87', leftAL: '24.80' };
  hiddenReport = await report({ ...who, file: 'Wolkenstein.pdf' });
  expect(await admin.add(hiddenReport)).toBe(HIDDEN);
  await admin.add(await report({ ...who, file: 'secret-unfiled.pdf', born: '1961-08-28' }));
  const trashed = await admin.add(await report({ ...who, file: 'secret-trashed.pdf', examined: '2023-01-17' }));
  await admin.send('DELETE', `documents/${trashed}/`);
  await admin.post('documents/post_document/', formWith('document', [hiddenReport]));
  const label = async (kind: string): Promise<number> =>
    (await admin.post(`${kind}/`, { name: 'secret', match: 'AL' })).id;
  await admin.patch(`documents/${HIDDEN}/`, {
    tags: [await label('tags')],
    correspondent: await label('correspondents'),
    document_type: await label('document_types'),
    storage_path: await label('storage_paths'),
    archive_serial_number: 4711,
    custom_fields: [{ field: 1, value: 'secret' }],
  });
  await admin.post('documents/bulk_edit/', { documents: [HIDDEN], method: 'add_tag', parameters: { tag: 1 } });
  await admin.post(`documents/${HIDDEN}/notes/`, { note: 'secret note' });
}

async function storedRows(): Promise<unknown[]> {
  const tables = await query(t.cluster, `SELECT tablename FROM pg_tables WHERE tablename LIKE 'archive%' ORDER BY 1`);
  const kept = tables.filter(
    ({ tablename }) => !['archive_audit', 'archive_state', 'archive_tokens'].includes(tablename),
  );
  const rows = kept.map(({ tablename }) => `SELECT t::text FROM ${tablename} t`);
  return query(t.cluster, `${rows.join(' UNION ALL ')} ORDER BY 1`);
}

/** Fit for any route: it names `id` in each way that a body can. */
function bodyNaming(id: number): object {
  const document = { title: 'changed', note: 'added', patient: id, despite_mismatch: true, into: id };
  const bulk = { documents: [id], method: 'delete', action: 'empty', tasks: [id] };
  return { ...document, ...bulk, objects: [id], object_type: 'tags', operation: 'delete' };
}

async function call(client: ArchiveClient, { method, path }: Route, id: number, body = bodyNaming(id)): Promise<any> {
  const answer = await client.request(
    method,
    `${path.replace(':id', `${id}`)}?id=${id}`,
    method === 'GET' ? undefined : body,
  );
  return { status: answer.status, body: JSON.stringify(answer.body).replaceAll(`${id}`, 'ID') };
}

beforeAll(async () => {
  await t.admin.post('custom_fields/', { name: 'Remark', data_type: 'string' });
  await t.admin.post('tags/', { name: 'For everyone', owner: null });
  await t.admin.add(await report());
  viewer = await t.admin.addUser('viewer', 'viewer', { patients: [1] });
  editor = await t.admin.addUser('editor', 'editor', { patients: [1] });
  Object.assign(outsiders, { stranger: t.stranger, viewer, editor });
  before = await everythingReadable();
  await addHiddenPatient();
}, 240_000);

describe('the route table', () => {
  it('declares a role for every route, and opens only these to strangers', () => {
    expect(ROUTES.length).toBeGreaterThan(80);
    expect(ROUTES.filter(({ needs }) => !needs)).toEqual([]);
    expect(ROUTES.filter(({ needs }) => needs === 'nobody').map(({ name }) => name)).toEqual([
      'GET /archive/session',
      'POST /archive/session',
      'POST /archive/setup',
      'GET /',
      'GET /schema',
      'GET /token',
      'POST /token',
    ]);
  });

  it("lets a viewer write nothing but their own log-in's details", () => {
    expect(
      ROUTES.filter(({ needs, method }) => needs === 'viewer' && method !== 'GET').map(({ name }) => name),
    ).toEqual([
      'DELETE /archive/session',
      'POST /archive/password',
      'POST /archive/tokens',
      'DELETE /archive/tokens/:id',
      'POST /documents/bulk_download',
      'POST /*rest',
    ]);
  });

  it('refuses a stranger with 401, and too low a role with 403', async () => {
    for (const route of ROUTES.filter(({ needs }) => needs !== 'nobody')) {
      expect((await call(t.stranger, route, 1)).status, route.name).toBe(401);
      for (const tooLow of [viewer!, editor!].slice(0, ROLES.indexOf(route.needs as never)))
        expect((await call(tooLow, route, 1)).status, route.name).toBe(403);
    }
  });
});

describe('without the grant', () => {
  it('every read answers exactly as it did before the patient existed', async () => {
    const after = await everythingReadable();
    expect(after).toEqual(before);
    expect(JSON.stringify(Object.values(after))).not.toMatch(SECRET);
    expect(JSON.stringify(after)).toContain('Quillfeather');
  });

  it('every write answers as for something that does not exist, and changes nothing', async () => {
    const rows = await storedRows();
    for (const route of ROUTES.filter(({ method, path }) => method !== 'GET' && path !== 'archive/tokens')) {
      for (const client of Object.values(outsiders)) {
        const absent = await call(client, route, ABSENT);
        for (const offset of client === editor ? [0, 1, 2, 3] : [0])
          expect(await call(client, route, HIDDEN + offset), route.name).toEqual(absent);
      }
    }
    expect(await storedRows()).toEqual(rows);
  });

  it("one's own document cannot be tied to anything of theirs", async () => {
    const attempts = (id: number): [string, string, object][] => [
      ['PATCH', 'documents/1/', { tags: [id] }],
      ['PATCH', 'documents/1/', { correspondent: id + 1 }],
      ['POST', 'tags/', { name: 'child', parent: id }],
      ['POST', 'archive/documents/1/move', { patient: id, despite_mismatch: true }],
      ['POST', 'archive/documents/1/review', { patient: id, despite_mismatch: true }],
      ['POST', 'documents/bulk_edit/', { documents: [1, id], method: 'reprocess' }],
      ['POST', 'documents/bulk_download/', { documents: [1, id] }],
      ['POST', 'trash/', { action: 'restore', documents: [id + 2] }],
      ['PATCH', 'archive/patients/1', { clinic_id: id === HIDDEN ? 'H-777001' : 'none', date_of_birth: '1961-08-23' }],
    ];
    const answersFor = (id: number): Promise<string[]> =>
      Promise.all(
        attempts(id).map(async (attempt) => {
          const { status, body } = await editor!.request(...attempt);
          expect(status, attempt[1]).toBeGreaterThanOrEqual(400);
          return JSON.stringify([status, body]).replace(/\d{4}/g, 'ID');
        }),
      );
    expect(await answersFor(HIDDEN)).toEqual(await answersFor(ABSENT));
  });

  it("emptying the trash leaves another patient's documents in it", async () => {
    expect((await editor!.post('trash/', { action: 'empty' })).doc_ids).toEqual([]);
    expect((await t.admin.get('trash/')).count).toBe(1);
  });

  it("uploading the patient's own report tells no more than uploading an unknown person's", async () => {
    for (const file of [hiddenReport, await report({ id: 'N-1', born: '1999-09-19' })]) {
      const id = await editor!.add(file);
      expect(await editor!.get(`documents/${id}/`)).toMatchObject({ patient: null, review_reasons: ['not_granted'] });
      expect((await editor!.get(`archive/documents/${id}/biometry`)).candidates).toEqual([]);
      expect((await editor!.request('POST', `archive/documents/${id}/review`, {})).status).toBe(400);
      expect((await viewer!.request('GET', `documents/${id}/`)).status).toBe(404);
    }
  });

  it("a matching rule cannot be used to ask what is in others' documents", async () => {
    const tag = await editor!.post('tags/', { name: 'probe', match: 'Wolkenstein' });
    const id = await t.admin.add(await letter('letter.pdf', 'Dear Ms Wolkenstein, your appointment is on Monday.'));
    expect((await t.admin.get(`documents/${id}/`)).tags).not.toContain(tag.id);
  });
});

it('a grant opens the same routes at once, and taking it back closes them', async () => {
  const user = await t.admin.addUser('later', 'viewer');
  const found = async (): Promise<number[]> => (await user.get('documents/?query=Wolkenstein')).all;
  expect(await found()).toEqual([]);
  await t.admin.patch(`archive/users/${user.id}`, { patients: [HIDDEN] });
  expect(await found()).toEqual([HIDDEN]);
  for (const path of ['tags/', 'tasks/', 'trash/', 'search/autocomplete/?term=wolk', `archive/patients/${HIDDEN}`])
    expect(JSON.stringify(await user.get(path)), path).toMatch(SECRET);
  await t.admin.patch(`archive/users/${user.id}`, { patients: [] });
  expect(await found()).toEqual([]);
});
