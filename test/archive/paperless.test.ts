import { createHash } from 'node:crypto';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { query } from '../support/dump.js';
import type { TestFile } from '../support/samples.js';
import { eventually } from '../support/suite.js';
import { formWith, letter, useArchive } from './support.js';

const t = useArchive();
const [REFERRAL, INVOICE, CONSENT] = [1, 2, 3];
const [EYES, URGENT, CLINIC, BILL] = [1, 2, 3, 4];
let referral: TestFile;

const found = async (search: string | Record<string, string>): Promise<number[]> =>
  (await t.admin.get(`documents/?ordering=id&${new URLSearchParams(search)}`)).all;
const refusal = async (method: string, path: string, body?: unknown): Promise<[number, string[]]> => {
  const answer = await t.admin.request(method, path, body);
  return [answer.status, Object.keys(answer.body)];
};
const bulk = (method: string, parameters: object = {}, documents = [CONSENT]): Promise<unknown> =>
  t.admin.post('documents/bulk_edit/', { documents, method, parameters });

async function post(file: TestFile, fields: Record<string, string>): Promise<any> {
  return t.admin.finished(await t.admin.post('documents/post_document/', formWith('document', [file], fields)));
}

beforeAll(async () => {
  const { admin } = t;
  await admin.post('tags/', { name: 'Eyes' });
  await admin.post('tags/', { name: 'Urgent', parent: EYES, color: '#000080' });
  await admin.post('correspondents/', { name: 'Hillside Clinic', match: 'hillside' });
  await admin.post('document_types/', { name: 'Bill', match: 'invoice', matching_algorithm: 3 });
  await admin.post('custom_fields/', { name: 'Fee', data_type: 'monetary' });
  await admin.post('custom_fields/', { name: 'Due', data_type: 'date' });
  const select_options = [{ id: 'r', label: 'Right' }, { label: 'Left' }];
  await admin.post('custom_fields/', { name: 'Side', data_type: 'select', extra_data: { select_options } });
  await admin.post('custom_fields/', { name: 'See', data_type: 'documentlink' });
  referral = await letter('Überweisung 1.pdf', 'Hillside refers Mrs Müller for cataract surgery <b>soon</b>.');
  await post(referral, { title: 'Referral', created: '2023-05-04T23:30:00-05:00', tags: `${URGENT}` });
  await post(await letter('b.pdf', 'Invoice for surgery of a cataract, payable within a month.'), {
    title: 'Account',
    created: '2024-02-29',
    archive_serial_number: '7',
    custom_fields: JSON.stringify({ 1: 'EUR120.50', 2: '2024-03-30', 3: 'r', 4: [REFERRAL] }),
  });
  await post(await letter('Consent.pdf', 'I agree to treatment for glaucoma, and have had my questions answered.'), {
    created: '2022-01-01',
  });
  await admin.post(`documents/${CONSENT}/notes/`, { note: 'Signed by the daughter' });
});

describe('documents', () => {
  it("have Paperless's shape", async () => {
    const moment = expect.stringMatching(/^\d{4}-\d\d-\d\dT.*Z$/);
    expect(await t.admin.get(`documents/${REFERRAL}/`)).toEqual({
      ...{ id: 1, title: 'Referral', content: expect.stringContaining('Müller'), owner: 1, page_count: 1 },
      ...{ correspondent: CLINIC, document_type: null, storage_path: null, tags: [EYES, URGENT] },
      ...{ created: '2023-05-04', created_date: '2023-05-04', modified: moment, added: moment, deleted_at: null },
      ...{ original_file_name: referral.name, archived_file_name: null, mime_type: 'application/pdf' },
      ...{ archive_serial_number: null, notes: [], custom_fields: [], user_can_change: true },
      ...{ is_shared_by_requester: false, patient: null, review_reasons: [], has_result: false },
    });
    expect(
      (await t.admin.get('documents/?fields=id,permissions,user_can_change&full_perms=true&id=1')).results,
    ).toEqual([{ id: 1, permissions: { view: { users: [], groups: [] }, change: { users: [], groups: [] } } }]);
  });

  it('can be sent back whole', async () => {
    const whole = await t.admin.get(`documents/${INVOICE}/`);
    expect(await t.admin.send('PUT', `documents/${INVOICE}/`, whole)).toMatchObject({
      ...whole,
      modified: expect.any(String),
    });
  });

  it.each([
    [{ title: 'x'.repeat(129) }, 'title'],
    [{ created: '2023-02-30' }, 'created'],
    [{ tags: [CLINIC] }, 'tags'],
    [{ archive_serial_number: 7 }, 'archive_serial_number'],
    [{ custom_fields: [{ field: 1, value: '12,50' }] }, 'custom_fields'],
    [{ custom_fields: [{ field: 3, value: 'Right' }] }, 'custom_fields'],
    [{ set_permissions: { view: { users: [1] } } }, 'set_permissions'],
  ])('refuse %j by its field', async (body, field) => {
    expect(await refusal('PATCH', `documents/${CONSENT}/`, body)).toEqual([400, [field]]);
  });

  it('come back as they were sent, and are never cached', async () => {
    const { body, headers } = await t.admin.request('GET', 'documents/1/download/');
    expect(body).toEqual(Buffer.from(referral.bytes));
    expect(headers.get('content-disposition')).toBe(
      `attachment; filename="Uberweisung 1.pdf"; filename*=utf-8''%C3%9Cberweisung%201.pdf`,
    );
    expect([headers.get('cache-control'), headers.get('x-content-type-options')]).toEqual(['no-store', 'nosniff']);
    expect((await t.admin.request('GET', 'documents/1/preview/')).headers.get('content-disposition')).toMatch(
      /^inline/,
    );
    expect((await t.admin.get('documents/1/metadata/')).original_checksum).toBe(
      createHash('md5').update(body).digest('hex'),
    );
    const zip = unzipSync(await t.admin.post('documents/bulk_download/', { documents: [1, 2] }));
    expect([Object.keys(zip).length, Buffer.from(zip[`1 ${referral.name}`]!)]).toEqual([2, body]);
  });

  it('are paged, newest first', async () => {
    const first = await t.admin.get('documents/?page_size=2');
    expect(first).toMatchObject({ count: 3, previous: null, all: [2, 1, 3], results: [{ id: 2 }, { id: 1 }] });
    const second = await t.admin.get(first.next.replace(`${t.url}/api/`, ''));
    expect(second).toMatchObject({ next: null, previous: expect.stringContaining('page=1'), results: [{ id: 3 }] });
    expect(await refusal('GET', 'documents/?page_size=2&page=3')).toEqual([404, ['detail']]);
    expect((await t.admin.get('documents/?ordering=title')).all).toEqual([2, 3, 1]);
    expect((await t.admin.get('documents/?ordering=-num_notes')).all[0]).toBe(CONSENT);
  });

  it.each<[string, number[]]>([
    ['title__istartswith=REF', [1]],
    ['content__icontains=MÜLLER', [1]],
    ['content__icontains=.*', []],
    ['original_filename__iexact=consent.pdf', [3]],
    ['search=side clin', [1]],
    ['title_content=account', [2]],
    ['id__in=1,3&unknown=1', [1, 3]],
    ['tags__id__all=1,2', [1]],
    ['tags__id__none=1', [2, 3]],
    ['tags__name__iexact=urgent', [1]],
    ['is_tagged=0', [2, 3]],
    [`correspondent__id__none=${CLINIC}`, [2, 3]],
    [`document_type__id=${BILL}`, [2]],
    ['document_type__isnull=true', [1, 3]],
    ['created__date__gt=2023-05-04', [2]],
    ['created__gte=2023-05-04&created__year=2023', [1]],
    ['added__lt=2001-01-01T00:00:00+01:00', []],
    ['archive_serial_number__gte=7', [2]],
    ['has_custom_fields=true', [2]],
    ['custom_field_query=["Fee","gt",99]', [2]],
    ['custom_field_query=["AND",[[2,"range",["2024-03-01","2024-03-31"]],["Side","exact","r"]]]', [2]],
    ['custom_field_query=["OR",[["Fee","lt",99],["Due","exists",false]]]', [1, 3]],
    ['custom_field_query=["See","contains",[1]]', [2]],
    ['query=cataract surgery', [1, 2]],
    ['query="cataract surgery"', [1]],
    ['query=muller', [1]],
    ['query=glauc* OR invoice', [2, 3]],
    ['query=cataract -invoice', [1]],
    ['query=cataract AND NOT tag:urgent', [2]],
    ['query=daughter OR urgent OR right', [1, 2, 3]],
    ['query=type:bill', [2]],
    ['more_like_id=1', [2]],
  ])('are filtered by %s', async (search, ids) => expect(await found(search)).toEqual(ids));

  it.each(['query=(a OR b) c', 'query=created:2020', 'created__gt=soon', 'custom_field_query=["Due","icontains","a"]'])(
    'refuse %s',
    async (search) => expect(await refusal('GET', `documents/?${search}`)).toEqual([400, [search.split('=')[0]]]),
  );

  it('are highlighted in escaped HTML, and complete words', async () => {
    const [{ __search_hit__: hit }] = (await t.admin.get('documents/?query=soon')).results;
    expect(hit).toMatchObject({
      rank: 0,
      highlights: expect.stringContaining('&#60;b&#62;<span class="match">soon</span>'),
    });
    const [noted] = (await t.admin.get('documents/?query=daughter')).results;
    expect(noted.__search_hit__.note_highlights).toBe('Signed by the <span class="match">daughter</span>');
    expect(await t.admin.get('search/autocomplete/?term=C&limit=2')).toEqual(['cataract', 'clinic']);
  });

  it('are counted', async () => {
    expect(await t.admin.get('statistics/')).toMatchObject({
      ...{ documents_total: 3, tag_count: 2, correspondent_count: 1, current_asn: 7 },
      document_file_type_counts: [{ mime_type: 'application/pdf', mime_type_count: 3 }],
    });
    expect(await t.admin.get('documents/next_asn/')).toBe(8);
  });

  it('have notes, which answer with the whole list', async () => {
    const notes = await t.admin.post('documents/1/notes/', { note: 'Phoned' });
    expect(notes).toMatchObject([{ note: 'Phoned', user: { id: 1, username: 'admin' } }]);
    expect(await t.admin.send('DELETE', `documents/1/notes/?id=${notes[0].id}`)).toEqual([]);
    expect(await found('query=phoned')).toEqual([]);
  });
});

describe('labels', () => {
  it('nest, count their documents, and are searched by their present name', async () => {
    const child = { id: URGENT, slug: 'urgent', text_color: '#ffffff', document_count: 1 };
    expect(await t.admin.get(`tags/${EYES}/`)).toMatchObject({
      color: '#a6cee3',
      matching_algorithm: 1,
      children: [child],
    });
    expect(await refusal('PATCH', `tags/${EYES}/`, { parent: URGENT })).toEqual([400, ['parent']]);
    expect(await refusal('POST', 'tags/', { name: 'Eyes' })).toEqual([400, ['name']]);
    expect(await refusal('POST', 'tags/', { name: 'x', match: '(', matching_algorithm: 4 })).toEqual([400, ['match']]);
    await t.admin.patch(`tags/${URGENT}/`, { name: 'Pressing' });
    expect([await found('query=urgent'), await found('query=pressing')]).toEqual([[], [1]]);
  });

  it.each([
    [0, 'cataract', false],
    [1, 'retina CATARACT', true],
    [1, 'cat', false],
    [2, 'retina cataract', false],
    [2, 'müller "cataract surgery"', true],
    [3, 'surgery cataract', false],
    [3, 'for cataract', true],
    [4, '\\bMrs? M\\w+', true],
    [4, '\\bside', false],
    [5, 'cataract surgary', true],
    [5, 'retinal surgery', false],
  ])('match by algorithm %i with %s: %s', async (matching_algorithm, match, matches) => {
    const { id } = await t.admin.post('tags/', { name: 'rule', match, matching_algorithm });
    const { tags } = await t.admin.get('documents/1/suggestions/');
    await t.admin.post('bulk_edit_objects/', { objects: [id], object_type: 'tags', operation: 'delete' });
    expect(tags).toEqual(matches ? [id] : []);
  });
});

describe('changes', () => {
  it('show in bulk on the next read, all or none', async () => {
    await bulk('modify_tags', { add_tags: [URGENT], remove_tags: [] });
    await bulk('remove_tag', { tag: URGENT });
    await bulk('set_correspondent', { correspondent: CLINIC });
    await bulk('modify_custom_fields', { add_custom_fields: { 1: 'USD5' }, remove_custom_fields: [] });
    await expect(bulk('set_correspondent', { correspondent: null }, [CONSENT, 99])).rejects.toThrow('404');
    await expect(bulk('rotate', { degrees: 90 })).rejects.toThrow('not supported');
    expect(await t.admin.get(`documents/${CONSENT}/`)).toMatchObject({
      tags: [EYES],
      correspondent: CLINIC,
      custom_fields: [{ field: 1, value: 'USD5' }],
    });
  });

  it('leave a task, which fails for a duplicate and can be acknowledged', async () => {
    const task = await post(referral, {});
    const result = expect.stringContaining('It is a duplicate of Referral (#1)');
    expect(task).toMatchObject({ status: 'FAILURE', related_document: '1', result });
    expect(await t.admin.post('tasks/acknowledge/', { tasks: [task.id] })).toEqual({ result: 1 });
    expect(await t.admin.get('tasks/?acknowledged=false')).toMatchObject(
      [3, 2, 1].map((id) => ({ result: `Success. New document id ${id} created` })),
    );
    const text = { name: 'a.txt', bytes: Buffer.from('text') };
    expect(await refusal('POST', 'documents/post_document/', formWith('document', [text]))).toEqual([
      400,
      ['document'],
    ]);
  });

  it('go through the trash, which empties itself', async () => {
    await t.admin.send('DELETE', 'documents/1/');
    expect([await found(''), (await t.admin.get('trash/')).all]).toEqual([[2, 3], [1]]);
    expect(await refusal('GET', 'documents/1/download/')).toEqual([404, ['detail']]);
    expect(await refusal('POST', 'trash/', { action: 'empty', documents: [2] })).toEqual([400, ['documents']]);
    expect(await t.admin.post('trash/', { action: 'restore', documents: [1] })).toEqual({ result: 'OK', doc_ids: [1] });

    await bulk('delete', {}, [REFERRAL, CONSENT]);
    await query(t.cluster, `UPDATE archive_documents SET deleted_at = now() - interval '31 days' WHERE id = 1`);
    await t.service.restart();
    await eventually(async () => expect((await t.admin.get('trash/')).all).toEqual([CONSENT]));
    expect((await t.admin.get('documents/2/')).custom_fields).toContainEqual({ field: 4, value: [] });
  });
});
