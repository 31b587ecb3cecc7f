import { Controller, Get } from '@nestjs/common';
import { seesLabel, seesLiveDocument, type Actor } from '../accounts/access.js';
import { Needs, Who } from '../http/routes.js';
import type { LabelKind } from '../labels/labels.js';
import { sql, type Sql } from '../store/sql.js';
import { Store } from '../store/store.js';

@Controller('api/statistics')
@Needs('viewer')
export class StatisticsController {
  constructor(private readonly store: Store) {}

  @Get()
  statistics(@Who() who: Actor): Promise<object> {
    const count = (kind: LabelKind): Sql => sql`(SELECT count(*)::int FROM labels WHERE kind = ${kind})`;
    return this.store.one(sql`
      WITH labels AS (SELECT * FROM archive_labels l WHERE ${seesLabel(who)}),
           inbox AS (SELECT id FROM labels WHERE is_inbox_tag ORDER BY id),
           types AS (SELECT mime_type, count(*)::int AS documents, sum(length(content)) AS characters, max(archive_serial_number) AS asn
                     FROM archive_documents d WHERE ${seesLiveDocument(who)} GROUP BY 1)
      SELECT coalesce(sum(documents), 0)::int AS documents_total,
        (SELECT count(*)::int FROM archive_documents d WHERE ${seesLiveDocument(who)}
           AND id IN (SELECT document_id FROM archive_document_tags WHERE tag_id IN (TABLE inbox))) AS documents_inbox,
        (SELECT min(id) FROM inbox) AS inbox_tag, ARRAY(TABLE inbox) AS inbox_tags,
        coalesce(json_agg(json_build_object('mime_type', mime_type, 'mime_type_count', documents) ORDER BY documents DESC), '[]')
          AS document_file_type_counts,
        coalesce(sum(characters), 0)::float8 AS character_count,
        ${count('tags')} AS tag_count, ${count('correspondents')} AS correspondent_count,
        ${count('document_types')} AS document_type_count, ${count('storage_paths')} AS storage_path_count,
        coalesce(max(asn), 0)::float8 AS current_asn
      FROM types`);
  }
}
