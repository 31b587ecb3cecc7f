import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { TokenInfo } from '#archive-api';
import { digestOfKey } from '#settings';
import { sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import type { Actor } from './access.js';

export const SESSION_MS = 12 * 3_600_000;

type Kind = 'token' | 'session';

/** API tokens and browser sessions. Only their hashes are stored. */
@Injectable()
export class Tokens {
  constructor(private readonly store: Store) {}

  async issue(who: Actor, kind: Kind, name = ''): Promise<TokenInfo & { token: string }> {
    const token = randomBytes(20).toString('hex');
    const expiresAt = kind === 'session' ? new Date(Date.now() + SESSION_MS) : null;
    await this.store.rows(sql`DELETE FROM archive_tokens WHERE expires_at < now()`);
    const info = await this.store.one<TokenInfo>(sql`
      INSERT INTO archive_tokens (user_id, hash, kind, name, expires_at)
      VALUES (${who.id}, ${digestOfKey(token)}, ${kind}, ${name}, ${expiresAt}) RETURNING id, name, created`);
    await this.store.audit(who, kind === 'session' ? 'login' : 'token.create', { token: info.id });
    return { ...info, token };
  }

  holderOf(token: string, kind: Kind): Promise<Omit<Actor, 'address'> | undefined> {
    return this.store.first(sql`
      SELECT u.id, username, role, all_patients FROM archive_tokens t JOIN archive_users u ON u.id = t.user_id
      WHERE hash = ${digestOfKey(token)} AND kind = ${kind} AND is_active AND coalesce(expires_at > now(), true)`);
  }

  list(who: Actor): Promise<TokenInfo[]> {
    return this.store.rows(sql`
      SELECT id, name, created FROM archive_tokens WHERE user_id = ${who.id} AND kind = 'token' ORDER BY id`);
  }

  async revoke(who: Actor, id: number): Promise<void> {
    await this.store.one(sql`DELETE FROM archive_tokens WHERE id = ${id} AND user_id = ${who.id} RETURNING id`);
    await this.store.audit(who, 'token.revoke', { token: id });
  }

  async endSession(who: Actor, token: string): Promise<void> {
    await this.store.rows(sql`DELETE FROM archive_tokens WHERE hash = ${digestOfKey(token)}`);
    await this.store.audit(who, 'logout');
  }
}
