import { Injectable } from '@nestjs/common';
import type { ReviewReason, StageEvent } from '#archive-api';
import { BiomError, type BiomResult } from '#biometry';
import { ReadingPool, type Survey } from '#reading';
import { labelAppliesTo } from '../accounts/access.js';
import { addTags } from '../documents/document-edits.js';
import { DocumentFiles } from '../documents/document-files.js';
import { matchingLabels } from '../labels/matching.js';
import { fileReading } from '../patients/filing.js';
import { reindex } from '../search/search-index.js';
import { FileKey } from '../store/file-key.js';
import { json, sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import { ReportReading } from './report-reading.js';

interface OpenTask {
  id: number;
  document_id: number;
  uploader_id: number | null;
  filename: string;
  starts: number;
}

interface Findings {
  survey?: Survey;
  thumbnail?: Uint8Array | null;
  result: BiomResult | null;
  problem: ReviewReason | null;
}

const MAX_STARTS = 10;
const CANCEL_CHECK_MS = 1000;

/** Reads a stored file. All findings are saved in one transaction with the task's end, so a task can run twice. */
@Injectable()
export class Pipeline {
  constructor(
    private readonly store: Store,
    private readonly key: FileKey,
    private readonly files: DocumentFiles,
    private readonly pool: ReadingPool,
    private readonly reports: ReportReading,
  ) {}

  async run(taskId: string): Promise<void> {
    const task = await this.store.first<OpenTask>(sql`
      UPDATE archive_tasks t SET status = 'STARTED', starts = starts + 1, stages = '[]'
      FROM archive_documents d WHERE task_id = ${taskId} AND date_done IS NULL AND d.id = t.document_id
      RETURNING t.id, document_id, d.owner_id AS uploader_id, filename, starts`);
    if (!task) return;
    if (task.starts > MAX_STARTS) {
      await this.record(task, 'text', 'failed', `Reading was interrupted ${MAX_STARTS} times.`);
      return this.save(task, { result: null, problem: 'unreadable' });
    }

    const cancelled = new AbortController();
    const isOpen = sql`SELECT 1 FROM archive_tasks WHERE id = ${task.id} AND date_done IS NULL`;
    const check = (): Promise<unknown> =>
      this.store.first(isOpen).then(
        (open) => open ?? cancelled.abort(),
        () => undefined,
      );
    const watch = setInterval(() => void check(), CANCEL_CHECK_MS);
    try {
      await this.save(task, await this.read(task, cancelled.signal));
    } catch (error) {
      if (!cancelled.signal.aborted) throw error;
    } finally {
      clearInterval(watch);
    }
  }

  private async read(task: OpenTask, signal: AbortSignal): Promise<Findings> {
    const bytes = await this.files.bytesOf(task.document_id);
    // Twice, because a reading process that was killed from outside looks like an unreadable file.
    const twice = <Value>(stage: StageEvent['stage'], work: () => Promise<Value>): Promise<Value | undefined> =>
      this.stage(task, stage, () => work().catch(work));
    const survey = await twice('text', () => this.pool.survey(bytes, { signal, priority: 'batch' }));
    const thumbnail = await twice('thumbnail', () => this.pool.thumbnail(bytes, { signal }));
    if (!survey) {
      await this.record(task, 'biometry', 'skipped');
      await this.record(task, 'date', 'skipped');
      return { thumbnail, result: null, problem: 'unreadable' };
    }

    const { biometry } = survey;
    let problem: ReviewReason | null = null;
    const readReport = async (): Promise<BiomResult | null> => {
      if ('refusal' in biometry) throw new BiomError(biometry.refusal.code, biometry.refusal.message);
      return this.reports.resultOf(task.filename, bytes, biometry, signal);
    };
    const result = await this.stage(task, 'biometry', readReport, ({ code }) => {
      problem = code === 'MULTIPLE_PATIENTS' ? 'multiple_patients' : 'unreadable';
    });
    const date = result?.data.exam_date ?? survey.date;
    await this.record(task, 'date', date ? 'completed' : 'skipped', date ? null : 'No certain date was found.');
    return { survey: { ...survey, date }, thumbnail, result: result ?? null, problem };
  }

  /** Undefined if the file is at fault. Any other failure leaves the task open, to be run again. */
  private async stage<Value>(
    task: OpenTask,
    stage: StageEvent['stage'],
    work: () => Promise<Value>,
    onFailure?: (error: BiomError) => void,
  ): Promise<Value | undefined> {
    await this.record(task, stage, 'started');
    try {
      const value = await work();
      await this.record(
        task,
        stage,
        value === null ? 'skipped' : 'completed',
        value === null ? 'The file has none.' : null,
      );
      return value;
    } catch (error) {
      if (!(error instanceof BiomError) || error.status >= 500) throw error;
      await this.record(task, stage, 'failed', error.message);
      onFailure?.(error);
      return undefined;
    }
  }

  private async record(
    task: OpenTask,
    stage: StageEvent['stage'],
    status: StageEvent['status'],
    message: string | null = null,
  ): Promise<void> {
    const event: StageEvent = { stage, status, message, at: new Date().toISOString() };
    await this.store.rows(
      sql`UPDATE archive_tasks SET stages = stages || ${json([event])}::jsonb WHERE id = ${task.id} AND date_done IS NULL`,
    );
  }

  private async save(task: OpenTask, { survey, thumbnail, result, problem }: Findings): Promise<void> {
    const id = task.document_id;
    const text = survey?.text.replaceAll('\0', '') ?? null;
    const labels = await matchingLabels(this.store, text ?? '', labelAppliesTo(task.uploader_id));
    await this.store.change(async (db) => {
      // The document before its task, as everywhere, so that two changes cannot wait for each other.
      await db.rows(sql`SELECT FROM archive_documents WHERE id = ${id} FOR NO KEY UPDATE`);
      const ended = await db.first(sql`
        UPDATE archive_tasks SET status = 'SUCCESS', date_done = now(),
          result = format(CASE type WHEN 'auto_task' THEN 'Success. New document id %s created' ELSE 'Document %s was read again' END, document_id)
        WHERE id = ${task.id} AND date_done IS NULL RETURNING id`);
      if (!ended) return;
      await db.rows(sql`
        UPDATE archive_documents SET content = coalesce(${text}, content), page_count = coalesce(${survey?.pageCount}, page_count),
          created = CASE WHEN created_by_hand THEN created ELSE coalesce(${survey?.date}, created) END,
          correspondent_id = coalesce(correspondent_id, ${labels.correspondents[0]}),
          document_type_id = coalesce(document_type_id, ${labels.document_types[0]}),
          storage_path_id = coalesce(storage_path_id, ${labels.storage_paths[0]})
        WHERE id = ${id}`);
      if (thumbnail)
        await db.rows(
          sql`UPDATE archive_files SET thumbnail = ${this.key.seal('thumbnail', id, thumbnail)} WHERE document_id = ${id}`,
        );
      await addTags(db, [id], labels.tags);
      await fileReading(db, id, result, problem);
      await reindex(db, [id]);
    });
  }
}
