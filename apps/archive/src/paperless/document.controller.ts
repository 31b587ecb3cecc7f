import { Body, Controller, Delete, Get, HttpCode, Patch, Post, Put, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import type { Note } from '#archive-api';
import { datesIn, parseDate } from '#readers';
import { seesLabel, type Actor } from '../accounts/access.js';
import { documentChanges, DocumentEdits } from '../documents/document-edits.js';
import { DocumentFiles } from '../documents/document-files.js';
import { DocumentLists } from '../documents/document-lists.js';
import { Trash } from '../documents/trash.js';
import { day, id as anId, parse } from '../http/refusals.js';
import { Id, Needs, sendFile, Url, Who } from '../http/routes.js';
import { matchingLabels } from '../labels/matching.js';
import { Store } from '../store/store.js';
import { shaped } from './document-lists.controller.js';
import { EMPTY_PERMISSIONS, noPermissions } from './permissions.js';

const SUGGESTED_DATES = 3;
const update = documentChanges.extend({ created_date: day.optional(), set_permissions: noPermissions });
const newNote = z.object({ note: z.string().trim().min(1).max(100_000) });

@Controller('api/documents/:id')
@Needs('viewer')
export class DocumentController {
  constructor(
    private readonly store: Store,
    private readonly lists: DocumentLists,
    private readonly edits: DocumentEdits,
    private readonly files: DocumentFiles,
    private readonly trash: Trash,
  ) {}

  @Get()
  async get(@Who() who: Actor, @Id() id: number, @Url() url: URL): Promise<object> {
    return shaped(await this.lists.get(who, id), url);
  }

  @Patch()
  @Needs('editor')
  async patch(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<object> {
    const { created_date, ...changes } = parse(update, body);
    await this.edits.edit(who, [id], { ...changes, created: changes.created ?? created_date });
    return { ...(await this.lists.get(who, id)), permissions: EMPTY_PERMISSIONS };
  }

  @Put()
  @Needs('editor')
  put(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<object> {
    return this.patch(who, id, body);
  }

  @Delete()
  @HttpCode(204)
  @Needs('editor')
  delete(@Who() who: Actor, @Id() id: number): Promise<void> {
    return this.trash.add(who, [id]);
  }

  @Get('download')
  async download(@Who() who: Actor, @Id() id: number, @Res() response: Response): Promise<void> {
    sendFile(response, await this.files.original(who, id), 'attachment');
  }

  @Get('preview')
  async preview(@Who() who: Actor, @Id() id: number, @Res() response: Response): Promise<void> {
    sendFile(response, await this.files.original(who, id), 'inline');
  }

  @Get('thumb')
  async thumbnail(@Who() who: Actor, @Id() id: number, @Res() response: Response): Promise<void> {
    sendFile(response, await this.files.thumbnail(who, id), 'inline');
  }

  @Get('metadata')
  async metadata(@Who() who: Actor, @Id() id: number): Promise<object> {
    const { checksum, size, mime_type, original_filename } = await this.files.facts(who, id);
    return {
      original_checksum: checksum,
      original_size: size,
      original_mime_type: mime_type,
      original_filename,
      media_filename: original_filename,
      has_archive_version: false,
      original_metadata: [],
      // Clients need a string, and no language is detected: this is the code for "undetermined".
      lang: 'und',
      archive_checksum: null,
      archive_size: null,
      archive_media_filename: null,
      archive_metadata: null,
    };
  }

  @Get('suggestions')
  async suggestions(@Who() who: Actor, @Id() id: number): Promise<object> {
    const { content } = await this.lists.get(who, id);
    const printed = [...new Set(datesIn(content))].slice(0, 10 * SUGGESTED_DATES);
    const dates = new Set(printed.flatMap((text) => parseDate(text, printed, [], () => undefined)));
    return {
      ...(await matchingLabels(this.store, content, seesLabel(who))),
      dates: [...dates].slice(0, SUGGESTED_DATES),
    };
  }

  @Get('notes')
  async notes(@Who() who: Actor, @Id() id: number): Promise<Note[]> {
    return (await this.lists.get(who, id)).notes;
  }

  @Post('notes')
  @HttpCode(200)
  @Needs('editor')
  async addNote(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<Note[]> {
    await this.edits.addNote(who, id, parse(newNote, body).note);
    return this.notes(who, id);
  }

  @Delete('notes')
  @Needs('editor')
  async deleteNote(@Who() who: Actor, @Id() id: number, @Url() url: URL): Promise<Note[]> {
    await this.edits.deleteNote(who, id, parse(anId, url.searchParams.get('id'), 'id'));
    return this.notes(who, id);
  }
}
