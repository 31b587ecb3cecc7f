import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { PatientDetail, PatientSummary } from '#archive-api';
import { initialsOfTypedName } from '#biometry';
import { requireAllPatients, seesLiveDocument, seesPatient, type Actor } from '../accounts/access.js';
import { PATIENT_COLUMNS } from '../documents/document-rows.js';
import { Trash } from '../documents/trash.js';
import type { Paging } from '../http/paging.js';
import { day, invalid } from '../http/refusals.js';
import { reindex } from '../search/search-index.js';
import { textMatches } from '../search/words.js';
import { assignments, sql, type Sql } from '../store/sql.js';
import { Store, type Queries } from '../store/store.js';
import { chartOf, type Exam } from './chart.js';
import { addPatient } from './filing.js';

export const newPatient = z.object({
  clinic_id: z.string().trim().min(1).max(255),
  date_of_birth: day,
  name: z.string().trim().max(255).optional(),
});
type NewPatient = z.infer<typeof newPatient>;

/** Of `archive_patients p`. Only ASCII trigrams narrow the search, since the index folds the case of no other letters. */
function mentions(text: string): Sql {
  const matches = textMatches(sql`concat_ws(' ', p.clinic_id, p.name, p.date_of_birth)`, 'icontains', text);
  const trigrams = [...text.matchAll(/(?=([ -~]{3}))/g)].map(([, trigram]) => trigram!.toLowerCase());
  if (trigrams.length === 0) return matches;
  return sql`archive_trigrams(p.clinic_id, p.name, p.date_of_birth) @> ${trigrams}::text[] AND ${matches}`;
}

@Injectable()
export class Patients {
  constructor(
    private readonly store: Store,
    private readonly trash: Trash,
  ) {}

  /** A text that is someone's whole id gives just them; any other is looked for in ids, names and birth dates. */
  async search(
    who: Actor,
    text: string,
    { size, offset }: Paging,
  ): Promise<{ count: number; patients: PatientSummary[] }> {
    const visible = seesPatient(who, sql`p.id`);
    const byId = sql`p.id IN (SELECT patient_id FROM archive_identities WHERE clinic_id = ${text})`;
    const isId = await this.store.first(sql`SELECT 1 FROM archive_patients p WHERE ${byId} AND ${visible}`);
    const from = sql`FROM archive_patients p WHERE ${visible} AND ${isId ? byId : text ? mentions(text) : sql`true`}`;
    const { count } = await this.store.one<{ count: number }>(sql`SELECT count(*)::int ${from}`);
    const patients = await this.store.rows<PatientSummary>(
      sql`SELECT ${PATIENT_COLUMNS} ${from} ORDER BY p.id DESC LIMIT ${size} OFFSET ${offset}`,
    );
    if (patients.length > 0) await this.store.audit(who, 'patient.list', { patients: patients.map(({ id }) => id) });
    return { count, patients };
  }

  async detail(who: Actor, id: number): Promise<PatientDetail> {
    const patient = await this.summary(who, id);
    const timeline = await this.store.rows<PatientDetail['timeline'][number]>(sql`
      SELECT id, title, created::text, result IS NOT NULL AS has_result, review_reasons <> '{}' AS needs_review
      FROM archive_documents d WHERE patient_id = ${id} AND ${seesLiveDocument(who)} ORDER BY d.created DESC, id DESC`);
    await this.store.audit(who, 'patient.view', { patients: [id] });
    return { ...patient, timeline, chart: chartOf(await this.exams(who, id)) };
  }

  summary(who: Actor, id: number, db: Queries = this.store): Promise<PatientSummary> {
    return db.one(
      sql`SELECT ${PATIENT_COLUMNS} FROM archive_patients p WHERE id = ${id} AND ${seesPatient(who, sql`p.id`)}`,
    );
  }

  /** The results that are not waiting for review, oldest first. */
  async exams(who: Actor, id: number): Promise<Exam[]> {
    const rows = await this.store.rows<Exam>(sql`
      SELECT id, CASE WHEN created_by_hand THEN created::text END AS date, result FROM archive_documents d
      WHERE patient_id = ${id} AND result IS NOT NULL AND review_reasons = '{}' AND ${seesLiveDocument(who)} ORDER BY id`);
    const exams = rows.map((exam) => ({ ...exam, date: exam.result.data.exam_date ?? exam.date }));
    return exams.sort((a, b) => (a.date ?? '').localeCompare(b.date ?? ''));
  }

  create(who: Actor, { name = '', ...identity }: NewPatient): Promise<number> {
    requireAllPatients(who);
    return this.store.change((db) => addPatient(db, who, { ...identity, initials: initialsOfTypedName(name) }, name));
  }

  /** A corrected id or birth date replaces the wrong one, which then files nothing here any more. */
  update(who: Actor, id: number, changes: Partial<NewPatient>): Promise<void> {
    return this.store.change(async (db) => {
      const before = await this.summary(who, id, db);
      const { clinic_id = before.clinic_id, date_of_birth = before.date_of_birth } = changes;
      // Otherwise a grant could be turned into a look at whoever has that id.
      if (clinic_id !== before.clinic_id || date_of_birth !== before.date_of_birth) requireAllPatients(who);
      const documents = await documentsOf(db, id);
      await db.rows(sql`UPDATE archive_patients SET ${assignments(changes)} WHERE id = ${id}`);
      await db.rows(sql`
        UPDATE archive_identities SET clinic_id = ${clinic_id}, date_of_birth = ${date_of_birth}
        WHERE clinic_id = ${before.clinic_id} AND date_of_birth = ${before.date_of_birth}`);
      await reindex(db, documents);
      await db.audit(who, 'patient.change', { patients: [id] });
    });
  }

  /** Later reports under either identity go to `into`. Grants for `id` end: they never covered the other's documents. */
  merge(who: Actor, id: number, into: number): Promise<void> {
    return this.store.change(async (db) => {
      await this.summary(who, id, db);
      if (into === id) throw invalid('into', 'Choose another patient.');
      await this.summary(who, into, db);
      const documents = await documentsOf(db, id);
      await db.lock('patients');
      await db.rows(sql`UPDATE archive_documents SET patient_id = ${into} WHERE patient_id = ${id}`);
      await db.rows(sql`UPDATE archive_identities SET patient_id = ${into} WHERE patient_id = ${id}`);
      await db.rows(sql`DELETE FROM archive_patients WHERE id = ${id}`);
      await reindex(db, documents);
      await db.audit(who, 'patient.merge', { patients: [id, into], documents });
    });
  }

  /** Also takes reports that carry this patient's id and birth date but are not filed yet. */
  erase(who: Actor, id: number): Promise<void> {
    return this.store.change(async (db) => {
      await this.summary(who, id, db);
      const unfiled = await db.ids(sql`
        SELECT d.id FROM archive_documents d JOIN archive_identities i ON i.patient_id = ${id}
        WHERE d.patient_id IS NULL AND result #>> '{data,patient,id}' = i.clinic_id
          AND result #>> '{data,patient,date_of_birth}' = i.date_of_birth::text`);
      await this.trash.erase(db, who, [...(await documentsOf(db, id)), ...unfiled]);
      await db.rows(sql`DELETE FROM archive_patients WHERE id = ${id}`);
      await db.audit(who, 'patient.erase', { patients: [id] });
    });
  }
}

/** Those in the trash too. */
function documentsOf(db: Queries, patientId: number): Promise<number[]> {
  return db.ids(sql`SELECT id FROM archive_documents WHERE patient_id = ${patientId} ORDER BY id FOR NO KEY UPDATE`);
}
