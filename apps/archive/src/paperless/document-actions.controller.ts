import { Body, Controller, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { BodyReader } from '#http';
import type { Actor } from '../accounts/access.js';
import { documentChanges, type DocumentChanges } from '../documents/document-edits.js';
import { DocumentFiles } from '../documents/document-files.js';
import { readForm } from '../http/forms.js';
import { ids, invalid, parse } from '../http/refusals.js';
import { Needs, sendFile, Who } from '../http/routes.js';
import { Intake } from '../intake/intake.js';
import { Tasks } from '../intake/tasks.js';
import { fieldsByIdOrMap } from '../labels/field-values.js';
import { sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import { BulkEdits } from './bulk-edits.js';
import { parseJson } from './custom-field-query.js';

const download = z.object({ documents: ids });
const uploadFields = documentChanges.omit({ content: true, custom_fields: true, owner: true });

/** The routes under `documents/` that name no single document. */
@Controller('api/documents')
@Needs('editor')
export class DocumentActionsController {
  constructor(
    private readonly bodies: BodyReader,
    private readonly store: Store,
    private readonly intake: Intake,
    private readonly tasks: Tasks,
    private readonly bulkEdits: BulkEdits,
    private readonly files: DocumentFiles,
  ) {}

  @Post('post_document')
  async upload(@Who() who: Actor, @Req() request: Request, @Res() response: Response): Promise<void> {
    const { fields, files } = await readForm(this.bodies, request, response);
    const [file, another] = files.filter(({ field }) => field === 'document');
    if (!file || another) throw invalid('document', 'Submit exactly one file.');
    const outcome = await this.intake.accept(who, { ...file, conflict: 'ask', changes: changesIn(fields) });
    if (outcome.status === 'refused') throw invalid('document', outcome.message);
    response
      .status(200)
      .json(outcome.status === 'stored' ? outcome.task_id : await this.tasks.recordFailure(who, outcome));
  }

  @Post('bulk_edit')
  @HttpCode(200)
  async bulkEdit(@Who() who: Actor, @Body() body: unknown): Promise<object> {
    await this.bulkEdits.run(who, body);
    return { result: 'OK' };
  }

  @Post('bulk_download')
  @Needs('viewer')
  async bulkDownload(@Who() who: Actor, @Body() body: unknown, @Res() response: Response): Promise<void> {
    sendFile(response.status(200), await this.files.zip(who, parse(download, body).documents), 'attachment');
  }

  /** Over all documents, since the number must be free for everyone. */
  @Get('next_asn')
  @Needs('viewer')
  async nextAsn(@Res() response: Response): Promise<void> {
    const next = sql`SELECT (coalesce(max(archive_serial_number), 0) + 1)::float8 AS asn FROM archive_documents`;
    response.json((await this.store.one<{ asn: number }>(next)).asn);
  }
}

function changesIn(fields: URLSearchParams): DocumentChanges {
  const given = Object.fromEntries([...fields].filter(([, text]) => text !== ''));
  const add_custom_fields = fields
    .getAll('custom_fields')
    .filter(Boolean)
    .flatMap((text) => {
      const value = parseJson(text, 'custom_fields');
      return parse(fieldsByIdOrMap, typeof value === 'number' ? [value] : value, 'custom_fields');
    });
  return { ...parse(uploadFields, { ...given, tags: fields.getAll('tags').filter(Boolean) }), add_custom_fields };
}
