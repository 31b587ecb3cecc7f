import pg from 'pg';
import { expect, it } from 'vitest';
import { summarise, type BiomResult, type FieldState, type LabelPath } from '#biometry';
import { fileReading } from '../../apps/archive/src/patients/filing.js';
import { Store } from '../../apps/archive/src/store/store.js';
import { letter, report, useArchive } from './support.js';

const t = useArchive();
const KNOWN = { name: 'ZQ', id: 'P-100200', date_of_birth: '1950-03-14', gender: null };
const STRANGER = { name: 'AB', id: 'N-1', date_of_birth: '1970-01-20', gender: null };

let clean: BiomResult | undefined;
let documents = 0;

/** Files a new document as if the readers had found this patient on it, with these states. */
async function filed(patient: typeof KNOWN, states?: Partial<Record<LabelPath, FieldState>>): Promise<any> {
  clean ??= (await t.admin.get(`archive/documents/${await t.admin.add(await report())}/biometry`)).result;
  const result = structuredClone(clean!);
  const labels = Object.entries(states ?? {}).map(([path, state]) => [path, { state, page: 1, box: null }]);
  result.data.patient = patient;
  result.metadata.verification = summarise(result.metadata.verification.fields, [], Object.fromEntries(labels));
  if (!states) delete result.metadata.verification.labels;

  const id = await t.admin.add(await letter('scan.pdf', `Scan ${++documents}`));
  const pool = new pg.Pool({ connectionString: t.cluster.postgres.url });
  await new Store(pool).change((db) => fileReading(db, id, result, null)).finally(() => pool.end());
  return t.admin.get(`documents/${id}/`);
}

it.each([
  { 'patient.id': 'unconfirmed', 'patient.date_of_birth': 'confirmed' },
  { 'patient.id': 'confirmed', 'patient.date_of_birth': 'unconfirmed' },
  { 'patient.id': 'conflict' },
] as const)('makes no patient from %j', async (states) => {
  expect(await filed(STRANGER, states)).toMatchObject({ patient: null, review_reasons: ['identity_unconfirmed'] });
  expect((await t.admin.get('archive/patients')).count).toBe(1);
});

it('files an unconfirmed id and birth date under the patient who has both, and under no other', async () => {
  const states = { 'patient.id': 'unconfirmed', 'patient.date_of_birth': 'unconfirmed' } as const;
  expect(await filed(KNOWN, states)).toMatchObject({ patient: { clinic_id: KNOWN.id }, review_reasons: [] });
  expect(await filed({ ...STRANGER, id: KNOWN.id }, states)).toMatchObject({
    patient: null,
    review_reasons: ['identity_conflict'],
  });
});

it('makes the patient once a person has reviewed the report', async () => {
  const { id } = await filed(STRANGER, { 'patient.id': 'unconfirmed' });
  await t.admin.post(`archive/documents/${id}/review`);
  expect(await t.admin.get(`documents/${id}/`)).toMatchObject({ patient: { clinic_id: 'N-1' }, review_reasons: [] });
});

it.each([
  ['N-2', '1971-01-20', { 'patient.id': 'confirmed', 'patient.date_of_birth': 'confirmed', exam_date: 'unconfirmed' }],
  ['N-3', '1972-01-20', undefined],
] as const)('makes patient %s, whose id and birth date nothing doubts', async (id, date_of_birth, states) => {
  expect(await filed({ ...STRANGER, id, date_of_birth }, states)).toMatchObject({
    patient: { clinic_id: id },
    review_reasons: [],
  });
});
