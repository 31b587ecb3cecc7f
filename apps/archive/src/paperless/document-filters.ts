import { z } from 'zod';
import { day, flag, id, wholeNumber } from '../http/refusals.js';
import { SINGLE_LABEL_NAMES } from '../labels/labels.js';
import { textMatches } from '../search/words.js';
import { allOf, anyOf, raw, sql, type Sql } from '../store/sql.js';
import { COMPARISONS, filter, idList, textFilters, type Filters } from './filters.js';

const number = wholeNumber(0, Number.MAX_SAFE_INTEGER);
// A plus sign that was not escaped arrives as a space.
const moment = z
  .string()
  .regex(/^\d{4}-\d\d-\d\d/, 'Must be a date, as YYYY-MM-DD.')
  .transform((text) => text.replace(/ (\d\d:?\d\d)$/, '+$1'));

const is = (condition: Sql): Filters[string] => filter(flag, (wanted) => (wanted ? condition : sql`NOT ${condition}`));
const contains = (column: Sql, text: string): Sql => textMatches(column, 'icontains', text);
const hasTag = (where: Sql): Sql =>
  sql`EXISTS (SELECT FROM archive_document_tags JOIN archive_labels l ON l.id = tag_id WHERE document_id = d.id AND ${where})`;
const hasField = (where: Sql): Sql =>
  sql`EXISTS (SELECT FROM archive_field_values v JOIN archive_custom_fields f ON f.id = field_id WHERE document_id = d.id AND ${where})`;
const labelName = (name: string): Sql => sql`(SELECT name FROM archive_labels WHERE id = d.${raw(name)}_id)`;

function comparisons<Value>(name: string, column: Sql, schema: z.ZodType<Value>): Filters {
  const entries = Object.entries(COMPARISONS).map(
    ([lookup, operator]) =>
      [`${name}__${lookup}`, filter(schema, (value) => sql`${column} ${operator} ${value}`)] as const,
  );
  return Object.fromEntries(entries);
}

function dateFilters(name: 'created' | 'added' | 'modified'): Filters {
  const column = raw(`d.${name}`);
  const parts = ['year', 'month', 'day'].map(
    (part) =>
      [`${name}__${part}`, filter(number, (value) => sql`extract(${raw(part)} FROM ${column}) = ${value}`)] as const,
  );
  return {
    ...comparisons(name, column, name === 'created' ? day : moment),
    ...comparisons(`${name}__date`, sql`${column}::date`, day),
    ...Object.fromEntries(parts),
  };
}

function relationFilters(name: string): Filters {
  const column = raw(`d.${name}_id`);
  return {
    [`${name}__id`]: filter(id, (value) => sql`${column} = ${value}`),
    [`${name}__id__in`]: filter(idList, (list) => sql`${column} = ANY(${list})`),
    [`${name}__id__none`]: filter(idList, (list) => sql`coalesce(${column} <> ALL(${list}), true)`),
    [`${name}__isnull`]: is(sql`(${column} IS NULL)`),
  };
}

function setFilters(name: string, has: (where: Sql) => Sql, column: Sql): Filters {
  const hasAny = (list: number[]): Sql => has(sql`${column} = ANY(${list})`);
  return {
    [`${name}__id`]: filter(idList, hasAny),
    [`${name}__id__in`]: filter(idList, hasAny),
    [`${name}__id__none`]: filter(idList, (list) => sql`NOT ${hasAny(list)}`),
    [`${name}__id__all`]: filter(idList, (list) => allOf(list.map((each) => hasAny([each])))),
  };
}

const FAMILIES: Filters[] = [
  ...['title', 'content', 'original_filename', 'checksum'].map((name) => textFilters(name, raw(`d.${name}`))),
  ...SINGLE_LABEL_NAMES.map((name) => textFilters(`${name}__name`, labelName(name))),
  ...[...SINGLE_LABEL_NAMES, 'owner', 'patient'].map(relationFilters),
  ...(['created', 'added', 'modified'] as const).map(dateFilters),
  textFilters('tags__name', sql`l.name`, hasTag),
  setFilters('tags', hasTag, sql`tag_id`),
  setFilters('custom_fields', hasField, sql`field_id`),
  comparisons('archive_serial_number', sql`d.archive_serial_number`, number),
];

/** Of `archive_documents d`. `patient__…` and `needs_review` are our own. */
export const DOCUMENT_FILTERS: Filters = {
  ...Object.fromEntries(FAMILIES.flatMap((family) => Object.entries(family))),
  id: filter(id, (value) => sql`d.id = ${value}`),
  id__in: filter(idList, (list) => sql`d.id = ANY(${list})`),
  archive_serial_number: filter(number, (value) => sql`d.archive_serial_number = ${value}`),
  archive_serial_number__isnull: is(sql`(d.archive_serial_number IS NULL)`),
  is_tagged: is(hasTag(sql`true`)),
  is_in_inbox: is(hasTag(sql`l.is_inbox_tag`)),
  has_custom_fields: is(hasField(sql`true`)),
  needs_review: is(sql`(d.review_reasons <> '{}')`),
  mime_type: (text) => contains(sql`d.mime_type`, text),
  custom_fields__icontains: (text) =>
    hasField(anyOf([sql`f.name`, sql`(v.value #>> '{}')`].map((column) => contains(column, text)))),
  title_content: (text) => anyOf([sql`d.title`, sql`d.content`].map((column) => contains(column, text))),
  search: (text) =>
    anyOf([sql`d.title`, labelName('correspondent'), sql`d.content`].map((column) => contains(column, text))),
};

export const DOCUMENT_ORDERS: Record<string, Sql> = {
  ...Object.fromEntries(
    ['id', 'created', 'added', 'modified', 'archive_serial_number', 'page_count'].map((name) => [
      name,
      raw(`d.${name}`),
    ]),
  ),
  ...Object.fromEntries(SINGLE_LABEL_NAMES.map((name) => [`${name}__name`, sql`lower(${labelName(name)})`])),
  title: sql`lower(d.title)`,
  owner: sql`d.owner_id`,
  num_notes: sql`(SELECT count(*) FROM archive_notes WHERE document_id = d.id)`,
};
