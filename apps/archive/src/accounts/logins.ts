import { createHmac, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import argon2 from 'argon2';
import { z } from 'zod';
import { networkOf } from '#http';
import { WindowStore } from '#quota';
import { Turnstile } from '#service';
import { Refusal } from '../http/refusals.js';
import { FileKey } from '../store/file-key.js';
import { sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import type { Actor } from './access.js';
import { hashPassword } from './users.js';

export const credentials = z.object({
  username: z.string().trim().min(1).max(150),
  password: z.string().min(1).max(1024),
});

const THROTTLE = { windowMs: 15 * 60_000, forName: 5, forAddress: 50, forNameAnywhere: 100 };
const HASHES = { atOnce: 2, most: 64 };

/** Checks passwords, slowly for whoever keeps guessing. */
@Injectable()
export class Logins {
  readonly #hashing = new Turnstile(HASHES.atOnce);
  #nobodysHash?: Promise<string>;

  constructor(
    private readonly store: Store,
    private readonly windows: WindowStore,
    private readonly key: FileKey,
  ) {}

  check({ username, password }: z.infer<typeof credentials>, address: string | null): Promise<Actor | null> {
    return this.throttled(username, address, async () => {
      const user = await this.store.first<Actor & { password_hash: string }>(sql`
        SELECT id, username, role, all_patients, password_hash FROM archive_users
        WHERE lower(username) = lower(${username}) AND is_active`);
      // An unknown name takes as long as a wrong password.
      const hash = user?.password_hash ?? (await (this.#nobodysHash ??= hashPassword(randomUUID())));
      if ((await argon2.verify(hash, password.normalize('NFC'))) && user) {
        return { id: user.id, username: user.username, role: user.role, all_patients: user.all_patients, address };
      }
      // An unknown name is not recorded: it is often a password typed in the wrong box.
      await this.store.audit({ id: user?.id ?? null, address }, 'login.failed');
      return null;
    });
  }

  /** Each try counts as a failure, on all replicas, until `attempt` gives something. */
  throttled<Value>(name: string, address: string | null, attempt: () => Promise<Value | null>): Promise<Value | null> {
    if (this.#hashing.load >= HASHES.most)
      throw new Refusal(503, { detail: 'Too many log-ins at once. Try again.' }, 2);
    const [user, network] = [name.toLowerCase(), networkOf(address ?? '')];
    const limits: [window: string, limit: number][] = [
      [this.windowOf(user, network), THROTTLE.forName],
      [this.windowOf(null, network), THROTTLE.forAddress],
      [this.windowOf(user, null), THROTTLE.forNameAnywhere],
    ];
    return this.#hashing.run(async () => {
      const [slot, now] = [randomUUID(), Date.now()];
      const forget = (): Promise<unknown> => Promise.all(limits.map(([window]) => this.windows.release(window, slot)));
      for (const [window, limit] of limits) {
        const { granted, nextFreeAt } = await this.windows.claim({
          window,
          slot,
          limit,
          now,
          until: now + THROTTLE.windowMs,
        });
        if (granted) continue;
        await forget();
        const seconds = Math.ceil(((nextFreeAt ?? now) - now) / 1000);
        throw new Refusal(
          429,
          { detail: `Too many failed log-ins. Try again in ${Math.ceil(seconds / 60)} minutes.` },
          seconds,
        );
      }
      const value = await attempt();
      if (value !== null) await forget();
      return value;
    });
  }

  private windowOf(user: string | null, network: string | null): string {
    return `login:${createHmac('sha256', this.key.derive('login'))
      .update(JSON.stringify([user, network]))
      .digest('hex')}`;
  }
}
