import { Injectable } from '@nestjs/common';
import { zipSync } from 'fflate';
import { MIB } from '#biometry';
import { requireDocuments, seesDocument, seesLiveDocument, type Actor } from '../accounts/access.js';
import { invalid } from '../http/refusals.js';
import type { Download } from '../http/routes.js';
import { FileKey } from '../store/file-key.js';
import { sql } from '../store/sql.js';
import { Store } from '../store/store.js';

const MAX_ZIP = { bytes: 256 * MIB, files: 10_000 };

// One light grey pixel, for a file that has no picture yet, or none at all.
const BLANK_THUMBNAIL = Buffer.from('UklGRh4AAABXRUJQVlA4TBEAAAAvAAAAAAdQ97rXvf+BiOh/AAA=', 'base64');

export interface FileFacts {
  checksum: string;
  size: number;
  mime_type: string;
  original_filename: string;
}

@Injectable()
export class DocumentFiles {
  constructor(
    private readonly store: Store,
    private readonly key: FileKey,
  ) {}

  facts(who: Actor, id: number): Promise<FileFacts> {
    return this.store.one(sql`
      SELECT checksum, size, mime_type, original_filename FROM archive_documents d WHERE id = ${id} AND ${seesLiveDocument(who)}`);
  }

  async original(who: Actor, id: number): Promise<Download> {
    const { original_filename, mime_type } = await this.facts(who, id);
    await this.store.audit(who, 'document.download', { documents: [id] });
    return { filename: original_filename, contentType: mime_type, bytes: await this.bytesOf(id) };
  }

  async thumbnail(who: Actor, id: number): Promise<Download> {
    const { thumbnail } = await this.store.one<{ thumbnail: Buffer | null }>(sql`
      SELECT thumbnail FROM archive_files JOIN archive_documents d ON d.id = document_id WHERE d.id = ${id} AND ${seesDocument(who)}`);
    const bytes = thumbnail ? this.key.unseal('thumbnail', id, thumbnail) : BLANK_THUMBNAIL;
    return { filename: `${id}.webp`, contentType: 'image/webp', bytes };
  }

  async zip(who: Actor, ids: number[]): Promise<Download> {
    await requireDocuments(this.store, who, ids);
    const files = await this.store.rows<FileFacts & { id: number }>(sql`
      SELECT id, size, original_filename FROM archive_documents WHERE id = ANY(${ids}) ORDER BY id`);
    if (files.length > MAX_ZIP.files || files.reduce((sum, { size }) => sum + size, 0) > MAX_ZIP.bytes) {
      throw invalid(
        'documents',
        `One download may hold ${MAX_ZIP.files} files and ${MAX_ZIP.bytes / MIB} MiB. Ask for fewer.`,
      );
    }
    await this.store.audit(who, 'document.download', { documents: ids });
    const entries: Record<string, Uint8Array> = {};
    // The id keeps names apart, and no separator is left that could steer a path.
    for (const { id, original_filename } of files)
      entries[`${id} ${original_filename.replace(/[\\/:]/g, '_')}`] = await this.bytesOf(id);
    return { filename: 'documents.zip', contentType: 'application/zip', bytes: zipSync(entries, { level: 0 }) };
  }

  /** With no check of access: for the pipeline, and for the methods above. */
  async bytesOf(id: number): Promise<Buffer> {
    const { original } = await this.store.one<{ original: Buffer }>(
      sql`SELECT original FROM archive_files WHERE document_id = ${id}`,
    );
    return this.key.unseal('original', id, original);
  }
}
