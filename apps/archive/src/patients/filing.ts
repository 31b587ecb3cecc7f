import type { ReviewReason } from '#archive-api';
import type { BiomResult, Patient } from '#biometry';
import { seesPatient, type Viewer } from '../accounts/access.js';
import { json, sql } from '../store/sql.js';
import { THE_ARCHIVE, type Doer, type Queries } from '../store/store.js';

/** What a report says of its patient. A patient has several once two records have been merged. */
export interface Identity {
  clinic_id: string;
  date_of_birth: string;
  initials: string | null;
}

export interface KnownIdentity extends Identity {
  patient_id: number;
}

/** The watched folder may file under anyone. */
const THE_CLINIC: Viewer = { id: 0, all_patients: true };

export function identityOf({ id, date_of_birth, name }: Patient): Identity | null {
  return id && date_of_birth ? { clinic_id: id, date_of_birth, initials: name } : null;
}

export function isSame(a: Identity, b: Identity): boolean {
  return a.clinic_id === b.clinic_id && a.date_of_birth === b.date_of_birth;
}

/** Those that share the id or the birth date. */
export function identitiesLike(db: Queries, who: Viewer, { id, date_of_birth }: Patient): Promise<KnownIdentity[]> {
  return db.rows(sql`
    SELECT clinic_id, date_of_birth::text, initials, patient_id FROM archive_identities
    WHERE (clinic_id = ${id} OR date_of_birth = ${date_of_birth}) AND ${seesPatient(who, sql`patient_id`)}`);
}

export async function addPatient(
  db: Queries,
  by: Doer,
  identity: Identity,
  name = identity.initials ?? '',
): Promise<number> {
  const { clinic_id, date_of_birth, initials } = identity;
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO archive_patients (clinic_id, date_of_birth, name) VALUES (${clinic_id}, ${date_of_birth}, ${name}) RETURNING id`);
  await db.rows(sql`INSERT INTO archive_identities VALUES (${clinic_id}, ${date_of_birth}, ${initials}, ${id})`);
  await db.audit(by, 'patient.create', { patients: [id] });
  return id;
}

/** Saves what the pipeline read, and files the document if that is beyond doubt. It never overrules a person. */
export async function fileReading(
  db: Queries,
  id: number,
  result: BiomResult | null,
  problem: ReviewReason | null,
): Promise<void> {
  const document = await db.one<{
    patient_id: number | null;
    is_reviewed: boolean;
    has_result: boolean;
    uploader: Viewer | null;
  }>(sql`
    SELECT patient_id, reviewed_at IS NOT NULL AS is_reviewed, result IS NOT NULL AS has_result,
           (SELECT json_build_object('id', id, 'all_patients', all_patients) FROM archive_users WHERE id = d.owner_id) AS uploader
    FROM archive_documents d WHERE id = ${id}`);
  if (document.is_reviewed || (document.has_result && problem === 'unreadable')) return;

  const reasons: ReviewReason[] = problem ? [problem] : [];
  let patient = document.patient_id;
  if (result) {
    if (result.metadata.verification.status === 'review') reasons.push('values');
    if (!result.data.exam_date) reasons.push('no_exam_date');
    const found = await findPatient(db, document.uploader ?? THE_CLINIC, result);
    if (typeof found === 'number') patient ??= found;
    else if (found === 'new' && reasons.length === 0)
      patient ??= await addPatient(db, THE_ARCHIVE, identityOf(result.data.patient)!);
    else if (found !== 'new') reasons.push(found);
    if (document.patient_id !== null && patient !== found && !reasons.includes('identity_conflict'))
      reasons.push('identity_conflict');
  }
  await db.rows(
    sql`UPDATE archive_documents SET result = ${json(result)}, review_reasons = ${reasons}, patient_id = ${patient} WHERE id = ${id}`,
  );
  if (patient && !document.patient_id)
    await db.audit(THE_ARCHIVE, 'document.file', { documents: [id], patients: [patient] });
}

async function findPatient(db: Queries, uploader: Viewer, result: BiomResult): Promise<number | 'new' | ReviewReason> {
  const { patient } = result.data;
  const identity = identityOf(patient);
  if (!identity) return 'no_identity';
  await db.lock('patients');
  const known = await identitiesLike(db, uploader, patient);
  const same = known.find((other) => isSame(other, identity));
  if (same && initialsAgree(same, identity)) return same.patient_id;
  // The same answer whether or not the patient exists, since the uploader may not know that.
  if (!uploader.all_patients && !same) return 'not_granted';
  // The same id with another birth date, or the same person by all but the id: one of them may have been misread.
  const isDoubtful = known.some((other) => other.clinic_id === identity.clinic_id || initialsAgree(other, identity));
  if (isDoubtful) return 'identity_conflict';
  // A misreading would hardly match a known patient in both, but it always looks like a new one.
  return mayBeMisread(result) ? 'identity_unconfirmed' : 'new';
}

/** Typed values have no entry in `labels`, and neither have an earlier release's. */
function mayBeMisread({ metadata: { verification } }: BiomResult): boolean {
  const checks = [verification.labels?.['patient.id'], verification.labels?.['patient.date_of_birth']];
  return checks.some((check) => check && check.state !== 'confirmed');
}

/** In any order, since devices differ on which name comes first. Missing initials contradict nothing. */
function initialsAgree({ initials: a }: Identity, { initials: b }: Identity): boolean {
  return !a || !b || [...a].sort().join() === [...b].sort().join();
}
