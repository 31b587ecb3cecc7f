import { createHmac, randomBytes } from 'node:crypto';
import { seal, unseal, type Secrets } from '#sealing';
import { SetupError } from '#settings';
import { sql } from './sql.js';
import type { Store } from './store.js';

/** Files of every format ever written must go on opening. Change nothing here: add a format. */
export const FILE_FORMAT = 1;

/** The archive's own random key. It is stored wrapped in the service secret, so a rotation re-encrypts no file. */
export class FileKey {
  readonly #key: Buffer;

  private constructor(key: Buffer) {
    this.#key = key;
  }

  static open(store: Store, secrets: Secrets): Promise<FileKey> {
    return store.change(async (db) => {
      await db.lock('file key');
      const stored = await db.rows<{ wrapped: Buffer }>(sql`DELETE FROM archive_keys RETURNING wrapped`);
      const opened = stored.flatMap(({ wrapped }) =>
        secrets.all.map((secret) => unseal(secret.key('archive'), wrapped)),
      );
      const key = stored.length === 0 ? randomBytes(32) : opened.find(Boolean);
      if (!key) {
        throw new SetupError(
          "BIOMAPI_SECRET is not the secret that the archive's files were sealed with. Set the right one, " +
            'or start the archive once with the old one in BIOMAPI_SECRET_PREVIOUS.',
        );
      }
      for (const secret of secrets.all) {
        const wrapped = seal(secret.key('archive'), key);
        await db.rows(sql`INSERT INTO archive_keys VALUES (${secret.id}, ${wrapped}) ON CONFLICT DO NOTHING`);
      }
      return new FileKey(key);
    });
  }

  /** A key for each purpose. A file's is bound to its document, so that rows cannot be swapped unnoticed. */
  derive(purpose: string): Buffer {
    return createHmac('sha256', this.#key).update(purpose).digest();
  }

  seal(part: 'original' | 'thumbnail', documentId: number, bytes: Uint8Array): Buffer {
    return seal(this.derive(`${part} ${documentId}`), bytes);
  }

  unseal(part: 'original' | 'thumbnail', documentId: number, blob: Buffer): Buffer {
    const bytes = unseal(this.derive(`${part} ${documentId}`), blob);
    if (!bytes) throw new Error('A stored file was altered.');
    return bytes;
  }
}
