import { z } from 'zod';
import { day, flag, ids, invalid, parse, type Refusal } from '../http/refusals.js';
import type { CustomField } from '../labels/field-values.js';
import { TEXT_LOOKUPS, textMatches } from '../search/words.js';
import { allOf, anyOf, json, sql, type Sql } from '../store/sql.js';
import { COMPARISONS } from './filters.js';

const NAME = 'custom_field_query';
const LIMIT = { depth: 10, clauses: 20 };
const TEXT = sql`(value #>> '{}')`;
const amount = z
  .union([z.number(), z.string().transform((text) => Number(text.replace(/^[A-Z]{3}/, '')))])
  .pipe(z.number());

const refuse = (message: string): Refusal => invalid(NAME, message);

/** `[field, operator, value]`, `["AND" or "OR", [clauses]]` or `["NOT", clause]`, as a condition on `archive_documents d`. */
export function customFieldQuery(text: string, fields: CustomField[]): Sql {
  let clauses = 0;
  const build = (clause: unknown, depth: number): Sql => {
    if (!Array.isArray(clause)) throw refuse('Each clause must be a JSON list.');
    if (depth > LIMIT.depth) throw refuse(`Clauses may be nested ${LIMIT.depth} deep.`);
    const [head, second, third] = clause as unknown[];
    const logic = clause.length === 2 && typeof head === 'string' ? head.toUpperCase() : null;
    if (logic === 'NOT') return sql`NOT ${build(second, depth + 1)}`;
    if ((logic === 'AND' || logic === 'OR') && Array.isArray(second)) {
      return (logic === 'AND' ? allOf : anyOf)(second.map((each) => build(each, depth + 1)));
    }
    if (clause.length !== 3 || typeof second !== 'string')
      throw refuse('A clause is [field, operator, value], or ["AND", [clauses]].');
    if (++clauses > LIMIT.clauses) throw refuse(`There may be ${LIMIT.clauses} conditions.`);
    const field = fields.find(({ id, name }) => id === head || name === head);
    if (!field) throw refuse('A clause names a custom field that does not exist.');

    const has = (where: Sql): Sql =>
      sql`EXISTS (SELECT FROM archive_field_values WHERE document_id = d.id AND field_id = ${field.id} AND ${where})`;
    if (second === 'exists') return parse(flag, third, NAME) ? has(sql`true`) : sql`NOT ${has(sql`true`)}`;
    return has(conditionOn(field, second, third));
  };
  return build(parseJson(text, NAME), 0);
}

export function parseJson(text: string, field: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw invalid(field, 'Must be valid JSON.');
  }
}

function conditionOn(field: CustomField, operator: string, given: unknown): Sql {
  const { column, schema, kind } = comparable(field);
  const value = (each: unknown): unknown => parse(schema, each, NAME);
  const lookup = TEXT_LOOKUPS.find((each) => each === operator);
  if (operator === 'isnull') return sql`(value IS NULL) = ${parse(flag, given, NAME)}`;
  if (operator === 'exact') return sql`${column} = ${value(given)}`;
  if (operator === 'in')
    return anyOf(parse(z.array(z.unknown()), given, NAME).map((each) => sql`${column} = ${value(each)}`));
  if (kind === 'text' && lookup) return textMatches(column, lookup, value(given) as string);
  if (kind === 'links' && operator === 'contains') return sql`value @> ${value(given)}`;
  if (kind === 'ordered' && Object.hasOwn(COMPARISONS, operator)) {
    return sql`${column} ${COMPARISONS[operator as keyof typeof COMPARISONS]} ${value(given)}`;
  }
  if (kind === 'ordered' && operator === 'range') {
    const [low, high] = parse(z.tuple([z.unknown(), z.unknown()]), given, NAME);
    return sql`${column} BETWEEN ${value(low)} AND ${value(high)}`;
  }
  throw refuse(`A ${field.data_type} field does not take that operator.`);
}

function comparable({ id, data_type, extra_data }: CustomField): {
  column: Sql;
  schema: z.ZodType;
  kind?: 'text' | 'ordered' | 'links';
} {
  switch (data_type) {
    case 'integer':
    case 'float':
    case 'monetary':
      // Postgres may test a row before it has checked that the row is this field's.
      return {
        column: sql`CASE field_id WHEN ${id} THEN regexp_replace(${TEXT}, '^[A-Z]{3}', '')::numeric END`,
        schema: amount,
        kind: 'ordered',
      };
    case 'date':
      return { column: TEXT, schema: day, kind: 'ordered' };
    case 'boolean':
      return { column: TEXT, schema: flag.transform(String) };
    case 'documentlink':
      return { column: sql`value`, schema: ids.transform(json), kind: 'links' };
    case 'select':
      return {
        column: TEXT,
        schema: z
          .string()
          .transform((text) => extra_data?.select_options?.find(({ label }) => label === text)?.id ?? text),
      };
    default:
      return { column: TEXT, schema: z.string(), kind: 'text' };
  }
}
