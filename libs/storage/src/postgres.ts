import pg from 'pg';
import { outageLogger } from '#service';
import { SetupError } from '#settings';
import { explainConnectionFailure } from './connection-failure.js';

export type Database = pg.Pool;
export type Transaction = pg.PoolClient;

/** A part's tables, as the SQL that takes them from each version to the next. A released step never changes. */
export interface Migrations {
  part: string;
  steps: string[];
}

export const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 20_000;
const MIGRATION_LOCK = 0x62696f6d;

/** Connects when it is first used, and then keeps one connection open. */
export function poolOf(url: string, connections: number): Database {
  const database = new pg.Pool({
    connectionString: url,
    min: 1,
    max: connections,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
  });
  const logOutage = outageLogger('postgres');
  database.on('error', logOutage);
  // A connection that is lent out has no listener of the pool's, and its loss would end the process.
  database.on('connect', (connection) => connection.on('error', logOutage));
  return database;
}

export function openDatabase(url: string, ...migrations: Migrations[]): Promise<Database> {
  return migrated(poolOf(url, 10), migrations);
}

/** Ends the pool if Postgres cannot be reached or brought up to date. */
export async function migrated(database: Database, migrations: Migrations[]): Promise<Database> {
  try {
    await database.query('SELECT 1').catch((error: unknown) => {
      throw explainConnectionFailure('Postgres', 'DATABASE_URL', error);
    });
    await inTransaction(database, (transaction) => migrate(transaction, migrations));
    return database;
  } catch (error) {
    await database.end();
    throw error;
  }
}

export async function inTransaction<Value>(
  database: Database,
  work: (transaction: Transaction) => Promise<Value>,
): Promise<Value> {
  const connection = await database.connect();
  try {
    await connection.query('BEGIN');
    const value = await work(connection);
    await connection.query('COMMIT');
    connection.release();
    return value;
  } catch (error) {
    // Dropping the connection rolls back, and works when the connection is the fault.
    connection.release(true);
    throw error;
  }
}

async function migrate(transaction: Transaction, migrations: Migrations[]): Promise<void> {
  // Replicas that start together take turns here.
  await transaction.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  await transaction.query('CREATE TABLE IF NOT EXISTS biomapi_versions (part text PRIMARY KEY, version int NOT NULL)');
  for (const { part, steps } of migrations) {
    const { rows } = await transaction.query<{ version: number }>(
      'SELECT version FROM biomapi_versions WHERE part = $1',
      [part],
    );
    const version = rows[0]?.version ?? 0;
    if (version > steps.length) {
      throw new SetupError(`A newer BiomAPI has upgraded this database (${part}). Run that version, or a later one.`);
    }
    for (const step of steps.slice(version)) await transaction.query(step);
    await transaction.query(
      'INSERT INTO biomapi_versions VALUES ($1, $2) ON CONFLICT (part) DO UPDATE SET version = $2',
      [part, steps.length],
    );
  }
}
