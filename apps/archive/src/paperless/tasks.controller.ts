import { Body, Controller, Get, HttpCode, Post } from '@nestjs/common';
import { z } from 'zod';
import type { Task } from '#archive-api';
import type { Actor } from '../accounts/access.js';
import { flag, id as anId, ids, notFound, parse } from '../http/refusals.js';
import { Id, Needs, Url, Who } from '../http/routes.js';
import { Tasks } from '../intake/tasks.js';
import { sql } from '../store/sql.js';
import { filter, whereFor, type Filters } from './filters.js';

const FILTERS: Filters = {
  task_id: (text) => (z.guid().safeParse(text).success ? sql`task_id = ${text}` : sql`false`),
  status: (text) => sql`status = ${text.toUpperCase()}`,
  type: (text) => sql`type = ${text}`,
  task_name: (text) => sql`${text} = 'consume_file'`,
  acknowledged: filter(flag, (wanted) => sql`acknowledged = ${wanted}`),
  // Our own.
  document: filter(anId, (document) => sql`document_id = ${document}`),
};

@Controller('api/tasks')
@Needs('viewer')
export class TasksController {
  constructor(private readonly tasks: Tasks) {}

  @Get()
  list(@Who() who: Actor, @Url() url: URL): Promise<Task[]> {
    return this.tasks.list(who, whereFor(url, FILTERS));
  }

  @Post('acknowledge')
  @HttpCode(200)
  @Needs('editor')
  async acknowledge(@Who() who: Actor, @Body() body: unknown): Promise<object> {
    return { result: await this.tasks.acknowledge(who, parse(z.object({ tasks: ids }), body).tasks) };
  }

  @Get(':id')
  async get(@Who() who: Actor, @Id() id: number): Promise<Task> {
    const [task] = await this.tasks.list(who, sql`id = ${id}`);
    if (!task) throw notFound();
    return task;
  }
}
