import { Body, Controller, Get, HttpCode, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import type { ArchiveDocument } from '#archive-api';
import type { Actor } from '../accounts/access.js';
import { DocumentLists, type Selection } from '../documents/document-lists.js';
import { Trash } from '../documents/trash.js';
import { Paging } from '../http/paging.js';
import { flag, id, ids, invalid, parse, wholeNumber } from '../http/refusals.js';
import { Needs, Url, Who } from '../http/routes.js';
import { CustomFields } from '../labels/custom-fields.js';
import { parseSearch } from '../search/search-query.js';
import { withoutHalves } from '../search/words.js';
import { allOf, sql } from '../store/sql.js';
import { customFieldQuery } from './custom-field-query.js';
import { DOCUMENT_FILTERS, DOCUMENT_ORDERS } from './document-filters.js';
import { orderFor, whereFor } from './filters.js';
import { withPermissions } from './permissions.js';

const TRUNCATED_LENGTH = 550;
const NEWEST_FIRST = sql`d.created DESC, d.id DESC`;
const trashAction = z.object({ action: z.enum(['restore', 'empty']), documents: ids.nullish() });
const completion = z.object({ term: z.string(), limit: wholeNumber(1, 1000).default(10) });

/** Applies `full_perms`, `truncate_content` and `fields`. */
export function shaped(document: ArchiveDocument, url: URL): object {
  const truncates = flag.safeParse(url.searchParams.get('truncate_content')).data;
  const whole = withPermissions(
    truncates ? { ...document, content: withoutHalves(document.content.slice(0, TRUNCATED_LENGTH)) } : document,
    url,
  );
  const fields = url.searchParams.get('fields')?.split(',').filter(Boolean) ?? [];
  if (fields.length === 0) return whole;
  return Object.fromEntries(
    Object.entries(whole).filter(([name]) => fields.includes(name) || name === '__search_hit__'),
  );
}

@Controller('api')
@Needs('viewer')
export class DocumentListsController {
  constructor(
    private readonly lists: DocumentLists,
    private readonly fields: CustomFields,
    private readonly trash: Trash,
  ) {}

  @Get('documents')
  async list(@Who() who: Actor, @Url() url: URL, @Res() response: Response): Promise<void> {
    const { query, more_like_id, custom_field_query } = Object.fromEntries(url.searchParams);
    const similar = more_like_id ? await this.lists.similarTo(who, parse(id, more_like_id, 'more_like_id')) : undefined;
    const search = query?.trim() ? parseSearch(query) : similar;
    const where = allOf([
      sql`d.deleted_at IS NULL`,
      whereFor(url, DOCUMENT_FILTERS),
      ...(search ? [search.where] : []),
      ...(custom_field_query ? [customFieldQuery(custom_field_query, await this.fields.list(who))] : []),
    ]);
    const chosen = orderFor(url, DOCUMENT_ORDERS);
    const usual = search ? sql`${search.score} DESC, ${NEWEST_FIRST}` : NEWEST_FIRST;
    const order = chosen ? sql`${chosen.column} ${chosen.direction}, d.id ${chosen.direction}` : usual;
    await this.send(who, { where, order, search }, url, response);
  }

  @Get('trash')
  listTrash(@Who() who: Actor, @Url() url: URL, @Res() response: Response): Promise<void> {
    return this.send(
      who,
      { where: sql`d.deleted_at IS NOT NULL`, order: sql`d.deleted_at DESC, d.id DESC` },
      url,
      response,
    );
  }

  @Post('trash')
  @HttpCode(200)
  @Needs('editor')
  async actOnTrash(@Who() who: Actor, @Body() body: unknown): Promise<object> {
    const { action, documents } = parse(trashAction, body);
    if (action === 'restore' && !documents) throw invalid('documents', 'Say which documents to restore.');
    return { result: 'OK', doc_ids: await this.trash.act(who, action, documents ?? undefined) };
  }

  @Get('search/autocomplete')
  autocomplete(@Who() who: Actor, @Url() url: URL): Promise<string[]> {
    const { term, limit } = parse(completion, Object.fromEntries(url.searchParams));
    return this.lists.autocomplete(who, term, limit);
  }

  /** `all` can hold every id in the archive, so it goes as it was cached. `all=false`, our own, leaves it out. */
  private async send(who: Actor, selection: Selection, url: URL, response: Response): Promise<void> {
    const paging = new Paging(url);
    const withAll = url.searchParams.get('all') !== 'false';
    const { count, all, documents } = await this.lists.page(who, selection, paging, withAll);
    const page = JSON.stringify(
      paging.listing(
        count,
        documents.map((document) => shaped(document, url)),
      ),
    );
    const parts = all ? [`${page.slice(0, -1)},"all":`, all, '}'] : [page];
    response
      .type('json')
      .send(Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part))));
  }
}
