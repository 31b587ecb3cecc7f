import { ROLES, type Account, type Role } from '#archive-api';
import { forbidden, notFound } from '../http/refusals.js';
import { sql, type Sql } from '../store/sql.js';
import type { Queries } from '../store/store.js';

// Who may see what. Every query for documents, patients, tasks or labels takes its condition from this file.

export type Viewer = Pick<Account, 'id' | 'all_patients'>;

/** A logged-in caller. */
export interface Actor extends Viewer, Pick<Account, 'username' | 'role'> {
  address: string | null;
}

export function hasRole({ role }: Actor, least: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(least);
}

export function requireAllPatients(who: Viewer): void {
  if (!who.all_patients) throw forbidden('This needs access to all patients.');
}

export function seesPatient(who: Viewer, patientId: Sql): Sql {
  return who.all_patients
    ? sql`true`
    : sql`${patientId} IN (SELECT patient_id FROM archive_grants WHERE user_id = ${who.id})`;
}

/** Of `archive_documents d`. One that is not filed could be anybody's, so only its uploader is trusted with it. */
export function seesDocument(who: Viewer): Sql {
  return sql`(${seesPatient(who, sql`d.patient_id`)} OR (d.patient_id IS NULL AND d.owner_id = ${who.id}))`;
}

export function seesLiveDocument(who: Viewer): Sql {
  return sql`(d.deleted_at IS NULL AND ${seesDocument(who)})`;
}

/** Of `archive_tasks t`, which names a file. */
export function seesTask(who: Viewer): Sql {
  if (who.all_patients) return sql`true`;
  return sql`(t.document_id IN (SELECT d.id FROM archive_documents d WHERE ${seesDocument(who)})
              OR (t.document_id IS NULL AND t.owner_id = ${who.id}))`;
}

/** Of `archive_labels l`. People name tags and correspondents after patients, so they are not open to all. */
export function seesLabel(who: Viewer): Sql {
  if (who.all_patients) return sql`true`;
  return sql`(l.owner_id IS NULL OR l.owner_id = ${who.id} OR l.id IN (
    SELECT unnest(ARRAY[d.correspondent_id, d.document_type_id, d.storage_path_id, dt.tag_id])
    FROM archive_documents d LEFT JOIN archive_document_tags dt ON dt.document_id = d.id WHERE ${seesDocument(who)}))`;
}

/** Of `archive_labels l`. The rules of someone who sees only some patients act only on their own uploads. */
export function labelAppliesTo(uploaderId: number | null): Sql {
  return sql`(l.owner_id IS NULL OR l.owner_id IN (SELECT id FROM archive_users WHERE all_patients OR id = ${uploaderId}))`;
}

export function mayChangeLabel(who: Actor, ownerId: number | null): boolean {
  return hasRole(who, 'editor') && (who.all_patients || ownerId === who.id);
}

/** Refuses unless the caller sees every one of them, outside the trash. In a change, they are locked until its end. */
export async function requireDocuments(
  db: Queries,
  who: Viewer,
  ids: number[],
  lock: 'lock' | null = null,
): Promise<void> {
  const found = await db.ids(sql`
    SELECT d.id FROM archive_documents d WHERE d.id = ANY(${ids}) AND ${seesLiveDocument(who)}
    ORDER BY d.id ${lock ? sql`FOR NO KEY UPDATE` : sql``}`);
  if (found.length !== new Set(ids).size) throw notFound();
}
