import { sql } from '../store/sql.js';
import type { Queries } from '../store/store.js';
import { wordsOf } from './words.js';

const BATCH = 200;
/** Postgres's limits on a tsvector. */
const [LAST_POSITION, MAX_BYTES] = [16_383, 700_000];
const MAX_POSITIONS_OF_WORD = 255;

/** Call in the same change as anything that alters a document's text, labels, notes, fields or patient. */
export async function reindex(db: Queries, ids: number[]): Promise<void> {
  for (let start = 0; start < ids.length; start += BATCH) {
    const rows = await db.rows<{ id: number; about: string; content: string }>(sql`
      SELECT d.id, d.content, concat_ws(' ', d.title, p.clinic_id, p.name, p.date_of_birth,
        (SELECT string_agg(name, ' ') FROM archive_labels WHERE id = ANY(
           ARRAY[d.correspondent_id, d.document_type_id] || ARRAY(SELECT tag_id FROM archive_document_tags WHERE document_id = d.id))),
        (SELECT string_agg(note, ' ') FROM archive_notes WHERE document_id = d.id),
        (SELECT string_agg(coalesce(jsonb_path_query_first(f.extra_data, '$.select_options[*] ? (@.id == $value).label',
                                      jsonb_build_object('value', v.value)), v.value) #>> '{}', ' ')
         FROM archive_field_values v JOIN archive_custom_fields f ON f.id = v.field_id WHERE document_id = d.id)) AS about
      FROM archive_documents d LEFT JOIN archive_patients p ON p.id = d.patient_id
      WHERE d.id = ANY(${ids.slice(start, start + BATCH)})`);
    await db.rows(sql`
      UPDATE archive_documents d SET search = fresh.search::tsvector, modified = now()
      FROM unnest(${rows.map(({ id }) => id)}::int[], ${rows.map(({ about, content }) => vectorOf(about, content))}::text[])
        AS fresh (id, search)
      WHERE d.id = fresh.id`);
  }
}

/** What describes a document weighs more in the ranking than its text. */
export function vectorOf(about: string, content: string): string {
  const places = new Map<string, string[]>();
  const described = wordsOf(about);
  let bytes = 0;
  for (const [index, word] of [...described, ...wordsOf(content)].entries()) {
    const known = places.get(word) ?? [];
    if (known.length === MAX_POSITIONS_OF_WORD) continue;
    bytes += known.length > 0 ? 2 : Buffer.byteLength(word) + 5;
    if (bytes > MAX_BYTES) break;
    known.push(`${Math.min(index + 1, LAST_POSITION)}${index < described.length ? 'A' : ''}`);
    places.set(word, known);
  }
  return [...places].map(([word, positions]) => `'${word}':${positions.join()}`).join(' ');
}
