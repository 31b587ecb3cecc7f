import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { hasRole, requireDocuments, type Actor } from '../accounts/access.js';
import { day, flag, forbidden, id, ids, wholeNumber } from '../http/refusals.js';
import { fieldList, setFieldValues, type FieldValue } from '../labels/field-values.js';
import { requireLabels, SINGLE_LABEL_NAMES, SINGLE_LABELS, withAncestors } from '../labels/labels.js';
import { reindex } from '../search/search-index.js';
import { assignments, sql } from '../store/sql.js';
import { Store, type Queries } from '../store/store.js';

export const MAX_TITLE_LENGTH = 128;

export const documentChanges = z
  .object({
    title: z.string().trim().max(MAX_TITLE_LENGTH),
    content: z.string(),
    created: day,
    correspondent: id.nullable(),
    document_type: id.nullable(),
    storage_path: id.nullable(),
    tags: ids,
    archive_serial_number: wholeNumber(0, 2 ** 32 - 1).nullable(),
    custom_fields: fieldList,
    remove_inbox_tags: flag.nullable(),
    owner: id.nullable(),
  })
  .partial();

export interface DocumentChanges extends z.infer<typeof documentChanges> {
  add_tags?: number[];
  remove_tags?: number[];
  add_custom_fields?: FieldValue[];
  remove_custom_fields?: number[];
}

@Injectable()
export class DocumentEdits {
  constructor(private readonly store: Store) {}

  edit(who: Actor, documents: number[], changes: DocumentChanges): Promise<void> {
    return this.change(who, documents, 'document.change', (db) => applyChanges(db, who, documents, changes));
  }

  addNote(who: Actor, document: number, note: string): Promise<void> {
    return this.change(who, [document], 'note.add', (db) =>
      db.rows(sql`INSERT INTO archive_notes (document_id, user_id, note) VALUES (${document}, ${who.id}, ${note})`),
    );
  }

  deleteNote(who: Actor, document: number, note: number): Promise<void> {
    return this.change(who, [document], 'note.delete', (db) =>
      db.one(sql`DELETE FROM archive_notes WHERE id = ${note} AND document_id = ${document} RETURNING id`),
    );
  }

  /** Checks access, does the work, and keeps the search index and the audit log in step: all or nothing. */
  change(who: Actor, documents: number[], action: string, work: (db: Queries) => Promise<unknown>): Promise<void> {
    return this.store.change(async (db) => {
      await requireDocuments(db, who, documents, 'lock');
      const filedUnder = sql`
        SELECT DISTINCT patient_id AS id FROM archive_documents WHERE id = ANY(${documents}) AND patient_id IS NOT NULL`;
      const before = await db.ids(filedUnder);
      await work(db);
      await reindex(db, documents);
      const patients = [...new Set([...before, ...(await db.ids(filedUnder))])];
      await db.audit(who, action, { documents, patients });
    });
  }
}

export async function applyChanges(
  db: Queries,
  who: Actor,
  documents: number[],
  changes: DocumentChanges,
): Promise<void> {
  const { title, content, created, archive_serial_number, owner, tags, custom_fields } = changes;
  const these = sql`ANY(${documents})`;
  for (const name of SINGLE_LABEL_NAMES) await requireLabels(db, who, name, SINGLE_LABELS[name], [changes[name]]);
  const added = [...(tags ?? []), ...(changes.add_tags ?? [])];
  await requireLabels(db, who, 'tags', 'tags', added);
  // Apps send whole documents back, so only a real change of owner needs the right to make one.
  if (owner !== undefined && !hasRole(who, 'admin')) {
    const differs = await db.first(
      sql`SELECT 1 FROM archive_documents WHERE id = ${these} AND owner_id IS DISTINCT FROM ${owner}`,
    );
    if (differs) throw forbidden("Only an admin may change a document's owner.");
  }

  const labels = Object.fromEntries(SINGLE_LABEL_NAMES.map((name) => [`${name}_id`, changes[name]]));
  const row = {
    title,
    content,
    created,
    // A date that is only sent back as it was is nobody's choice.
    created_by_hand: created && sql`created_by_hand OR created <> ${created}`,
    archive_serial_number,
    owner_id: owner,
    ...labels,
  };
  await db.rows(sql`UPDATE archive_documents SET ${assignments(row)} WHERE id = ${these}`);

  await db.rows(sql`
    DELETE FROM archive_document_tags WHERE document_id = ${these}
      AND (${tags !== undefined} OR tag_id = ANY(${changes.remove_tags ?? []}))`);
  await addTags(db, documents, added);
  if (changes.remove_inbox_tags) {
    await db.rows(sql`
      DELETE FROM archive_document_tags WHERE document_id = ${these} AND tag_id IN (SELECT id FROM archive_labels WHERE is_inbox_tag)`);
  }

  await db.rows(sql`
    DELETE FROM archive_field_values WHERE document_id = ${these}
      AND (${custom_fields !== undefined} OR field_id = ANY(${changes.remove_custom_fields ?? []}))`);
  await setFieldValues(db, who, documents, [...(custom_fields ?? []), ...(changes.add_custom_fields ?? [])]);
}

/** A tag brings its ancestors. */
export async function addTags(db: Queries, documents: number[], tags: number[]): Promise<void> {
  await db.rows(sql`
    INSERT INTO archive_document_tags SELECT document, tag.id
    FROM unnest(${documents}::int[]) AS document, (${withAncestors(tags)}) AS tag ON CONFLICT DO NOTHING`);
}
