import { MIB } from '#biometry';
import { sql, type Sql } from './sql.js';
import type { Store } from './store.js';

const MOST = { characters: 16 * MIB, answers: 200 };

/** Keeps answers until anything in the archive changes, on any replica. */
export class QueryCache<Answer> {
  #kept = { version: '', characters: 0, answers: new Map<string, Answer>() };

  constructor(
    private readonly store: Store,
    private readonly parse: (text: string) => Answer,
  ) {}

  /** `query` gives one text, named `value`. */
  async answer(query: Sql): Promise<Answer> {
    // Read first, so that an answer is never older than the version it is kept under.
    const { version } = await this.store.one<{ version: string }>(sql`SELECT version FROM archive_state`);
    const isFull = this.#kept.characters > MOST.characters || this.#kept.answers.size >= MOST.answers;
    if (version !== this.#kept.version || isFull) this.#kept = { version, characters: 0, answers: new Map() };

    const [kept, key] = [this.#kept, JSON.stringify(query.toQuery())];
    if (!kept.answers.has(key)) {
      const { value } = await this.store.one<{ value: string }>(query);
      kept.answers.set(key, this.parse(value));
      kept.characters += value.length;
    }
    return kept.answers.get(key)!;
  }
}
