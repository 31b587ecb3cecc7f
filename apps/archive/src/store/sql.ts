/** A piece of SQL with its values kept apart. Only `raw` puts a string into the text. */
export class Sql {
  constructor(
    private readonly strings: readonly string[],
    private readonly values: unknown[],
  ) {}

  toQuery(values: unknown[] = []): { text: string; values: unknown[] } {
    const text = this.strings.reduce((before, after, index) => {
      const value = this.values[index - 1];
      return `${before}${value instanceof Sql ? value.toQuery(values).text : `$${values.push(value)}`}${after}`;
    });
    return { text, values };
  }
}

export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(strings, values);
}

/** For names that our own code chose, never for anything that a caller sent. */
export function raw(text: string): Sql {
  return new Sql([text], []);
}

export function joined(pieces: Sql[], separator: string): Sql {
  return new Sql(['', ...pieces.map((_, index) => (index < pieces.length - 1 ? separator : ''))], pieces);
}

export const allOf = (conditions: Sql[]): Sql => sql`(${joined([sql`true`, ...conditions], ' AND ')})`;
export const anyOf = (conditions: Sql[]): Sql => sql`(${joined([sql`false`, ...conditions], ' OR ')})`;

/** `pg` would write a list as a Postgres array. Postgres would store a NUL or half a character, and then fail to read it. */
export function json(value: unknown): string | null {
  const readable = (_: string, each: unknown): unknown =>
    typeof each === 'string' ? each.replace(/[\0\p{Cs}]/gu, '\uFFFD') : each;
  return value === null ? null : JSON.stringify(value, readable);
}

function given(columns: object): [string, unknown][] {
  return Object.entries(columns).filter(([, value]) => value !== undefined);
}

/** Columns that are undefined stay as they are. */
export function assignments(columns: object): Sql {
  const changes = given(columns).map(([name, value]) => sql`${raw(name)} = ${value}`);
  return joined(changes.length > 0 ? changes : [sql`id = id`], ', ');
}

/** Columns that are undefined take their defaults. */
export function insertion(columns: object): Sql {
  const entries = given(columns);
  const values = entries.map(([, value]) => sql`${value}`);
  return sql`(${raw(entries.map(([name]) => name).join(', '))}) VALUES (${joined(values, ', ')})`;
}
