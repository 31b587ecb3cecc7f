import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { Actor } from '../accounts/access.js';
import { DocumentEdits, type DocumentChanges } from '../documents/document-edits.js';
import { Trash } from '../documents/trash.js';
import { id, ids, invalid, parse } from '../http/refusals.js';
import { Tasks } from '../intake/tasks.js';
import { fieldsByIdOrMap } from '../labels/field-values.js';
import { noPermissions } from './permissions.js';

const request = z.object({ documents: ids, method: z.string(), parameters: z.looseObject({}).nullish() });

const EDITS = new Map<string, z.ZodType<DocumentChanges>>([
  ['set_correspondent', z.object({ correspondent: id.nullable() })],
  ['set_document_type', z.object({ document_type: id.nullable() })],
  ['set_storage_path', z.object({ storage_path: id.nullable() })],
  ['add_tag', z.object({ tag: id }).transform(({ tag }) => ({ add_tags: [tag] }))],
  ['remove_tag', z.object({ tag: id }).transform(({ tag }) => ({ remove_tags: [tag] }))],
  ['modify_tags', z.object({ add_tags: ids, remove_tags: ids }).partial()],
  ['modify_custom_fields', z.object({ add_custom_fields: fieldsByIdOrMap, remove_custom_fields: ids }).partial()],
  ['set_permissions', z.object({ owner: id.nullish(), set_permissions: noPermissions })],
]);
const PDF_METHODS = ['rotate', 'merge', 'split', 'delete_pages', 'edit_pdf'];

@Injectable()
export class BulkEdits {
  constructor(
    private readonly edits: DocumentEdits,
    private readonly trash: Trash,
    private readonly tasks: Tasks,
  ) {}

  async run(who: Actor, body: unknown): Promise<void> {
    const { documents, method, parameters } = parse(request, body);
    const edit = EDITS.get(method);
    if (edit) return this.edits.edit(who, documents, parse(edit, parameters ?? {}));
    if (method === 'delete') return this.trash.add(who, documents);
    if (method === 'reprocess') return this.tasks.rerun(who, documents);
    throw invalid(
      'method',
      PDF_METHODS.includes(method) ? `${method} is not supported: originals are never changed.` : 'Unknown method.',
    );
  }
}
