import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { DocumentBiometry, PatientSummary } from '#archive-api';
import type { BiomResult } from '#biometry';
import { readBiomJson } from '#biomjson';
import { APP_VERSION } from '#settings';
import { seesLiveDocument, seesPatient, type Actor } from '../accounts/access.js';
import { DocumentEdits } from '../documents/document-edits.js';
import { PATIENT_COLUMNS } from '../documents/document-rows.js';
import { id, invalid } from '../http/refusals.js';
import { json, sql } from '../store/sql.js';
import { Store, type Queries } from '../store/store.js';
import { addPatient, identitiesLike, identityOf, isSame } from './filing.js';

export const filing = z.object({
  /** `auto` is the patient with the result's id and birth date, who is created if need be. */
  patient: z.union([id, z.literal('auto'), z.null()]),
  despite_mismatch: z.boolean().default(false),
});

export const verdict = filing.extend({
  patient: filing.shape.patient.default('auto'),
  /** Left out, the values stand as they were read. Null says that the document is no report. */
  measurements: z.object({ data: z.unknown(), extra_data: z.unknown().optional() }).nullish(),
});

type Filing = z.infer<typeof filing>;

/** What a person decides about a document: its values and its patient. */
@Injectable()
export class Reviews {
  constructor(
    private readonly store: Store,
    private readonly edits: DocumentEdits,
  ) {}

  async biometryOf(who: Actor, id: number): Promise<DocumentBiometry> {
    const biometry = await this.store.one<Omit<DocumentBiometry, 'candidates'>>(sql`
      SELECT result, first_reading,
             (SELECT json_build_object('by', username, 'at', reviewed_at) FROM archive_users WHERE id = reviewed_by) AS reviewed
      FROM archive_documents d WHERE id = ${id} AND ${seesLiveDocument(who)}`);
    const alike = biometry.result ? await identitiesLike(this.store, who, biometry.result.data.patient) : [];
    const candidates = await this.store.rows<PatientSummary>(sql`
      SELECT ${PATIENT_COLUMNS} FROM archive_patients p WHERE id = ANY(${alike.map(({ patient_id }) => patient_id)}) ORDER BY id`);
    await this.store.audit(who, 'document.view', { documents: [id] });
    return { ...biometry, candidates };
  }

  review(who: Actor, id: number, { measurements, ...choice }: z.infer<typeof verdict>): Promise<void> {
    return this.edits.change(who, [id], 'document.review', async (db) => {
      const { result: read, original_filename, patient_id } = await this.stateOf(db, id);
      const given = measurements === undefined ? read : measurements;
      const result = given && confirmed(given, original_filename);
      const patient = !result && choice.patient === 'auto' ? patient_id : await this.resolve(db, who, choice, result);
      await db.rows(sql`
        UPDATE archive_documents SET first_reading = CASE WHEN reviewed_at IS NULL THEN result ELSE first_reading END,
          result = ${json(result)}, patient_id = ${patient}, created = coalesce(${result?.data.exam_date}, created),
          created_by_hand = created_by_hand OR ${Boolean(result?.data.exam_date)},
          review_reasons = '{}', reviewed_by = ${who.id}, reviewed_at = now()
        WHERE id = ${id}`);
    });
  }

  move(who: Actor, id: number, choice: Filing): Promise<void> {
    return this.edits.change(who, [id], 'document.move', async (db) => {
      const patient = await this.resolve(db, who, choice, (await this.stateOf(db, id)).result);
      await db.rows(sql`UPDATE archive_documents SET patient_id = ${patient} WHERE id = ${id}`);
    });
  }

  private stateOf(
    db: Queries,
    id: number,
  ): Promise<{ result: BiomResult | null; original_filename: string; patient_id: number | null }> {
    return db.one(sql`SELECT result, original_filename, patient_id FROM archive_documents WHERE id = ${id}`);
  }

  private async resolve(db: Queries, who: Actor, choice: Filing, result: BiomResult | null): Promise<number | null> {
    if (choice.patient === null) return null;
    await db.lock('patients');
    const identity = result && identityOf(result.data.patient);
    const known = result ? await identitiesLike(db, who, result.data.patient) : [];
    const same = identity && known.find((other) => isSame(other, identity));

    if (choice.patient === 'auto') {
      if (same) return same.patient_id;
      if (!identity) throw invalid('patient', "Enter the patient's id and birth date, or choose a patient.");
      if (!who.all_patients)
        throw invalid('patient', 'This matches no patient whom you may see. Choose one, or ask an admin.');
      if (!choice.despite_mismatch && known.some(({ clinic_id }) => clinic_id === identity.clinic_id)) {
        throw invalid(
          'despite_mismatch',
          'A patient has this id and another birth date. Confirm that this is someone else.',
        );
      }
      return addPatient(db, who, identity);
    }

    const exists = await db.first(
      sql`SELECT 1 FROM archive_patients WHERE id = ${choice.patient} AND ${seesPatient(who, sql`id`)}`,
    );
    if (!exists) throw invalid('patient', 'There is no such patient.');
    const { id: clinicId, date_of_birth } = result?.data.patient ?? {};
    const fits = known.some(
      (other) =>
        other.patient_id === choice.patient &&
        (clinicId ?? other.clinic_id) === other.clinic_id &&
        (date_of_birth ?? other.date_of_birth) === other.date_of_birth,
    );
    if ((clinicId || date_of_birth) && !fits && !choice.despite_mismatch) {
      throw invalid(
        'despite_mismatch',
        "The report's id or birth date is not this patient's. Confirm that it is theirs all the same.",
      );
    }
    return choice.patient;
  }
}

/** A person now answers for the values, so the result is BiomDIRECT, validated as any typed one is. */
function confirmed({ data, extra_data }: { data: unknown; extra_data?: unknown }, filename: string): BiomResult {
  const context = { filename, requestId: null, appVersion: APP_VERSION, now: new Date() };
  return readBiomJson(Buffer.from(JSON.stringify({ data, extra_data })), context);
}
