import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import type { AuditEntry, Listing } from '#archive-api';
import { Paging } from '../http/paging.js';
import { id, parse } from '../http/refusals.js';
import { Needs, Url } from '../http/routes.js';
import { allOf, json, sql } from '../store/sql.js';
import { Store } from '../store/store.js';

const filters = z.object({ user: id, document: id, patient: id, action: z.string() }).partial();

/** Read only: there is no route that changes the log, and its table refuses changes too. */
@Controller('api/archive/audit')
@Needs('admin')
export class AuditController {
  constructor(private readonly store: Store) {}

  @Get()
  async list(@Url() url: URL): Promise<Listing<AuditEntry>> {
    const paging = new Paging(url);
    const { user, document, patient, action } = parse(filters, Object.fromEntries(url.searchParams));
    const where = allOf([
      ...(user ? [sql`a.user_id = ${user}`] : []),
      ...(action ? [sql`starts_with(action, ${action})`] : []),
      ...(document ? [sql`subject @> ${json({ documents: [document] })}`] : []),
      ...(patient ? [sql`subject @> ${json({ patients: [patient] })}`] : []),
    ]);
    const { count } = await this.store.one<{ count: number }>(
      sql`SELECT count(*)::int FROM archive_audit a WHERE ${where}`,
    );
    const entries = await this.store.rows<AuditEntry>(sql`
      SELECT a.id::float8, at, username, address, action, subject
      FROM archive_audit a LEFT JOIN archive_users u ON u.id = a.user_id
      WHERE ${where} ORDER BY a.id DESC LIMIT ${paging.size} OFFSET ${paging.offset}`);
    return paging.listing(count, entries);
  }
}
