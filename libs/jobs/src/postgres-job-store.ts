import { listenTo, type Database } from '#storage';
import {
  JOB_KEEP_MS,
  JobStore,
  MAX_RANK,
  type Admission,
  type Backlog,
  type EndStatus,
  type JobHandle,
  type JobRecord,
  type JobWork,
  type NewJob,
  type QueueRoom,
} from './job-store.js';

const ENDED = 'biomapi_job_ended';
const IS_OPEN = `status IN ('queued', 'running')`;

export class PostgresJobStore extends JobStore {
  constructor(
    private readonly database: Database,
    /** For the backlog, which health checks and metrics ask for: they must not queue behind uploads. */
    private readonly sideDoor: Database,
    private readonly url: string,
  ) {
    super();
  }

  async create(job: NewJob, room: QueueRoom): Promise<Admission> {
    const { ref, run, owner, account, deadline, eraseAt, ticket, upload } = job;
    const { rows } = await this.database.query<{ admission: Admission }>(
      'SELECT job_create($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) AS admission',
      [ref, run, owner, account, deadline, eraseAt, eraseAt + JOB_KEEP_MS, ticket, upload, room, MAX_RANK],
    );
    return rows[0]!.admission;
  }

  async read(ref: string): Promise<JobRecord | null> {
    const { rows } = await this.database.query<JobRecord>(
      'SELECT run, status, account, deadline::float8, outcome FROM jobs WHERE ref = $1 AND forget_at > $2',
      [ref, Date.now()],
    );
    return rows[0] ?? null;
  }

  async start({ ref, run }: JobHandle, newDeadline: number | null): Promise<JobWork | null> {
    const { rows } = await this.database.query<Omit<JobWork, 'notes'> & { notes: Record<string, string> | null }>(
      `WITH started AS (
         UPDATE jobs SET status = 'running', deadline = coalesce(CASE status WHEN 'queued' THEN $3::bigint END, deadline)
         WHERE ref = $1 AND run = $2 AND ${IS_OPEN} RETURNING run, account, deadline)
       SELECT account, deadline::float8, ticket, upload,
              (SELECT json_object_agg(name, encode(value, 'hex')) FROM job_notes WHERE run = $2) AS notes
       FROM started JOIN job_work USING (run)`,
      [ref, run, newDeadline],
    );
    if (!rows[0]) return null;
    const notes = Object.entries(rows[0].notes ?? {}).map(([name, hex]) => [name, Buffer.from(hex, 'hex')] as const);
    return { ...rows[0], notes: Object.fromEntries(notes) };
  }

  async note({ run }: JobHandle, name: string, value: Buffer, keep: 'first' | 'last'): Promise<Buffer | null> {
    const { rows } = await this.database.query<{ value: Buffer }>(
      `INSERT INTO job_notes AS stored SELECT run, $2, $3 FROM job_work WHERE run = $1 FOR KEY SHARE
       ON CONFLICT (run, name) DO UPDATE SET value = CASE $4 WHEN 'first' THEN stored.value ELSE excluded.value END
       RETURNING value`,
      [run, name, value, keep],
    );
    return rows[0]?.value ?? null;
  }

  async end({ ref, run }: JobHandle, status: EndStatus, outcome: Buffer | null, now: number): Promise<boolean> {
    const { rowCount } = await this.database.query(
      `WITH ended AS (
         UPDATE jobs SET status = $3, outcome = $4, forget_at = $5 WHERE ref = $1 AND run = $2 AND ${IS_OPEN} RETURNING run),
       erased AS (DELETE FROM job_work WHERE run = (SELECT run FROM ended))
       SELECT pg_notify('${ENDED}', $1) FROM ended`,
      [ref, run, status, outcome, now + JOB_KEEP_MS],
    );
    return rowCount === 1;
  }

  async erase({ ref, run }: JobHandle): Promise<void> {
    await this.database.query(`DELETE FROM jobs WHERE ref = $1 AND run = $2 AND NOT ${IS_OPEN}`, [ref, run]);
  }

  async backlog(): Promise<Backlog> {
    return (await this.sideDoor.query<Backlog>('SELECT jobs, bytes::float8 FROM job_totals')).rows[0]!;
  }

  subscribe(onEnd: (ref: string) => void): Promise<() => Promise<void>> {
    return listenTo(this.url, ENDED, onEnd);
  }

  async pauseGemini(until: number): Promise<void> {
    await this.database.query('UPDATE job_totals SET gemini_paused_until = greatest(gemini_paused_until, $1)', [until]);
  }

  async geminiPausedUntil(): Promise<number> {
    const { rows } = await this.database.query<{ at: number }>(
      'SELECT gemini_paused_until::float8 AS at FROM job_totals',
    );
    return rows[0]!.at;
  }

  async sweep(now: number): Promise<void> {
    await this.database.query('DELETE FROM job_work WHERE erase_at <= $1', [now]);
    await this.database.query('DELETE FROM jobs WHERE forget_at <= $1', [now]);
  }
}
