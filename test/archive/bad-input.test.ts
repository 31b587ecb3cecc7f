import { beforeAll, expect, it, vi } from 'vitest';
import { DOCUMENT_FILTERS } from '../../apps/archive/src/paperless/document-filters.js';
import { TEXT_PDF } from '../support/samples.js';
import { ROUTES } from './route-table.js';
import { formWith, letter, report, useArchive } from './support.js';

const TEXTS = ['a\0b', '99999999999999999999', '-1', '0000-00-00', "'\\(%[*:&", '__proto__', 'é '.repeat(1500)];
const VALUES = [...TEXTS.slice(0, 5), '\ud800', 2 ** 31, 1.5, null, true, [null], [2 ** 31], { toString: 1 }];
const rule = { name: 'rule', match: 'a', matching_algorithm: 4, color: '#000000', parent: null, owner: 1 };

/** A body that each route accepts. Its keys are spoilt one at a time. */
const BODIES: [method: string, path: string, body: Record<string, unknown>][] = [
  [
    'PATCH',
    'documents/1/',
    { title: 'a', content: 'a', created: '2020-01-02', tags: [1], correspondent: null, owner: 1 },
  ],
  ['PATCH', 'documents/1/', { archive_serial_number: 1, custom_fields: [], set_permissions: null }],
  ['POST', 'documents/1/notes/', { note: 'a' }],
  ['POST', 'documents/bulk_edit/', { documents: [1], method: 'add_tag', parameters: { tag: 1 } }],
  ['POST', 'documents/bulk_download/', { documents: [1] }],
  ['PATCH', 'tags/1/', rule],
  ['PATCH', 'custom_fields/1/', { name: 'string', data_type: 'string', extra_data: null }],
  ['POST', 'tasks/acknowledge/', { tasks: [1] }],
  ['PATCH', 'archive/patients/1', { clinic_id: 'a', date_of_birth: '1950-01-01', name: 'a' }],
  ['PATCH', 'archive/users/2', { role: 'viewer', patients: [1], is_active: true }],
  ['POST', 'archive/tokens', { name: 'a' }],
  ['POST', 'archive/documents/1/move', { patient: 1, despite_mismatch: true }],
  ['POST', 'archive/documents/1/review', { patient: 1, despite_mismatch: true, measurements: TEXT_PDF.truth }],
];
const FIELD_TYPES = ['string', 'url', 'date', 'boolean', 'integer', 'monetary', 'documentlink'];

// Each test sends hundreds of requests.
vi.setConfig({ testTimeout: 300_000 });
const t = useArchive();

async function expectNoFailure(calls: [method: string, path: string, body?: unknown][]): Promise<void> {
  const failures: string[] = [];
  for (const call of calls)
    if ((await t.admin.request(...call)).status >= 500) failures.push(JSON.stringify(call).slice(0, 200));
  expect(failures).toEqual([]);
}

beforeAll(async () => {
  await t.admin.add(await report());
  await t.admin.post('tags/', rule);
  await t.admin.post('archive/users', { username: 'other', password: 'long enough', role: 'viewer' });
  for (const name of FIELD_TYPES) await t.admin.post('custom_fields/', { name, data_type: name });
});

it('answers a malformed id with 404 on every route', async () => {
  for (const { method, path } of ROUTES.filter(({ path }) => path.includes(':id'))) {
    for (const id of ['2147483648', '%00', '1.5'])
      expect((await t.admin.request(method, path.replace(':id', id))).status, `${method} ${path}`).toBe(404);
  }
  expect((await t.admin.request('GET', 'documents/%E0%A4%A/')).status).toBe(400);
});

it('survives a body of the wrong kind on every route', async () => {
  const writes = ROUTES.filter(({ method }) => ['POST', 'PATCH', 'PUT'].includes(method));
  const bodies = [[], 'text', new URLSearchParams('a=1&a=2'), formWith('x', [], { a: '\0' })];
  await expectNoFailure(
    writes.flatMap(({ method, path }) => bodies.map((body) => [method, path.replace(':id', '9'), body])),
  );
});

it('survives any value in any field', async () => {
  for (const [method, path, body] of BODIES) {
    await t.admin.send(method, path, body);
    await expectNoFailure(
      Object.keys(body).flatMap((key) => VALUES.map((value) => [method, path, { ...body, [key]: value }])),
    );
  }
  await expectNoFailure(
    FIELD_TYPES.flatMap((name, index) =>
      VALUES.flatMap((value) => [
        ['PATCH', 'documents/1/', { custom_fields: [{ field: index + 1, value }] }],
        ['GET', `documents/?${new URLSearchParams({ custom_field_query: JSON.stringify([name, 'exact', value]) })}`],
      ]),
    ),
  );
  await expectNoFailure(VALUES.map((username) => ['POST', 'token/', { username, password: username }]));
});

it('survives any text in any query parameter', async () => {
  const filters = Object.keys(DOCUMENT_FILTERS).filter(
    (name) => !/__(i(exact|starts|ends)|lt|gte|month|day)/.test(name),
  );
  const parameters = [
    ...[...filters, 'query', 'more_like_id', 'ordering', 'page', 'page_size', 'fields'].map(
      (name) => `documents/?${name}`,
    ),
    ...['tags/?name__iexact', 'tasks/?task_id', 'tasks/?status', 'search/autocomplete/?term', 'archive/patients?q'],
    ...['archive/audit?action', 'archive/audit?page', 'archive/patients/1/export?format'],
  ];
  await expectNoFailure(
    parameters.flatMap((start) => TEXTS.map((text) => ['GET', `${start}=${encodeURIComponent(text)}`])),
  );
});

it('keeps a text that is too long to index whole, and finds its start', async () => {
  const content = Array.from({ length: 19_000 }, (_, index) => `w${index}${'x'.repeat(80)}`).join(' ');
  expect((await t.admin.patch('documents/1/', { content })).content).toHaveLength(content.length);
  expect((await t.admin.get('documents/?query=w7x*&fields=id')).all).toEqual([1]);
});

it('never cuts a character in half', async () => {
  await t.admin.patch('documents/1/', { content: `needle ${'🙂'.repeat(400)}` });
  expect(JSON.stringify(await t.admin.get('documents/?query=needle&truncate_content=true'))).not.toContain('\\ud83d');
});

it('can still erase a patient after a NUL was typed into an unfiled result', async () => {
  const measurements = { data: TEXT_PDF.truth.data, extra_data: { notes: 'a\0b\ud800' } };
  const id = await t.admin.add(await letter('a\u0001.pdf', 'A letter that someone types measurements for.'));
  await t.admin.post(`archive/documents/${id}/review`, { patient: null, measurements });
  expect((await t.admin.request('DELETE', 'archive/patients/1')).status).toBe(204);
});
