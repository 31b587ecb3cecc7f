import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { ConflictMode, UploadOutcome } from '#archive-api';
import { labelAppliesTo, seesDocument, type Actor } from '../accounts/access.js';
import { addTags, applyChanges, MAX_TITLE_LENGTH, type DocumentChanges } from '../documents/document-edits.js';
import { reindex } from '../search/search-index.js';
import { FILE_FORMAT, FileKey } from '../store/file-key.js';
import { insertion, sql } from '../store/sql.js';
import { Store, THE_ARCHIVE, type Queries } from '../store/store.js';
import { bytesToKeep, mimeTypeOf, whyRefused } from './file-type.js';
import { IntakeQueue } from './intake-queue.js';
import { addTask } from './tasks.js';

export interface Arrival {
  filename: string;
  bytes: Buffer;
  conflict: ConflictMode;
  changes?: DocumentChanges;
}

/** The last part of a DICOM UID, or the rest of "Dr. Example", is none. */
const EXTENSION = /\.[a-z][a-z\d]{0,4}$/i;

/** Stores a file, its document and its task in one transaction. From then on nothing can lose it. */
@Injectable()
export class Intake {
  constructor(
    private readonly store: Store,
    private readonly key: FileKey,
    private readonly queue: IntakeQueue,
  ) {}

  /** `who` is null for the watched folder. */
  async accept(who: Actor | null, arrival: Arrival): Promise<UploadOutcome> {
    const { filename, conflict } = arrival;
    const message = whyRefused(filename, arrival.bytes);
    if (message) return { filename, status: 'refused', message };
    const bytes = bytesToKeep(arrival.bytes);
    const sha256 = createHash('sha256').update(bytes).digest('hex');

    const outcome = await this.store.change(async (db): Promise<UploadOutcome> => {
      await db.lock(sha256);
      // Only among what the uploader may see, or the answer would tell them of another patient's file.
      const twin = await db.first<{ document: number; title: string; in_trash: boolean }>(sql`
        SELECT id AS document, title, deleted_at IS NOT NULL AS in_trash FROM archive_documents d
        WHERE sha256 = ${sha256} AND ${who ? seesDocument(who) : sql`true`} ORDER BY in_trash, id LIMIT 1`);
      if (twin && conflict === 'ask') return { filename, status: 'duplicate', ...twin };
      const document = await this.storeDocument(db, who, { ...arrival, bytes }, sha256);
      if (twin && conflict === 'replace' && !twin.in_trash) {
        await replace(db, twin.document, document);
        await db.audit(who ?? THE_ARCHIVE, 'document.delete', { documents: [twin.document] });
      }
      return {
        filename,
        status: 'stored',
        document,
        task_id: await addTask(db, { document_id: document, owner_id: who?.id, filename }),
      };
    });
    if (outcome.status === 'stored') this.queue.add([outcome.task_id]);
    return outcome;
  }

  private async storeDocument(db: Queries, who: Actor | null, arrival: Arrival, sha256: string): Promise<number> {
    const { filename, bytes, changes } = arrival;
    const row = {
      title: [...(filename.replace(EXTENSION, '') || filename)].slice(0, MAX_TITLE_LENGTH).join(''),
      original_filename: filename,
      mime_type: mimeTypeOf(bytes),
      size: bytes.length,
      // Paperless clients compare MD5. Duplicates are never judged by it.
      checksum: createHash('md5').update(bytes).digest('hex'),
      sha256,
      owner_id: who?.id,
      created_by_hand: changes?.created !== undefined,
    };
    const { id } = await db.one<{ id: number }>(sql`INSERT INTO archive_documents ${insertion(row)} RETURNING id`);
    await db.rows(
      sql`INSERT INTO archive_files VALUES (${id}, ${FILE_FORMAT}, ${this.key.seal('original', id, bytes)})`,
    );
    if (who && changes) await applyChanges(db, who, [id], changes);
    await addTags(
      db,
      [id],
      await db.ids(sql`SELECT id FROM archive_labels l WHERE is_inbox_tag AND ${labelAppliesTo(who?.id ?? null)}`),
    );
    await reindex(db, [id]);
    await db.audit(who ?? THE_ARCHIVE, 'document.add', { documents: [id] });
    return id;
  }
}

/** The bytes are the same, so what people decided still holds: a corrected value must not revert to its misreading. */
async function replace(db: Queries, oldId: number, newId: number): Promise<void> {
  const decided = sql`patient_id, result, first_reading, review_reasons, reviewed_by, reviewed_at, created, created_by_hand`;
  await db.rows(sql`UPDATE archive_documents SET deleted_at = now() WHERE id = ${oldId}`);
  await db.rows(sql`
    UPDATE archive_documents SET (${decided}) = (SELECT ${decided} FROM archive_documents WHERE id = ${oldId})
    WHERE id = ${newId}`);
}
