import { Injectable } from '@nestjs/common';
import { mayChangeLabel, seesLabel, seesLiveDocument, type Actor, type Viewer } from '../accounts/access.js';
import { forbidden, invalid, notFound } from '../http/refusals.js';
import { reindex } from '../search/search-index.js';
import { assignments, insertion, raw, sql, type Sql } from '../store/sql.js';
import { Store, type Queries } from '../store/store.js';
import { MATCHING, regexMatches } from './matching.js';

export const LABEL_KINDS = ['tags', 'correspondents', 'document_types', 'storage_paths'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

/** The labels of which a document has at most one. Each is kept in the column `<name>_id`. */
export const SINGLE_LABELS = {
  correspondent: 'correspondents',
  document_type: 'document_types',
  storage_path: 'storage_paths',
} as const;
export type SingleLabel = keyof typeof SINGLE_LABELS;
export const SINGLE_LABEL_NAMES = Object.keys(SINGLE_LABELS) as SingleLabel[];

export interface StoredLabel {
  id: number;
  kind: LabelKind;
  name: string;
  owner_id: number | null;
  match: string;
  matching_algorithm: number;
  is_insensitive: boolean;
  color: string;
  is_inbox_tag: boolean;
  parent_id: number | null;
  path: string;
}

export interface CountedLabel extends StoredLabel {
  document_count: number;
  last_correspondence: string | null;
}

export type LabelChanges = Partial<Omit<StoredLabel, 'id' | 'kind'>>;

/** Tags, correspondents, document types and storage paths, which differ only in a few columns. */
@Injectable()
export class Labels {
  constructor(private readonly store: Store) {}

  list(who: Viewer, kind: LabelKind, where: Sql = sql`true`, order: Sql = sql`lower(name)`): Promise<CountedLabel[]> {
    return this.store.rows(sql`
      SELECT * FROM archive_labels l, LATERAL (
        SELECT count(*)::int AS document_count, max(d.created)::text AS last_correspondence
        FROM archive_documents d WHERE ${carries(kind, sql`l.id`)} AND ${seesLiveDocument(who)}) AS used
      WHERE kind = ${kind} AND ${seesLabel(who)} AND ${where} ORDER BY ${order}, id`);
  }

  async create(who: Actor, kind: LabelKind, label: LabelChanges): Promise<number> {
    await this.checkRule(label.matching_algorithm, label.match);
    return this.store.change(async (db) => {
      await requireLabels(db, who, 'parent', 'tags', [label.parent_id]);
      const row = { ...label, kind, owner_id: ownerFor(who, label.owner_id === undefined ? who.id : label.owner_id) };
      const { id } = await db.one<{ id: number }>(sql`INSERT INTO archive_labels ${insertion(row)} RETURNING id`);
      await db.audit(who, 'label.create', { labels: [id] });
      return id;
    });
  }

  async update(who: Actor, kind: LabelKind, ids: number[], changes: LabelChanges): Promise<void> {
    const labels = await this.changeable(who, kind, ids);
    for (const { match, matching_algorithm } of labels) {
      await this.checkRule(changes.matching_algorithm ?? matching_algorithm, changes.match ?? match);
    }
    await this.store.change(async (db) => {
      if (changes.parent_id) {
        await db.lock('tag tree');
        await requireLabels(db, who, 'parent', 'tags', [changes.parent_id]);
        const line = await db.ids(withAncestors([changes.parent_id]));
        if (ids.some((id) => line.includes(id))) throw invalid('parent', 'A tag cannot be inside itself.');
      }
      const row = { ...changes, owner_id: ownerFor(who, changes.owner_id) };
      await db.rows(sql`UPDATE archive_labels SET ${assignments(row)} WHERE id = ANY(${ids})`);
      if (labels.some(({ name }) => (changes.name ?? name) !== name)) await reindex(db, await carriers(db, kind, ids));
      await db.audit(who, 'label.change', { labels: ids });
    });
  }

  async delete(who: Actor, kind: LabelKind, ids: number[]): Promise<void> {
    await this.changeable(who, kind, ids);
    await this.store.change(async (db) => {
      const documents = await carriers(db, kind, ids);
      await db.rows(sql`DELETE FROM archive_labels WHERE id = ANY(${ids})`);
      await reindex(db, documents);
      await db.audit(who, 'label.delete', { labels: ids });
    });
  }

  private async changeable(who: Actor, kind: LabelKind, ids: number[]): Promise<StoredLabel[]> {
    const labels = await this.list(who, kind, sql`id = ANY(${ids})`);
    if (labels.length !== ids.length) throw notFound();
    if (!labels.every(({ owner_id }) => mayChangeLabel(who, owner_id))) throw forbidden();
    return labels;
  }

  private async checkRule(algorithm?: number, match = ''): Promise<void> {
    if (algorithm === MATCHING.regex) await regexMatches(this.store, { match, is_insensitive: true }, '');
  }
}

/** One that the caller may not see is refused just as one that does not exist. */
export async function requireLabels(
  db: Queries,
  who: Viewer,
  field: string,
  kind: LabelKind,
  given: (number | null | undefined)[],
): Promise<void> {
  const ids = [...new Set(given.filter((id) => typeof id === 'number'))];
  if (ids.length === 0) return;
  const found = await db.ids(
    sql`SELECT id FROM archive_labels l WHERE kind = ${kind} AND id = ANY(${ids}) AND ${seesLabel(who)}`,
  );
  const missing = ids.find((id) => !found.includes(id));
  if (missing) throw invalid(field, `Invalid pk "${missing}" - object does not exist.`);
}

export function withAncestors(tags: number[]): Sql {
  return sql`WITH RECURSIVE line AS (
               SELECT id, parent_id FROM archive_labels WHERE id = ANY(${tags})
               UNION SELECT l.id, l.parent_id FROM archive_labels l JOIN line ON l.id = line.parent_id)
             SELECT id FROM line`;
}

/** A label with no owner is seen by everyone, so only those who see every patient may make one. */
function ownerFor(who: Actor, owner: number | null | undefined): number | null | undefined {
  return who.all_patients ? owner : who.id;
}

function carries(kind: LabelKind, labelIds: Sql): Sql {
  const single = SINGLE_LABEL_NAMES.find((name) => SINGLE_LABELS[name] === kind);
  if (single) return sql`d.${raw(single)}_id = ${labelIds}`;
  return sql`d.id IN (SELECT document_id FROM archive_document_tags WHERE tag_id = ${labelIds})`;
}

function carriers(db: Queries, kind: LabelKind, ids: number[]): Promise<number[]> {
  return db.ids(sql`SELECT d.id FROM archive_documents d WHERE ${carries(kind, sql`ANY(${ids})`)} ORDER BY d.id`);
}
