import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { outageLogger } from '#service';
import { SETTINGS, type Settings } from '#settings';
import { ShareClient } from '#shares';
import { seesDocument, type Actor } from '../accounts/access.js';
import { invalid } from '../http/refusals.js';
import { sql } from '../store/sql.js';
import { Store, THE_ARCHIVE, type Doer, type Queries } from '../store/store.js';
import { DocumentEdits } from './document-edits.js';

const PURGE_EVERY_MS = 3_600_000;

@Injectable()
export class Trash implements OnApplicationBootstrap {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: Store,
    private readonly edits: DocumentEdits,
    private readonly shares: ShareClient,
  ) {}

  onApplicationBootstrap(): void {
    const purge = (): void => void this.purge().catch(outageLogger('trash'));
    setInterval(purge, PURGE_EVERY_MS).unref();
    purge();
  }

  add(who: Actor, ids: number[]): Promise<void> {
    return this.edits.change(who, ids, 'document.delete', (db) =>
      db.rows(sql`UPDATE archive_documents SET deleted_at = now() WHERE id = ANY(${ids})`),
    );
  }

  /** With no ids, acts on all of the trash that the caller sees. */
  act(who: Actor, action: 'restore' | 'empty', ids?: number[]): Promise<number[]> {
    return this.store.change(async (db) => {
      const found = await db.ids(sql`
        SELECT id FROM archive_documents d WHERE deleted_at IS NOT NULL AND ${seesDocument(who)}
          AND ${ids ? sql`id = ANY(${ids})` : sql`true`} ORDER BY id FOR UPDATE`);
      if (ids && found.length !== ids.length)
        throw invalid('documents', 'Some of these documents are not in the trash.');
      if (action === 'empty') await this.erase(db, who, found);
      else {
        await db.rows(sql`UPDATE archive_documents SET deleted_at = NULL WHERE id = ANY(${found})`);
        await db.audit(who, 'document.restore', { documents: found });
      }
      return found;
    });
  }

  /** For good, with files, notes, tasks and the BiomPINs made from them. Nothing goes unless those can go too. */
  async erase(db: Queries, by: Doer, ids: number[]): Promise<void> {
    if (ids.length === 0) return;
    const shares = await db.rows<{ origin: string }>(
      sql`SELECT origin FROM archive_shares WHERE document_id = ANY(${ids})`,
    );
    for (const { origin } of shares) await this.shares.destroy(origin);
    await db.audit(by, 'document.erase', { documents: ids });
    await db.rows(sql`DELETE FROM archive_documents WHERE id = ANY(${ids})`);
    await db.rows(sql`
      UPDATE archive_field_values v SET value = (
        SELECT coalesce(jsonb_agg(link), '[]') FROM jsonb_array_elements(v.value) AS link WHERE link::int <> ALL(${ids}))
      WHERE jsonb_typeof(value) = 'array' AND value @> ANY(${ids.map(String)}::jsonb[])`);
  }

  private purge(): Promise<void> {
    return this.store.change(async (db) => {
      const due = sql`deleted_at < now() - make_interval(days => ${this.settings.ARCHIVE_TRASH_DAYS})`;
      await this.erase(
        db,
        THE_ARCHIVE,
        await db.ids(sql`SELECT id FROM archive_documents WHERE ${due} FOR UPDATE SKIP LOCKED`),
      );
    });
  }
}
