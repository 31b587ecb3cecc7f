import type { Migrations } from '#storage';

export const SHARE_MIGRATIONS: Migrations = {
  part: 'shares',
  steps: [
    `CREATE TABLE shares (
       name_hash bytea PRIMARY KEY,
       origin text UNIQUE,
       format smallint NOT NULL,
       secret_id text NOT NULL,
       blob bytea NOT NULL,
       strikes smallint NOT NULL DEFAULT 0,
       expires_at timestamptz NOT NULL);
     CREATE INDEX ON shares (expires_at);

     CREATE TABLE share_database (db_id uuid NOT NULL, reset_done boolean NOT NULL, misses bigint NOT NULL);
     INSERT INTO share_database VALUES (gen_random_uuid(), false, 0);`,
  ],
};
