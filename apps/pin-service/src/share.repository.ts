import { inTransaction, type Database, type Transaction } from '#storage';

export interface StoredShare {
  name_hash: Buffer;
  format: number;
  secret_id: string;
  blob: Buffer;
  expires_at: Date;
}

const MAX_STRIKES = 3;
const EXACT_COUNT_BELOW = 50_000;
const PURGE_BATCH = 5000;
const COLUMNS = 'name_hash, format, secret_id, blob, expires_at';

/** The only code that touches the shares' tables. */
export class ShareRepository {
  constructor(private readonly database: Database) {}

  async findByOrigin(origin: string): Promise<StoredShare | null> {
    const { rows } = await this.database.query<StoredShare>(`SELECT ${COLUMNS} FROM shares WHERE origin = $1`, [
      origin,
    ]);
    return rows[0] ?? null;
  }

  async isTaken(nameHash: Buffer): Promise<boolean> {
    return (await this.database.query('SELECT FROM shares WHERE name_hash = $1', [nameHash])).rowCount === 1;
  }

  /** False, with nothing overwritten, if the name or the origin was taken meanwhile. */
  async insert(share: StoredShare, origin: string): Promise<boolean> {
    const { rowCount } = await this.database.query(
      `INSERT INTO shares (${COLUMNS}, origin) VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING`,
      [share.name_hash, share.format, share.secret_id, share.blob, share.expires_at, origin],
    );
    return rowCount === 1;
  }

  async deleteByOrigin(origin: string): Promise<void> {
    await this.database.query('DELETE FROM shares WHERE origin = $1', [origin]);
  }

  /**
   * Lets `judge` try a PIN on the live share of that name, if there is one; null from it is a strike. Tries on one name
   * take turns across all replicas, whether or not it exists, so no more than three wrong ones ever meet a record.
   */
  tryOn<Opened>(
    nameHash: Buffer,
    judge: (share: StoredShare | null) => Promise<Opened | null>,
  ): Promise<Opened | null> {
    return inTransaction(this.database, async (transaction) => {
      await transaction.query('SELECT pg_advisory_xact_lock($1)', [String(nameHash.readBigInt64BE())]);
      const { rows } = await transaction.query<StoredShare>(
        `SELECT ${COLUMNS} FROM shares WHERE name_hash = $1 AND expires_at > clock_timestamp()`,
        [nameHash],
      );
      const opened = await judge(rows[0] ?? null);
      if (opened === null) await strike(transaction, nameHash);
      return opened;
    });
  }

  async databaseId(): Promise<string> {
    return (await this.database.query<{ db_id: string }>('SELECT db_id FROM share_database')).rows[0]!.db_id;
  }

  /** Exact for a small table, and Postgres's estimate for a large one. */
  async count(): Promise<number> {
    const { rows } = await this.database.query<{ records: number }>(
      `SELECT CASE WHEN reltuples >= $1 THEN reltuples::int
                   ELSE (SELECT count(*)::int FROM shares WHERE expires_at > now()) END AS records
       FROM pg_class WHERE oid = 'shares'::regclass`,
      [EXACT_COUNT_BELOW],
    );
    return rows[0]!.records;
  }

  /** When the last live share sealed under any other secret expires; null if there is none. */
  async lastExpiryOutside(secretIds: string[]): Promise<Date | null> {
    const { rows } = await this.database.query<{ last: Date | null }>(
      'SELECT max(expires_at) AS last FROM shares WHERE secret_id <> ALL ($1) AND expires_at > now()',
      [secretIds],
    );
    return rows[0]!.last;
  }

  /** Wipes when the flag has just come on. A start with it off makes the next one possible. */
  applyResetFlag(isOn: boolean): Promise<boolean> {
    return inTransaction(this.database, async (transaction) => {
      const { rowCount } = await transaction.query(
        `UPDATE share_database SET reset_done = $1, db_id = CASE WHEN $1 THEN gen_random_uuid() ELSE db_id END
         WHERE reset_done <> $1`,
        [isOn],
      );
      const wipes = isOn && rowCount === 1;
      if (wipes) await transaction.query('TRUNCATE shares');
      return wipes;
    });
  }

  async purgeExpired(): Promise<void> {
    const sql = `DELETE FROM shares WHERE name_hash IN (
                   SELECT name_hash FROM shares WHERE expires_at <= now() LIMIT $1 FOR UPDATE SKIP LOCKED)`;
    while ((await this.database.query(sql, [PURGE_BATCH])).rowCount === PURGE_BATCH);
  }
}

/** The same statements, and a write to disk, for an unknown name as for a wrong PIN: they must take the same time. */
async function strike(transaction: Transaction, nameHash: Buffer): Promise<void> {
  await transaction.query('UPDATE shares SET strikes = strikes + 1 WHERE name_hash = $1', [nameHash]);
  await transaction.query('DELETE FROM shares WHERE name_hash = $1 AND strikes >= $2', [nameHash, MAX_STRIKES]);
  await transaction.query('UPDATE share_database SET misses = misses + 1');
}
