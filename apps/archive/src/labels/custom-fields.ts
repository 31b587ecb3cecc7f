import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { requireAllPatients, seesLiveDocument, type Actor, type Viewer } from '../accounts/access.js';
import { invalid } from '../http/refusals.js';
import { reindex } from '../search/search-index.js';
import { assignments, insertion, sql, type Sql } from '../store/sql.js';
import { Store, type Queries } from '../store/store.js';
import { FIELD_TYPES, type CustomField } from './field-values.js';

const option = z
  .object({ id: z.string().max(64).nullish(), label: z.string().min(1).max(128) })
  .transform(({ id, label }) => ({ id: id || randomBytes(8).toString('hex'), label }));

export const newField = z.object({
  name: z.string().trim().min(1).max(128),
  data_type: z.enum(Object.keys(FIELD_TYPES) as CustomField['data_type'][]),
  extra_data: z
    .object({ select_options: z.array(option).optional(), default_currency: z.string().length(3).nullish() })
    .nullish(),
});
type NewField = z.infer<typeof newField>;

/** The fields' definitions, which everyone shares. */
@Injectable()
export class CustomFields {
  constructor(private readonly store: Store) {}

  list(who: Viewer, where: Sql = sql`true`): Promise<(CustomField & { document_count: number })[]> {
    return this.store.rows(sql`
      SELECT *, (SELECT count(*)::int FROM archive_field_values v JOIN archive_documents d ON d.id = v.document_id
                 WHERE v.field_id = f.id AND ${seesLiveDocument(who)}) AS document_count
      FROM archive_custom_fields f WHERE ${where} ORDER BY id`);
  }

  create(who: Actor, field: NewField): Promise<number> {
    requireAllPatients(who);
    checkOptions(field);
    return this.store.change(async (db) => {
      const { id } = await db.one<{ id: number }>(
        sql`INSERT INTO archive_custom_fields ${insertion(field)} RETURNING id`,
      );
      await db.audit(who, 'field.create', { field: id });
      return id;
    });
  }

  update(who: Actor, id: number, { data_type, ...changes }: Partial<NewField>): Promise<void> {
    requireAllPatients(who);
    return this.store.change(async (db) => {
      const field = await db.one<NewField>(
        sql`UPDATE archive_custom_fields SET ${assignments(changes)} WHERE id = ${id} RETURNING *`,
      );
      if (data_type && data_type !== field.data_type) throw invalid('data_type', "A field's type cannot be changed.");
      checkOptions(field);
      if (field.data_type === 'select') {
        const options = field.extra_data?.select_options?.map((each) => each.id);
        await db.rows(
          sql`UPDATE archive_field_values SET value = NULL WHERE field_id = ${id} AND value #>> '{}' <> ALL(${options})`,
        );
        await reindex(db, await carriers(db, id));
      }
      await db.audit(who, 'field.change', { field: id });
    });
  }

  delete(who: Actor, id: number): Promise<void> {
    requireAllPatients(who);
    return this.store.change(async (db) => {
      const documents = await carriers(db, id);
      await db.one(sql`DELETE FROM archive_custom_fields WHERE id = ${id} RETURNING id`);
      await reindex(db, documents);
      await db.audit(who, 'field.delete', { field: id });
    });
  }
}

function checkOptions({ data_type, extra_data }: NewField): void {
  if (data_type === 'select' && !extra_data?.select_options?.length) {
    throw invalid('extra_data', 'A select field needs select_options.');
  }
}

function carriers(db: Queries, fieldId: number): Promise<number[]> {
  return db.ids(sql`SELECT document_id AS id FROM archive_field_values WHERE field_id = ${fieldId} ORDER BY 1`);
}
