import { Injectable } from '@nestjs/common';
import { unzipSync } from 'fflate';
import type { BiomPin, BiomResult } from '#biometry';
import { ExportRunner } from '#exports';
import { newRun } from '#jobs';
import { draftPin, ShareClient } from '#shares';
import { seesLiveDocument, type Actor } from '../accounts/access.js';
import { invalid, Refusal } from '../http/refusals.js';
import type { Download } from '../http/routes.js';
import { sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import { Patients } from './patients.js';

export const EXPORT_TYPES = {
  csv: { ending: 'csv', contentType: 'text/csv; charset=utf-8' },
  xlsx: { ending: 'xlsx', contentType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' },
  fhir: { ending: 'fhir.json', contentType: 'application/fhir+json' },
};

/** The ways in which measurements leave the archive. */
@Injectable()
export class Results {
  constructor(
    private readonly store: Store,
    private readonly patients: Patients,
    private readonly exports: ExportRunner,
    private readonly shares: ShareClient,
  ) {}

  async export(who: Actor, patientId: number, format: keyof typeof EXPORT_TYPES): Promise<Download> {
    const { clinic_id, date_of_birth } = await this.patients.summary(who, patientId);
    const exams = await this.patients.exams(who, patientId);
    if (exams.length === 0)
      throw invalid('non_field_errors', 'This patient has no measurements, or all are waiting for review.');
    const responses = exams.map(({ id, date, result }) => {
      // After a merge or a move, the reports' own ids differ; all of these are one patient's.
      const patient = { ...result.data.patient, id: clinic_id, date_of_birth };
      // The 28 columns have none for the exam's date, so the name carries it.
      return {
        filename: `${date ?? 'undated'} document ${id}`,
        json_data: { ...result, data: { ...result.data, patient, exam_date: date } },
      };
    });
    const zip = await this.exports.run('zip', Buffer.from(JSON.stringify({ responses, formats: [format] })));
    await this.store.audit(who, 'patient.export', { patients: [patientId], documents: exams.map(({ id }) => id) });
    const { ending, contentType } = EXPORT_TYPES[format];
    return { filename: `patient-${patientId}.${ending}`, contentType, bytes: Object.values(unzipSync(zip.bytes))[0]! };
  }

  async share(who: Actor, id: number): Promise<BiomPin> {
    const { result } = await this.store.one<{ result: BiomResult | null }>(sql`
      SELECT result FROM archive_documents d WHERE id = ${id} AND ${seesLiveDocument(who)}`);
    if (!result) throw invalid('non_field_errors', 'This document has no measurements to share.');
    // Noted first, so that erasing the document can always destroy the share.
    const origin = newRun();
    await this.store.rows(sql`INSERT INTO archive_shares VALUES (${origin}, ${id})`);
    await this.store.audit(who, 'document.share', { documents: [id] });
    const { biompin } = await this.shares.share(result, origin, draftPin());
    if (!biompin) throw new Refusal(503, { detail: 'BiomPIN sharing is busy or down. Try again in a few seconds.' }, 5);
    return biompin;
  }
}
