import { Body, Controller, Delete, Get, HttpCode, Patch, Post, Put } from '@nestjs/common';
import type { Actor } from '../accounts/access.js';
import { Paging } from '../http/paging.js';
import { notFound, parse } from '../http/refusals.js';
import { Id, Needs, Url, Who } from '../http/routes.js';
import { CustomFields, newField } from '../labels/custom-fields.js';
import { sql } from '../store/sql.js';
import { NAME_FILTERS, whereFor } from './filters.js';

@Controller('api/custom_fields')
@Needs('editor')
export class CustomFieldsController {
  constructor(private readonly fields: CustomFields) {}

  @Get()
  @Needs('viewer')
  async list(@Who() who: Actor, @Url() url: URL): Promise<object> {
    return new Paging(url).of(await this.fields.list(who, whereFor(url, NAME_FILTERS)));
  }

  @Post()
  async create(@Who() who: Actor, @Body() body: unknown): Promise<object> {
    return this.get(who, await this.fields.create(who, parse(newField, body)));
  }

  @Get(':id')
  @Needs('viewer')
  async get(@Who() who: Actor, @Id() id: number): Promise<object> {
    const [field] = await this.fields.list(who, sql`id = ${id}`);
    if (!field) throw notFound();
    return field;
  }

  @Patch(':id')
  async patch(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<object> {
    await this.fields.update(who, id, parse(newField.partial(), body));
    return this.get(who, id);
  }

  @Put(':id')
  put(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<object> {
    return this.patch(who, id, body);
  }

  @Delete(':id')
  @HttpCode(204)
  delete(@Who() who: Actor, @Id() id: number): Promise<void> {
    return this.fields.delete(who, id);
  }
}
