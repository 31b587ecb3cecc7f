import { z } from 'zod';
import { requireDocuments, type Viewer } from '../accounts/access.js';
import { day, flag, id, ids, invalid, parse, Refusal } from '../http/refusals.js';
import { json, sql } from '../store/sql.js';
import type { Queries } from '../store/store.js';

const numeric = (schema: z.ZodType<number>): z.ZodType<number> =>
  z.preprocess((value) => (typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value), schema);

export const FIELD_TYPES = {
  string: z.string().max(128),
  longtext: z.string(),
  url: z.url({ protocol: /^https?$/ }),
  date: day,
  boolean: flag,
  integer: numeric(z.int32()),
  float: numeric(z.number()),
  monetary: z.coerce.string().regex(/^([A-Z]{3})?-?\d+(\.\d{1,2})?$/, 'Must be an amount such as EUR12.50.'),
  documentlink: ids,
  select: z.string(),
};

export interface CustomField {
  id: number;
  name: string;
  data_type: keyof typeof FIELD_TYPES;
  extra_data: { select_options?: { id: string; label: string }[] } | null;
}

export interface FieldValue {
  field: number;
  value?: unknown;
}

/** As bulk edits and uploads give them: a list of ids, or a map from id to value. */
export const fieldsByIdOrMap = z.union([
  ids.transform((list): FieldValue[] => list.map((field) => ({ field }))),
  z
    .record(z.string().regex(/^\d{1,9}$/), z.unknown())
    .transform((map) => Object.entries(map).map(([field, value]) => ({ field: +field, value }))),
]);
export const fieldList = z.array(z.object({ field: id, value: z.unknown().default(null) }));

/** A field given with no value at all keeps the one it has. */
export async function setFieldValues(
  db: Queries,
  who: Viewer,
  documents: number[],
  values: FieldValue[],
): Promise<void> {
  for (const { field: fieldId, value } of values) {
    const field = await db.first<CustomField>(sql`SELECT * FROM archive_custom_fields WHERE id = ${fieldId}`);
    if (!field) throw invalid('custom_fields', `Invalid pk "${fieldId}" - object does not exist.`);
    const checked =
      value === undefined || value === null || value === '' ? null : await checkValue(db, who, field, value);
    await db.rows(sql`
      INSERT INTO archive_field_values SELECT unnest(${documents}::int[]), ${fieldId}, ${json(checked)}
      ON CONFLICT (document_id, field_id) ${value === undefined ? sql`DO NOTHING` : sql`DO UPDATE SET value = excluded.value`}`);
  }
}

async function checkValue(db: Queries, who: Viewer, field: CustomField, given: unknown): Promise<unknown> {
  const value = parse<unknown>(FIELD_TYPES[field.data_type], given, 'custom_fields');
  if (field.data_type === 'select' && !field.extra_data?.select_options?.some((option) => option.id === value)) {
    throw invalid('custom_fields', `The value of "${field.name}" must be the id of one of its options.`);
  }
  if (field.data_type === 'documentlink') {
    await requireDocuments(db, who, value as number[]).catch((error: unknown) => {
      throw error instanceof Refusal ? invalid('custom_fields', 'A linked document does not exist.') : error;
    });
  }
  return value;
}
