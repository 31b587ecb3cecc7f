import { Injectable } from '@nestjs/common';
import argon2 from 'argon2';
import { z } from 'zod';
import { MIN_PASSWORD_LENGTH, ROLES, type Account } from '#archive-api';
import { ids, invalid } from '../http/refusals.js';
import { assignments, insertion, sql, type Sql } from '../store/sql.js';
import { Store, type Doer, type Queries } from '../store/store.js';

export const password = z
  .string()
  .min(MIN_PASSWORD_LENGTH, `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  .max(1024);

export const newUser = z.object({
  username: z
    .string()
    .trim()
    .regex(/^[\p{L}\p{N}@.+_-]{1,150}$/u, 'Use letters, digits and @ . + - _ only.'),
  password,
  role: z.enum(ROLES),
  all_patients: z.boolean().optional(),
  patients: ids.optional(),
});
export const userChanges = newUser.omit({ username: true }).extend({ is_active: z.boolean() }).partial();

export function hashPassword(text: string): Promise<string> {
  return argon2.hash(text.normalize('NFC'), {
    type: argon2.argon2id,
    timeCost: 3,
    memoryCost: 32 * 1024,
    parallelism: 1,
  });
}

/** Users are never deleted, since the audit log names them. */
@Injectable()
export class Users {
  constructor(private readonly store: Store) {}

  list(where: Sql = sql`true`): Promise<(Account & { date_joined: Date })[]> {
    return this.store.rows(sql`
      SELECT id, username, role, all_patients, is_active, date_joined,
             ARRAY(SELECT patient_id FROM archive_grants WHERE user_id = u.id ORDER BY 1) AS patients
      FROM archive_users u WHERE ${where} ORDER BY id`);
  }

  async account(id: number): Promise<Account> {
    return (await this.list(sql`id = ${id}`))[0]!;
  }

  async areNone(db: Queries = this.store): Promise<boolean> {
    return !(await db.first(sql`SELECT 1 FROM archive_users LIMIT 1`));
  }

  /** With `onlyFirst`, gives null if there is a user already. */
  async create(by: Doer, user: z.infer<typeof newUser>, onlyFirst = false): Promise<Account | null> {
    const { username, role, all_patients = false, patients = [] } = user;
    const row = {
      username,
      role,
      all_patients: all_patients || role === 'admin',
      password_hash: await hashPassword(user.password),
    };
    const id = await this.store.change(async (db) => {
      await db.lock('users');
      if (onlyFirst && !(await this.areNone(db))) return null;
      const { id } = await db.one<{ id: number }>(sql`INSERT INTO archive_users ${insertion(row)} RETURNING id`);
      await grant(db, id, patients);
      await db.audit(by, 'user.create', { user: id, patients });
      return id;
    });
    return id === null ? null : this.account(id);
  }

  async update(by: Doer, id: number, changes: z.infer<typeof userChanges>): Promise<Account> {
    const password_hash = changes.password && (await hashPassword(changes.password));
    await this.store.change(async (db) => {
      await db.lock('users');
      const before = await db.one<Account>(sql`SELECT role, all_patients FROM archive_users WHERE id = ${id}`);
      const role = changes.role ?? before.role;
      // A former admin keeps no more than is asked for.
      const all_patients =
        role === 'admin' || (changes.all_patients ?? (before.all_patients && before.role !== 'admin'));
      const row = { role, all_patients, is_active: changes.is_active, password_hash };
      await db.rows(sql`UPDATE archive_users SET ${assignments(row)} WHERE id = ${id}`);
      if (!(await db.first(sql`SELECT 1 FROM archive_users WHERE role = 'admin' AND is_active`))) {
        throw invalid('role', 'The archive needs at least one active admin.');
      }
      if (changes.patients) await grant(db, id, changes.patients);
      if (password_hash || changes.is_active === false)
        await db.rows(sql`DELETE FROM archive_tokens WHERE user_id = ${id}`);
      await db.audit(by, password_hash ? 'user.password' : 'user.change', {
        user: id,
        patients: changes.patients ?? null,
      });
    });
    return this.account(id);
  }
}

async function grant(db: Queries, userId: number, patients: number[]): Promise<void> {
  await db.rows(sql`DELETE FROM archive_grants WHERE user_id = ${userId}`);
  await db.rows(sql`INSERT INTO archive_grants SELECT ${userId}, unnest(${patients}::int[])`);
}
