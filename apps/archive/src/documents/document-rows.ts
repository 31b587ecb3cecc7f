import type { ArchiveDocument } from '#archive-api';
import { hasRole, seesDocument, type Actor } from '../accounts/access.js';
import { highlight } from '../search/highlights.js';
import type { Search } from '../search/search-query.js';
import { sql } from '../store/sql.js';
import type { Queries } from '../store/store.js';

/** Of `archive_patients p`. */
export const PATIENT_COLUMNS = sql`p.id, p.clinic_id, p.date_of_birth::text, p.name`;

/** In the order of `ids`, leaving out those that the caller may not see. `firstRank` is the first one's place in a search. */
export async function loadDocuments(
  db: Queries,
  who: Actor,
  ids: number[],
  search?: Search & { firstRank: number },
): Promise<ArchiveDocument[]> {
  const rows = await db.rows<ArchiveDocument & { score: number }>(sql`
    SELECT d.id, title, content,
      correspondent_id AS correspondent, document_type_id AS document_type, storage_path_id AS storage_path,
      ARRAY(SELECT tag_id FROM archive_document_tags WHERE document_id = d.id ORDER BY 1) AS tags,
      created::text, created::text AS created_date, modified, added, deleted_at, archive_serial_number::float8,
      original_filename AS original_file_name, NULL AS archived_file_name, mime_type, page_count,
      (SELECT coalesce(json_agg(json_build_object('id', n.id, 'note', note, 'created', n.created, 'user',
                json_build_object('id', u.id, 'username', username, 'first_name', '', 'last_name', '')) ORDER BY n.id DESC), '[]')
       FROM archive_notes n JOIN archive_users u ON u.id = n.user_id WHERE document_id = d.id) AS notes,
      (SELECT coalesce(json_agg(json_build_object('field', field_id, 'value', value) ORDER BY field_id), '[]')
       FROM archive_field_values WHERE document_id = d.id) AS custom_fields,
      owner_id AS owner, ${hasRole(who, 'editor')}::boolean AS user_can_change, false AS is_shared_by_requester,
      (SELECT to_json(summary) FROM (SELECT ${PATIENT_COLUMNS} FROM archive_patients p WHERE p.id = d.patient_id) summary) AS patient,
      review_reasons, result IS NOT NULL AS has_result, ${search?.score ?? sql`0`} AS score
    FROM unnest(${ids}::int[]) WITH ORDINALITY AS wanted (id, place) JOIN archive_documents d USING (id)
    WHERE ${seesDocument(who)} ORDER BY place`);

  return rows.map(({ score, ...document }, index) => {
    if (!search) return document;
    const note_highlights = highlight(document.notes.map(({ note }) => note).join('\n'), search.words);
    const highlights = highlight(document.content, search.words);
    return { ...document, __search_hit__: { score, rank: search.firstRank + index, highlights, note_highlights } };
  });
}
