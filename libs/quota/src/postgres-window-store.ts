import type { Database, Migrations } from '#storage';
import { WindowStore, type Claim, type WindowState } from './window-store.js';

// A window's row is its lock and holds its count, so a claim costs the same however full the window is.
export const QUOTA_MIGRATIONS: Migrations = {
  part: 'quota',
  steps: [
    `CREATE TABLE quota_windows (name text PRIMARY KEY, used int NOT NULL DEFAULT 0, idle_at bigint NOT NULL);
     CREATE TABLE quota_slots (
       name text NOT NULL REFERENCES quota_windows ON DELETE CASCADE,
       slot text NOT NULL,
       held_until bigint NOT NULL,
       PRIMARY KEY (name, slot));
     CREATE INDEX ON quota_slots (name, held_until);
     CREATE TABLE quota_bursts (key varchar(255) PRIMARY KEY, points int NOT NULL DEFAULT 0, expire bigint);

     CREATE FUNCTION quota_claim(p_name text, p_slot text, p_limit bigint, p_until bigint, p_now bigint,
                                 OUT granted boolean, OUT held int, OUT next_free_at float8) AS $$
     DECLARE lapsed int;
     BEGIN
       INSERT INTO quota_windows AS w (name, idle_at) VALUES (p_name, p_until)
         ON CONFLICT (name) DO UPDATE SET idle_at = greatest(w.idle_at, p_until) RETURNING used INTO held;
       DELETE FROM quota_slots WHERE name = p_name AND held_until <= p_now;
       GET DIAGNOSTICS lapsed = ROW_COUNT;
       held := held - lapsed;
       granted := EXISTS (SELECT FROM quota_slots WHERE name = p_name AND slot = p_slot);
       IF NOT granted AND held < p_limit THEN
         INSERT INTO quota_slots VALUES (p_name, p_slot, p_until);
         granted := true;
         held := held + 1;
       END IF;
       UPDATE quota_windows SET used = held WHERE name = p_name;
       SELECT min(held_until) INTO next_free_at FROM quota_slots WHERE name = p_name;
     END $$ LANGUAGE plpgsql;

     CREATE FUNCTION quota_extend(p_name text, p_slot text, p_until bigint) RETURNS void AS $$
     BEGIN
       UPDATE quota_windows SET idle_at = greatest(idle_at, p_until) WHERE name = p_name;
       UPDATE quota_slots SET held_until = greatest(held_until, p_until) WHERE name = p_name AND slot = p_slot;
     END $$ LANGUAGE plpgsql;

     CREATE FUNCTION quota_release(p_name text, p_slot text) RETURNS void AS $$
     BEGIN
       PERFORM FROM quota_windows WHERE name = p_name FOR UPDATE;
       DELETE FROM quota_slots WHERE name = p_name AND slot = p_slot;
       IF FOUND THEN UPDATE quota_windows SET used = used - 1 WHERE name = p_name; END IF;
     END $$ LANGUAGE plpgsql;`,
  ],
};

interface ClaimRow {
  granted: boolean;
  held: number;
  next_free_at: number | null;
}

export class PostgresWindowStore extends WindowStore {
  constructor(private readonly database: Database) {
    super();
  }

  async claim({ window, slot, limit, until, now }: Claim): Promise<WindowState & { granted: boolean }> {
    const values = [window, slot, limit, until, now];
    const { rows } = await this.database.query<ClaimRow>('SELECT * FROM quota_claim($1, $2, $3, $4, $5)', values);
    const { granted, held, next_free_at } = rows[0]!;
    return { granted, used: held, nextFreeAt: next_free_at };
  }

  async extend(window: string, slot: string, until: number): Promise<void> {
    await this.database.query('SELECT quota_extend($1, $2, $3)', [window, slot, until]);
  }

  async release(window: string, slot: string): Promise<void> {
    await this.database.query('SELECT quota_release($1, $2)', [window, slot]);
  }

  async sweep(now: number): Promise<void> {
    await this.database.query('DELETE FROM quota_windows WHERE idle_at <= $1', [now]);
  }
}
