import { Body, Controller, Delete, Get, HttpCode, Patch, Post, Put, type Type } from '@nestjs/common';
import { z } from 'zod';
import { mayChangeLabel, type Actor } from '../accounts/access.js';
import { Paging } from '../http/paging.js';
import { flag, id as anId, ids, notFound, parse, wholeNumber } from '../http/refusals.js';
import { Id, Needs, Url, Who } from '../http/routes.js';
import { LABEL_KINDS, Labels, type CountedLabel, type LabelChanges, type LabelKind } from '../labels/labels.js';
import { MATCHING } from '../labels/matching.js';
import { wordsOf } from '../search/words.js';
import { raw, sql } from '../store/sql.js';
import { NAME_FILTERS, orderFor, whereFor } from './filters.js';
import { noPermissions, withPermissions } from './permissions.js';

const name = z.string().trim().min(1).max(128);
const labelFields = z
  .object({
    name,
    match: z.string().max(256),
    matching_algorithm: wholeNumber(MATCHING.none, MATCHING.automatic),
    is_insensitive: flag,
    color: z.string().regex(/^#[0-9a-f]{6}$/i, 'Must be a colour such as #a6cee3.'),
    is_inbox_tag: flag,
    parent: anId.nullable(),
    path: z.string().max(512),
    owner: anId.nullable(),
    set_permissions: noPermissions,
  })
  .partial();

const bulkEdit = z.object({
  objects: ids,
  object_type: z.enum(LABEL_KINDS),
  operation: z.enum(['delete', 'set_permissions']),
  owner: anId.nullish(),
  permissions: noPermissions,
});

const ORDERS = {
  name: sql`lower(name)`,
  ...Object.fromEntries(
    ['id', 'matching_algorithm', 'document_count', 'last_correspondence'].map((column) => [column, raw(column)]),
  ),
};

function changesOf(kind: LabelKind, given: z.infer<typeof labelFields>): LabelChanges {
  const { name, match, matching_algorithm, is_insensitive, owner, color, is_inbox_tag, parent, path } = given;
  const common = { name, match, matching_algorithm, is_insensitive, owner_id: owner };
  return kind === 'tags' ? { ...common, color, is_inbox_tag, parent_id: parent } : { ...common, path };
}

/** `family` is the tags that the caller sees, from which the children come. */
function present(label: CountedLabel, who: Actor, url: URL, family: CountedLabel[]): { id: number } {
  const { id, name, match, matching_algorithm, is_insensitive, document_count, owner_id, color } = label;
  const [red = 0, green = 0, blue = 0] = Buffer.from(color.slice(1), 'hex');
  const own = {
    tags: () => ({
      color,
      text_color: 0.299 * red + 0.587 * green + 0.114 * blue > 135 ? '#000000' : '#ffffff',
      is_inbox_tag: label.is_inbox_tag,
      parent: label.parent_id,
      children: family.filter(({ parent_id }) => parent_id === id).map((child) => present(child, who, url, family)),
    }),
    correspondents: () => ({ last_correspondence: label.last_correspondence }),
    storage_paths: () => ({ path: label.path }),
    document_types: () => ({}),
  }[label.kind]();
  const common = {
    slug: wordsOf(name).join('-'),
    name,
    match,
    matching_algorithm,
    is_insensitive,
    document_count,
    owner: owner_id,
  };
  return { id, ...withPermissions({ ...common, ...own, user_can_change: mayChangeLabel(who, owner_id) }, url) };
}

function controllerFor(kind: LabelKind): Type {
  @Controller(`api/${kind}`)
  @Needs('editor')
  class LabelsController {
    constructor(private readonly labels: Labels) {}

    @Get()
    @Needs('viewer')
    async list(@Who() who: Actor, @Url() url: URL): Promise<object> {
      const order = orderFor(url, ORDERS);
      const labels = await this.labels.list(
        who,
        kind,
        whereFor(url, NAME_FILTERS),
        order && sql`${order.column} ${order.direction}`,
      );
      const family = await this.family(who);
      return new Paging(url).of(labels.map((label) => present(label, who, url, family)));
    }

    @Post()
    async create(@Who() who: Actor, @Url() url: URL, @Body() body: unknown): Promise<object> {
      return this.get(
        who,
        await this.labels.create(who, kind, changesOf(kind, parse(labelFields.extend({ name }), body))),
        url,
      );
    }

    @Get(':id')
    @Needs('viewer')
    async get(@Who() who: Actor, @Id() id: number, @Url() url: URL): Promise<object> {
      const [label] = await this.labels.list(who, kind, sql`id = ${id}`);
      if (!label) throw notFound();
      return present(label, who, url, await this.family(who));
    }

    @Patch(':id')
    async patch(@Who() who: Actor, @Id() id: number, @Url() url: URL, @Body() body: unknown): Promise<object> {
      await this.labels.update(who, kind, [id], changesOf(kind, parse(labelFields, body)));
      return this.get(who, id, url);
    }

    @Put(':id')
    put(@Who() who: Actor, @Id() id: number, @Url() url: URL, @Body() body: unknown): Promise<object> {
      return this.patch(who, id, url, body);
    }

    @Delete(':id')
    @HttpCode(204)
    delete(@Who() who: Actor, @Id() id: number): Promise<void> {
      return this.labels.delete(who, kind, [id]);
    }

    private family(who: Actor): Promise<CountedLabel[]> {
      return kind === 'tags' ? this.labels.list(who, kind, sql`parent_id IS NOT NULL`) : Promise.resolve([]);
    }
  }
  return LabelsController;
}

@Controller('api/bulk_edit_objects')
@Needs('editor')
class BulkLabelsController {
  constructor(private readonly labels: Labels) {}

  @Post()
  @HttpCode(200)
  async edit(@Who() who: Actor, @Body() body: unknown): Promise<object> {
    const { objects, object_type, operation, owner } = parse(bulkEdit, body);
    if (operation === 'delete') await this.labels.delete(who, object_type, objects);
    else await this.labels.update(who, object_type, objects, { owner_id: owner });
    return { result: 'OK' };
  }
}

export const LABEL_CONTROLLERS = [...LABEL_KINDS.map(controllerFor), BulkLabelsController];
