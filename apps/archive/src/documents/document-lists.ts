import { Injectable } from '@nestjs/common';
import type { ArchiveDocument } from '#archive-api';
import { MIB } from '#biometry';
import { seesDocument, seesLiveDocument, type Actor } from '../accounts/access.js';
import { notFound } from '../http/refusals.js';
import { similarTo, tsqueryOf, type Search } from '../search/search-query.js';
import { wordsOf } from '../search/words.js';
import { sql, type Sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import { loadDocuments } from './document-rows.js';

export interface Selection {
  where: Sql;
  order: Sql;
  search?: Search;
}

interface Matches {
  ids: Int32Array;
  /** The same as JSON, ready to send. */
  json: Buffer;
}

const CACHE_BYTES = 32 * MIB;
const MAX_CACHED_LISTS = 200;
const AUTOCOMPLETE_DOCUMENTS = 200;

/** Finds and shows documents. Each look is recorded in the audit log. */
@Injectable()
export class DocumentLists {
  // Paperless answers every page with the ids of all matches, so they are kept until something changes.
  #cache = { version: '', bytes: 0, lists: new Map<string, Matches>() };

  constructor(private readonly store: Store) {}

  async page(
    who: Actor,
    selection: Selection,
    { offset, size }: { offset: number; size: number },
  ): Promise<{ matches: Matches; documents: ArchiveDocument[] }> {
    const matches = await this.matches(who, selection);
    const ids = [...matches.ids.subarray(offset, offset + size)];
    const search = selection.search && { ...selection.search, firstRank: offset };
    const documents = await loadDocuments(this.store, who, ids, search);
    if (ids.length > 0) await this.store.audit(who, search ? 'document.search' : 'document.list', { documents: ids });
    return { matches, documents };
  }

  async get(who: Actor, id: number): Promise<ArchiveDocument> {
    const [document] = await loadDocuments(this.store, who, [id]);
    if (!document || document.deleted_at) throw notFound();
    await this.store.audit(who, 'document.view', {
      documents: [id],
      patients: document.patient && [document.patient.id],
    });
    return document;
  }

  async similarTo(who: Actor, id: number): Promise<Search> {
    const { text } = await this.store.one<{ text: string }>(sql`
      SELECT title || ' ' || content AS text FROM archive_documents d WHERE id = ${id} AND ${seesLiveDocument(who)}`);
    return similarTo(id, text);
  }

  /** The commonest words that begin like the last one typed, in the newest documents that have any. */
  async autocomplete(who: Actor, term: string, limit: number): Promise<string[]> {
    const prefix = wordsOf(term).pop();
    if (!prefix) return [];
    const rows = await this.store.rows<{ word: string }>(sql`
      SELECT word FROM (SELECT search FROM archive_documents d
                        WHERE search @@ ${tsqueryOf([`${prefix}*`], '|')} AND ${seesLiveDocument(who)}
                        ORDER BY id DESC LIMIT ${AUTOCOMPLETE_DOCUMENTS}) AS found, unnest(tsvector_to_array(search)) AS word
      WHERE starts_with(word, ${prefix}) GROUP BY word ORDER BY count(*) DESC, word LIMIT ${limit}`);
    return rows.map(({ word }) => word);
  }

  private async matches(who: Actor, { where, order }: Selection): Promise<Matches> {
    const query = sql`
      SELECT array_to_json(ARRAY(SELECT d.id FROM archive_documents d WHERE ${seesDocument(who)} AND ${where} ORDER BY ${order}))::text AS ids`;
    // Read before the list, so that a list is never older than the version it is kept under.
    const { version } = await this.store.one<{ version: string }>(sql`SELECT version FROM archive_state`);
    const isFull = this.#cache.bytes > CACHE_BYTES || this.#cache.lists.size >= MAX_CACHED_LISTS;
    if (version !== this.#cache.version || isFull) this.#cache = { version, bytes: 0, lists: new Map() };

    const [cache, key] = [this.#cache, JSON.stringify(query.toQuery())];
    const known = cache.lists.get(key);
    if (known) return known;
    const { ids } = await this.store.one<{ ids: string }>(query);
    const matches = { ids: Int32Array.from(JSON.parse(ids) as number[]), json: Buffer.from(ids) };
    cache.lists.set(key, matches);
    cache.bytes += matches.ids.byteLength + matches.json.length;
    return matches;
  }
}
