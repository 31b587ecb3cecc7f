import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import type { AuditEntry } from '#archive-api';
import { Api } from '../support/api.js';
import { dumpStores, query } from '../support/dump.js';
import { letter, report, useArchive } from './support.js';

// The tests follow one patient, in order, from her first report to her erasure.
const t = useArchive({}, { gateways: 1, pinServices: 1 });
const HER = 1;
const HER_DETAILS = /Quillfeather|Zenobia|P-100200|1950-03-14|23\.45|afraid/i;

const add = async (changes: Parameters<typeof report>[0] = {}): Promise<any> =>
  t.admin.get(`documents/${await t.admin.add(await report({ file: 'Quillfeather.pdf', ...changes }))}/`);
const biometryOf = (id: number): Promise<any> => t.admin.get(`archive/documents/${id}/biometry`);
const rightAL = async (): Promise<any> => (await t.admin.get(`archive/patients/${HER}`)).chart.right_eye.AL;
const discard = (id: number): Promise<unknown> => t.admin.send('DELETE', `documents/${id}/`);

describe('filing', () => {
  it('makes a patient from a clean report, and files the next under her', async () => {
    const patient = { id: HER, clinic_id: 'P-100200', date_of_birth: '1950-03-14', name: 'ZQ' };
    expect(await add({ examined: '2022-05-21' })).toMatchObject({ patient, review_reasons: [], created: '2022-05-21' });
    expect((await rightAL()).change_per_year).toBeNull();
    expect(await add({ examined: '2024-05-21', rightAL: '23.85' })).toMatchObject({ patient, review_reasons: [] });
  });

  it.each([
    [{ born: '1950-03-15' }, 'identity_conflict'],
    [{ id: 'P-100208' }, 'identity_conflict'],
    [{ name: 'Other, Bertha' }, 'identity_conflict'],
    [{ id: '' }, 'no_identity'],
    [{ born: '' }, 'no_identity'],
    [{ id: 'N-1', born: '1970-01-20', rightAL: '26.00' }, 'values'],
  ])('leaves a report with %j unfiled, for review', async (changes, reason) => {
    const document = await add(changes);
    expect(document).toMatchObject({ patient: null, review_reasons: [reason] });
    expect((await t.admin.get('documents/?needs_review=true')).all).toEqual([document.id]);
    expect((await t.admin.get('archive/patients')).count).toBe(1);
    await discard(document.id);
  });
});

describe('review', () => {
  it('keeps a doubtful value off the chart until a person has corrected it', async () => {
    const { id, patient, review_reasons } = await add({ examined: '2023-05-21', rightAL: '28.65' });
    expect([patient.id, review_reasons, (await rightAL()).points.length]).toEqual([HER, ['values'], 2]);
    const { data } = (await biometryOf(id)).result;
    const correct = (AL: number): Promise<unknown> =>
      t.admin.post(`archive/documents/${id}/review`, {
        measurements: { data: { ...data, right_eye: { ...data.right_eye, AL } } },
      });
    await expect(correct(236.5)).rejects.toThrow('400');
    await correct(23.65);
    expect(await biometryOf(id)).toMatchObject({
      first_reading: { data: { right_eye: { AL: 28.65 } } },
      reviewed: { by: 'admin' },
    });
    expect(await rightAL()).toMatchObject({
      points: [23.45, 23.65, 23.85].map((value) => ({ value })),
      change_per_year: 0.2,
    });
  });

  it('never charts an undated report at the day of its upload', async () => {
    const { id, review_reasons } = await add({ examined: '' });
    expect(review_reasons).toEqual(['no_exam_date']);
    await t.admin.post(`archive/documents/${id}/review`);
    await t.admin.send('PUT', `documents/${id}/`, await t.admin.get(`documents/${id}/`));
    expect((await rightAL()).points).toHaveLength(3);
    await t.admin.patch(`documents/${id}/`, { created: '2021-01-30' });
    expect((await rightAL()).points[0]).toEqual({ date: '2021-01-30', value: 23.45, document: id });
    await discard(id);
  });

  it("asks before it files a report under someone whose birth date is not the report's", async () => {
    const { id } = await add({ born: '1950-08-14' });
    expect((await biometryOf(id)).candidates).toMatchObject([{ id: HER }]);
    for (const [action, patient] of [
      ['review', 'auto'],
      ['review', HER],
      ['move', HER],
    ])
      await expect(t.admin.post(`archive/documents/${id}/${action}`, { patient })).rejects.toThrow('despite_mismatch');
    await t.admin.post(`archive/documents/${id}/move`, { patient: HER, despite_mismatch: true });
    expect((await t.admin.get(`documents/${id}/`)).patient.id).toBe(HER);
    await discard(id);
  });
});

describe('a patient', () => {
  it('is found by id, name or birth date, and has a timeline', async () => {
    const id = await t.admin.add(
      await letter('Letter.pdf', 'Zenobia is afraid of the operation, and asks for a call.'),
    );
    await t.admin.post(`archive/documents/${id}/move`, { patient: HER });
    await t.admin.patch(`archive/patients/${HER}`, { name: 'Zenobia Quillfeather' });
    for (const text of ['P-100200', 'quillf', '1950-03'])
      expect((await t.admin.get(`archive/patients?q=${text}`)).count).toBe(1);
    expect((await t.admin.get('documents/?query=afraid quillfeather')).all).toEqual([id]);
    const { timeline } = await t.admin.get(`archive/patients/${HER}`);
    expect(timeline.slice(1).map(({ created }: any) => created)).toEqual(['2024-05-21', '2023-05-21', '2022-05-21']);
  });

  it('is merged with her double, whose later reports then come to her, and whose grants end', async () => {
    const double = { id: 'OLD-55', born: '1951-07-19' };
    const { patient } = await add({ ...double, examined: '2020-02-20', rightAL: '23.11' });
    const user = await t.admin.addUser('granted', 'viewer', { patients: [patient.id] });
    await t.admin.post(`archive/patients/${patient.id}/merge`, { into: HER });
    expect((await add({ ...double, examined: '2021-02-20', rightAL: '23.22' })).patient.id).toBe(HER);
    expect((await rightAL()).points).toHaveLength(5);
    expect([(await t.admin.get('archive/patients')).count, (await user.get('documents/')).count]).toEqual([1, 0]);
  });

  it('is exported under one id, as CSV, XLSX and FHIR', async () => {
    const exported = (format: string): Promise<Buffer> =>
      t.admin.get(`archive/patients/${HER}/export?format=${format}`);
    const [csv, xlsx, fhir] = [await exported('csv'), await exported('xlsx'), await exported('fhir')];
    for (const text of [csv, Buffer.concat(Object.values(unzipSync(xlsx))), fhir].map(String)) {
      for (const expected of ['23.11', '23.22', '23.45', '23.65', '23.85', 'P-100200', '2023-05-21'])
        expect(text).toContain(expected);
      expect(text).not.toMatch(/OLD-55|28\.65/);
    }
    expect(JSON.parse(String(fhir)).resourceType).toBe('Bundle');
  });

  it('is erased wholly: documents, trash, notes, unfiled reports and BiomPINs', async () => {
    const { pin } = await t.admin.post('archive/documents/1/share');
    const gateway = new Api(t.cluster.url);
    expect((await gateway.retrieve(pin)).body.data.right_eye.AL).toBe(23.45);
    await t.admin.post('documents/1/notes/', { note: 'Zenobia phoned' });
    // These carry another id or birth date, so nothing says that they are hers.
    const notHers = (await t.admin.get('trash/')).results.filter(({ patient }: any) => !patient);
    await t.admin.post('trash/', { action: 'empty', documents: notHers.map(({ id }: any) => id) });
    expect((await add({ name: 'Zenobia, Bertha' })).patient).toBeNull();
    const other = await t.admin.add(
      await report({ name: 'Stays, Sam', id: 'S-9', born: '1980-10-30', rightAL: '23.50' }),
    );
    expect(await dumpStores(t.cluster)).toMatch(HER_DETAILS);

    await t.admin.send('DELETE', `archive/patients/${HER}`);
    const stored = (await dumpStores(t.cluster)).replace(/:\d\d\.\d+/g, '');
    expect(HER_DETAILS.exec(stored)?.[0]).toBeUndefined();
    expect(await query(t.cluster, 'SELECT document_id FROM archive_files')).toEqual([{ document_id: other }]);
    expect((await gateway.retrieve(pin)).status).toBe(404);
  });
});

describe('afterwards', () => {
  it('the audit log tells all that was done with her, and by whom', async () => {
    const entries: AuditEntry[] = (await t.admin.get(`archive/audit?patient=${HER}&page_size=1000`)).results;
    expect(entries[0]).toMatchObject({ action: 'patient.erase', username: 'admin', address: '127.0.0.1' });
    expect(entries.map(({ action }) => action)).toEqual(
      expect.arrayContaining([
        ...['create', 'view', 'change', 'merge', 'export'].map((verb) => `patient.${verb}`),
        ...['file', 'view', 'search', 'review', 'move', 'share', 'delete', 'erase'].map((verb) => `document.${verb}`),
      ]),
    );
  });

  it('the audit log has log-ins and downloads, but never a mistyped name', async () => {
    await t.stranger.request('POST', 'token/', { username: 'my-real-password', password: 'x' });
    const [id] = (await t.admin.get('documents/')).all;
    await t.admin.get(`documents/${id}/download/`);
    expect((await t.admin.get('archive/audit?action=login')).results).toMatchObject([
      { action: 'login.failed', username: null },
    ]);
    expect((await t.admin.get(`archive/audit?document=${id}`)).results[0].action).toBe('document.download');
    expect(await dumpStores(t.cluster)).not.toContain('my-real-password');
  });

  it.each([`UPDATE archive_audit SET action = ''`, 'DELETE FROM archive_audit', 'TRUNCATE archive_audit'])(
    'the database refuses %s',
    (statement) => expect(query(t.cluster, statement)).rejects.toThrow('cannot be changed'),
  );

  it("the services' logs hold nothing of her", () => {
    expect(t.cluster.log).toContain('/api/archive/patients/:id');
    expect(t.cluster.log.replace(/"time":"[^"]*"/g, '')).not.toMatch(HER_DETAILS);
  });
});
