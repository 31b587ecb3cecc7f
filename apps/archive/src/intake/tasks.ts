import { Injectable } from '@nestjs/common';
import type { Task, UploadOutcome } from '#archive-api';
import { requireDocuments, seesTask, type Actor } from '../accounts/access.js';
import { invalid } from '../http/refusals.js';
import { insertion, sql, type Sql } from '../store/sql.js';
import { Store, type Queries } from '../store/store.js';
import { IntakeQueue } from './intake-queue.js';

export const MAX_LISTED_TASKS = 1000;

interface NewTask extends Partial<Pick<Task, 'type' | 'status' | 'result'>> {
  filename: string;
  document_id?: number;
  owner_id?: number;
  date_done?: Date;
}

export async function addTask(db: Queries, task: NewTask): Promise<string> {
  return (await db.one<{ task_id: string }>(sql`INSERT INTO archive_tasks ${insertion(task)} RETURNING task_id`))
    .task_id;
}

/** A task is one run of the pipeline on one document. Its row is the truth; the queue only says who runs it. */
@Injectable()
export class Tasks {
  constructor(
    private readonly store: Store,
    private readonly queue: IntakeQueue,
  ) {}

  list(who: Actor, where: Sql): Promise<Task[]> {
    return this.store.rows(sql`
      SELECT id, task_id, 'consume_file' AS task_name, filename AS task_file_name, type, status, result, date_created,
             date_done, acknowledged, document_id::text AS related_document, owner_id AS owner, stages
      FROM archive_tasks t WHERE ${seesTask(who)} AND ${where} ORDER BY id DESC LIMIT ${MAX_LISTED_TASKS}`);
  }

  async acknowledge(who: Actor, ids: number[]): Promise<number> {
    const changed = sql`UPDATE archive_tasks t SET acknowledged = true WHERE id = ANY(${ids}) AND ${seesTask(who)} RETURNING id`;
    return (await this.store.ids(changed)).length;
  }

  /** For senders who are not there to be asked: a file that was not stored shows as a failed task. */
  recordFailure(who: Actor | null, outcome: Exclude<UploadOutcome, { status: 'stored' }>): Promise<string> {
    const { filename } = outcome;
    const task = { filename, owner_id: who?.id, status: 'FAILURE', date_done: new Date() } as const;
    if (outcome.status === 'refused')
      return addTask(this.store, { ...task, result: `${filename}: ${outcome.message}` });
    const where = outcome.in_trash ? ' That document is in the trash.' : '';
    const result = `Not consuming ${filename}: It is a duplicate of ${outcome.title} (#${outcome.document}).${where}`;
    return addTask(this.store, { ...task, result, document_id: outcome.document });
  }

  /** The document stays, as far as it has been read. */
  async cancel(who: Actor, id: number): Promise<void> {
    const task = await this.store.one<{ document_id: number }>(
      sql`SELECT document_id FROM archive_tasks t WHERE id = ${id} AND ${seesTask(who)}`,
    );
    const cancelled = await this.store.first(sql`
      UPDATE archive_tasks SET status = 'REVOKED', result = 'Cancelled. The file is kept.', date_done = now()
      WHERE id = ${id} AND date_done IS NULL RETURNING id`);
    if (!cancelled) throw invalid('non_field_errors', 'This task has already ended.');
    await this.store.audit(who, 'task.cancel', { documents: [task.document_id] });
  }

  /** A document that is still being read gets no second task. */
  async rerun(who: Actor, documents: number[]): Promise<void> {
    const tasks = await this.store.change(async (db) => {
      await requireDocuments(db, who, documents, 'lock');
      await db.audit(who, 'document.reprocess', { documents });
      return db.rows<{ task_id: string }>(sql`
        INSERT INTO archive_tasks (document_id, owner_id, filename, type)
        SELECT id, ${who.id}, original_filename, 'manual_task' FROM archive_documents d WHERE id = ANY(${documents})
          AND NOT EXISTS (SELECT FROM archive_tasks WHERE document_id = d.id AND date_done IS NULL) RETURNING task_id`);
    });
    this.queue.add(tasks.map(({ task_id }) => task_id));
  }
}
