import { z } from 'zod';
import { ids, parse } from '../http/refusals.js';
import { TEXT_LOOKUPS, textMatches } from '../search/words.js';
import { allOf, sql, type Sql } from '../store/sql.js';

/** Query parameters by name, each turning its text into a condition. */
export type Filters = Record<string, (text: string, name: string) => Sql>;

export const COMPARISONS = { gt: sql`>`, gte: sql`>=`, lt: sql`<`, lte: sql`<=` };

export const idList = z
  .string()
  .transform((text) => text.split(',').filter(Boolean) as unknown)
  .pipe(ids);

export function filter<Value>(schema: z.ZodType<Value>, condition: (value: Value) => Sql): Filters[string] {
  return (text, name) => condition(parse(schema, text, name));
}

/** `name__icontains` and its kin. `within` wraps the condition, for a column of another table. */
export function textFilters(name: string, column: Sql, within = (condition: Sql): Sql => condition): Filters {
  return Object.fromEntries(
    TEXT_LOOKUPS.map((lookup) => [`${name}__${lookup}`, (text) => within(textMatches(column, lookup, text))]),
  );
}

export const NAME_FILTERS: Filters = {
  id__in: filter(idList, (list) => sql`id = ANY(${list})`),
  ...textFilters('name', sql`name`),
};

/** Unknown and empty parameters are ignored, as Paperless ignores them. */
export function whereFor(url: URL, filters: Filters): Sql {
  const given = [...url.searchParams].filter(([name, text]) => text !== '' && Object.hasOwn(filters, name));
  return allOf(given.map(([name, text]) => filters[name]!(text, name)));
}

/** The `ordering` parameter's first field, if it is one of these. */
export function orderFor(url: URL, columns: Record<string, Sql>): { column: Sql; direction: Sql } | undefined {
  const [, minus, name = ''] = /^(-?)(\w+)/.exec(url.searchParams.get('ordering') ?? '') ?? [];
  return Object.hasOwn(columns, name) ? { column: columns[name]!, direction: minus ? sql`DESC` : sql`ASC` } : undefined;
}
