import type { AuditEntry } from '#archive-api';
import { inTransaction, type Database, type Transaction } from '#storage';
import { notFound } from '../http/refusals.js';
import { sql, type Sql } from './sql.js';

/** Who did something, for the audit log. The archive's own work has no id. */
export interface Doer {
  id: number | null;
  address: string | null;
}

export const THE_ARCHIVE: Doer = { id: null, address: null };

export class Queries {
  constructor(private readonly connection: Database | Transaction) {}

  async rows<Row>(query: Sql): Promise<Row[]> {
    return (await this.connection.query(query.toQuery())).rows as Row[];
  }

  async first<Row>(query: Sql): Promise<Row | undefined> {
    return (await this.rows<Row>(query))[0];
  }

  /** Refuses with 404 if there is none. */
  async one<Row>(query: Sql): Promise<Row> {
    const row = await this.first<Row>(query);
    if (!row) throw notFound();
    return row;
  }

  async ids(query: Sql): Promise<number[]> {
    return (await this.rows<{ id: number }>(query)).map(({ id }) => id);
  }

  /** Makes others who lock the same name wait until this transaction ends. */
  async lock(name: string): Promise<void> {
    await this.rows(sql`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`);
  }

  /** An entry that names documents also names their patients, so that one filter shows all that touched a patient. */
  async audit({ id, address }: Doer, action: string, subject: AuditEntry['subject'] = {}): Promise<void> {
    const theirPatients = sql`jsonb_build_object('patients', ARRAY(
      SELECT DISTINCT patient_id FROM archive_documents WHERE id = ANY(${subject.documents}) AND patient_id IS NOT NULL))`;
    await this.rows(sql`
      INSERT INTO archive_audit (user_id, address, action, subject)
      VALUES (${id}, ${address}, ${action}, ${subject.documents ? theirPatients : sql`'{}'`} || ${subject}::jsonb)`);
  }
}

export class Store extends Queries {
  constructor(private readonly database: Database) {
    super(database);
  }

  withTimeLimit<Value>(limit: string, work: (db: Queries) => Promise<Value>): Promise<Value> {
    return inTransaction(this.database, async (transaction) => {
      const db = new Queries(transaction);
      await db.rows(sql`SELECT set_config('statement_timeout', ${limit}, true)`);
      return work(db);
    });
  }

  /** Every change that could alter a list goes through here: lists are cached by the archive's version. */
  change<Value>(work: (db: Queries) => Promise<Value>): Promise<Value> {
    return inTransaction(this.database, async (transaction) => {
      const db = new Queries(transaction);
      const value = await work(db);
      // Last, so that this one row is held only for the commit.
      await db.rows(sql`UPDATE archive_state SET version = version + 1`);
      return value;
    });
  }
}
