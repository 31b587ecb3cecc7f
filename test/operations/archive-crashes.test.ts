import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Task } from '#archive-api';
import { openDatabase, type Database } from '#storage';
import { treeOf } from '../../bench/speed/tools/process-tree.js';
import { report, startArchive, type Archive, type ArchiveClient } from '../archive/support.js';
import { Cluster, type Env } from '../support/cluster.js';
import type { TestFile } from '../support/samples.js';
import { hasRedis, type BackendName } from '../support/stores.js';
import { eventually } from '../support/suite.js';
import { folderForThisTest } from './manual.js';

vi.setConfig({ testTimeout: 400_000 });

type Report = TestFile & { rightAL: number };

/** The locks at which a step of the intake waits, so that it can be killed exactly there. */
const BEFORE_COMMIT = 'SELECT FROM archive_state FOR UPDATE';
const WHILE_STORING = 'LOCK archive_files IN SHARE MODE';
const WHILE_FILING = "SELECT pg_advisory_xact_lock(hashtextextended('patients', 0))";

/** An archive with a watched folder, and reports of one patient that each have their own axial length. */
class Clinic {
  readonly reports: Report[] = [];

  private constructor(
    readonly cluster: Cluster,
    readonly database: Database,
    readonly inbox: string,
  ) {}

  static async open(backend: BackendName): Promise<Clinic> {
    const inbox = folderForThisTest();
    const env: Env = { ARCHIVE_INBOX: inbox, ARCHIVE_INBOX_SETTLE_SECONDS: '0.01' };
    const cluster = await Cluster.start({ backend, gateways: 0, workers: 0, pinServices: 0, env });
    const database = await openDatabase(cluster.postgres.url);
    onTestFinished(() => database.end().finally(() => cluster.stop()));
    return new Clinic(cluster, database, inbox);
  }

  async newReports(count: number): Promise<Report[]> {
    for (let made = 0; made < count; made++) {
      const rightAL = (23.3 + this.reports.length / 100).toFixed(2);
      this.reports.push({ ...(await report({ file: `${rightAL}.pdf`, rightAL })), rightAL: Number(rightAL) });
    }
    return this.reports.slice(-count);
  }

  drop(files: TestFile[]): void {
    for (const { name, bytes } of files) writeFileSync(join(this.inbox, name), bytes);
  }

  /** Holds `lock` while `begin` runs, and kills the archive once that many transactions wait. */
  async killAt(lock: string, waiting: number, { service }: Archive, begin: () => unknown): Promise<void> {
    const holder = await this.database.connect();
    try {
      await holder.query(`BEGIN; ${lock}`);
      await begin();
      await eventually(async () => {
        const { rowCount } = await this.database.query('SELECT DISTINCT pid FROM pg_locks WHERE NOT granted');
        expect(rowCount).toBeGreaterThanOrEqual(waiting);
      });
      await service.stop('SIGKILL');
    } finally {
      holder.release(true);
    }
  }

  /** Every report is one document, whole, read and filed once, and no task or file is left. Gives the tasks. */
  async expectAllFiledOnce(admin: ArchiveClient): Promise<Task[]> {
    const tasks = await eventually(async () => {
      expect(readdirSync(this.inbox)).toEqual([]);
      const all: Task[] = await admin.get('tasks/');
      expect(all.filter(({ date_done }) => !date_done)).toEqual([]);
      return all;
    }, 200_000);
    const { results: documents } = await admin.get('documents/?ordering=title&page_size=100');
    expect(documents.map((each: any) => each.original_file_name)).toEqual(this.reports.map(({ name }) => name));
    for (const [index, { bytes, rightAL }] of this.reports.entries()) {
      const path = `documents/${documents[index].id}`;
      expect(Buffer.compare(await admin.get(`${path}/download/`), bytes)).toBe(0);
      expect((await admin.get(`archive/${path}/biometry`)).result.data.right_eye.AL).toBe(rightAL);
    }

    const { results: patients } = await admin.get('archive/patients');
    expect(patients).toHaveLength(1);
    expect((await admin.get(`archive/patients/${patients[0].id}`)).timeline).toHaveLength(documents.length);
    const filings = await this.database.query("SELECT FROM archive_audit WHERE action = 'document.file'");
    expect(filings.rowCount).toBe(documents.length);
    const failed = tasks.filter(({ status }) => status !== 'SUCCESS');
    expect(tasks.length - failed.length).toBe(documents.length);
    // A file that was stored but not yet removed is met again.
    for (const { result } of failed) expect(result).toContain('It is a duplicate');
    return tasks;
  }
}

describe('kill -9 during intake loses no file and files none twice', () => {
  it('when the archive dies at each step, of uploads and of the watched folder', async () => {
    const clinic = await Clinic.open('postgres');
    const archive = await startArchive(clinic.cluster);
    const { admin, service } = archive;
    const unanswered: Report[] = [];
    const sendBothWays = async (): Promise<void> => {
      clinic.drop(await clinic.newReports(2));
      const files = await clinic.newReports(2);
      for (const file of files) admin.upload([file]).catch(() => unanswered.push(file));
    };

    // Two uploads and the folder wait there together.
    for (const lock of [WHILE_STORING, BEFORE_COMMIT]) {
      await clinic.killAt(lock, 3, archive, sendBothWays);
      await service.start();
    }
    expect(unanswered).toHaveLength(4);

    await admin.upload(await clinic.newReports(2));
    await service.restart();

    await clinic.killAt(WHILE_FILING, 1, archive, sendBothWays);
    // What a death between the commit and the removal leaves behind.
    const { rows } = await clinic.database.query<{ filename: string }>('SELECT filename FROM archive_tasks');
    clinic.drop([clinic.reports.find(({ name }) => name === rows[0]!.filename)!]);
    await service.start();

    // Only an upload that got no answer is sent again.
    await admin.upload(unanswered);
    await clinic.expectAllFiledOnce(admin);
  });

  it('when one of two replicas on one folder dies, and stays dead', async () => {
    const clinic = await Clinic.open(hasRedis ? 'redis' : 'postgres');
    const [doomed, survivor] = await Promise.all([startArchive(clinic.cluster), startArchive(clinic.cluster)]);
    // A replica runs two tasks at once, so with three waiting, both replicas have one.
    await clinic.killAt(WHILE_FILING, 3, doomed, async () => clinic.drop(await clinic.newReports(10)));
    clinic.drop(await clinic.newReports(2));
    await clinic.expectAllFiledOnce(survivor.admin);
    expect((await clinic.database.query('SELECT FROM archive_tasks WHERE starts > 1')).rowCount).toBeGreaterThan(0);
  });

  it.skipIf(process.platform !== 'linux')('when a reading process dies with a file in hand', async () => {
    const clinic = await Clinic.open('postgres');
    const { admin, service } = await startArchive(clinic.cluster);
    await admin.add((await clinic.newReports(1))[0]!);
    const readers = treeOf(service.process.pid!).slice(1);
    expect(readers).not.toEqual([]);

    // Frozen, it is given the next file and cannot finish it.
    for (const pid of readers) process.kill(pid, 'SIGSTOP');
    try {
      await admin.upload(await clinic.newReports(1));
      const isReading = { stages: [{ stage: 'text', status: 'started' }] };
      await eventually(async () => expect((await admin.get('tasks/'))[0]).toMatchObject(isReading));
    } finally {
      for (const pid of readers) process.kill(pid, 'SIGKILL');
    }
    const tasks = await clinic.expectAllFiledOnce(admin);
    expect(tasks.flatMap(({ stages }) => stages).filter(({ status }) => status === 'failed')).toEqual([]);
  });
});
