import { Injectable } from '@nestjs/common';
import type { ArchiveDocument } from '#archive-api';
import { seesDocument, seesLiveDocument, type Actor } from '../accounts/access.js';
import { notFound } from '../http/refusals.js';
import { similarTo, tsqueryOf, type Search } from '../search/search-query.js';
import { wordsOf } from '../search/words.js';
import { QueryCache } from '../store/query-cache.js';
import { sql, type Sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import { loadDocuments } from './document-rows.js';

export interface Selection {
  where: Sql;
  order: Sql;
  search?: Search;
}

interface Window {
  offset: number;
  size: number;
}

interface Found {
  ids: number[];
  count: number;
  all?: Buffer;
}

const AUTOCOMPLETE_DOCUMENTS = 200;

/** Finds and shows documents. Each look is recorded in the audit log. */
@Injectable()
export class DocumentLists {
  readonly #counts: QueryCache<number>;
  // Paperless answers every page with the ids of all matches, so they are kept ready to send.
  readonly #matches: QueryCache<{ ids: Int32Array; json: Buffer }>;

  constructor(private readonly store: Store) {
    this.#counts = new QueryCache(store, Number);
    this.#matches = new QueryCache(store, (text) => ({
      ids: Int32Array.from(JSON.parse(text) as number[]),
      json: Buffer.from(text),
    }));
  }

  /** With `withAll`, `all` is the ids of every match, as JSON. */
  async page(
    who: Actor,
    selection: Selection,
    window: Window,
    withAll: boolean,
  ): Promise<Omit<Found, 'ids'> & { documents: ArchiveDocument[] }> {
    const { ids, ...found } = await (withAll
      ? this.findAll(who, selection, window)
      : this.find(who, selection, window));
    const search = selection.search && { ...selection.search, firstRank: window.offset };
    const documents = await loadDocuments(this.store, who, ids, search);
    if (ids.length > 0) await this.store.audit(who, search ? 'document.search' : 'document.list', { documents: ids });
    return { ...found, documents };
  }

  async get(who: Actor, id: number): Promise<ArchiveDocument> {
    const [document] = await loadDocuments(this.store, who, [id]);
    if (!document || document.deleted_at) throw notFound();
    await this.store.audit(who, 'document.view', { documents: [id] });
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

  /** Reads only the page, and counts the rest if there can be any. */
  private async find(who: Actor, { where, order }: Selection, { offset, size }: Window): Promise<Found> {
    const from = sql`FROM archive_documents d WHERE ${seesDocument(who)} AND ${where}`;
    const ids = await this.store.ids(sql`SELECT d.id ${from} ORDER BY ${order} LIMIT ${size} OFFSET ${offset}`);
    if (ids.length < size && (ids.length > 0 || offset === 0)) return { ids, count: offset + ids.length };
    return { ids, count: await this.#counts.answer(sql`SELECT count(*)::text AS value ${from}`) };
  }

  private async findAll(who: Actor, { where, order }: Selection, { offset, size }: Window): Promise<Found> {
    const { ids, json } = await this.#matches.answer(sql`
      SELECT array_to_json(ARRAY(SELECT d.id FROM archive_documents d WHERE ${seesDocument(who)} AND ${where} ORDER BY ${order}))::text AS value`);
    return { ids: [...ids.subarray(offset, offset + size)], count: ids.length, all: json };
  }
}
