import { PDFDocument, StandardFonts } from 'pdf-lib';
import { afterAll, beforeAll, expect } from 'vitest';
import type { Role, Task, UploadOutcome } from '#archive-api';
import type { Answer } from '../support/api.js';
import { Cluster, type ClusterOptions, type Env, type Service } from '../support/cluster.js';
import type { TestFile } from '../support/samples.js';
import { freePort } from '../support/stores.js';
import { eventually } from '../support/suite.js';

export const ADMIN = { username: 'admin', password: 'a-password-for-tests' };

type Fields = Record<string, string>;

/** Calls the archive as one user. A plain body goes as JSON. */
export class ArchiveClient {
  constructor(
    readonly url: string,
    readonly headers: Fields = {},
  ) {}

  with(headers: Fields): ArchiveClient {
    return new ArchiveClient(this.url, { ...this.headers, ...headers });
  }

  /** `path` is under `/api/`. */
  async request(method: string, path: string, body?: unknown): Promise<Answer> {
    const isJson = body !== undefined && !(body instanceof FormData || body instanceof URLSearchParams);
    const response = await fetch(`${this.url}/api/${path}`, {
      method,
      headers: { ...(isJson && { 'Content-Type': 'application/json' }), ...this.headers },
      body: isJson ? JSON.stringify(body) : body,
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const gaveJson = bytes.length > 0 && response.headers.get('content-type')?.startsWith('application/json');
    return { status: response.status, headers: response.headers, body: gaveJson ? JSON.parse(String(bytes)) : bytes };
  }

  /** The body of a request that must succeed. */
  async send(method: string, path: string, body?: unknown): Promise<any> {
    const answer = await this.request(method, path, body);
    if (answer.status >= 300) throw new Error(`${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  get(path: string): Promise<any> {
    return this.send('GET', path);
  }

  post(path: string, body: unknown = {}): Promise<any> {
    return this.send('POST', path, body);
  }

  patch(path: string, body: unknown): Promise<any> {
    return this.send('PATCH', path, body);
  }

  async logIn({ username, password }: typeof ADMIN): Promise<ArchiveClient> {
    const { token } = await new ArchiveClient(this.url).post('token/', { username, password });
    return this.with({ Authorization: `Token ${token}` });
  }

  /** As an admin: makes a user, with the admin's password, and logs them in. */
  async addUser(username: string, role: Role, access: object = {}): Promise<ArchiveClient & { id: number }> {
    const { id } = await this.post('archive/users', { username, password: ADMIN.password, role, ...access });
    return Object.assign(await this.logIn({ ...ADMIN, username }), { id: id as number });
  }

  upload(files: TestFile[], fields: Fields = {}): Promise<UploadOutcome[]> {
    return this.post('archive/upload', formWith('files', files, fields));
  }

  /** The task, once it has ended. */
  finished(taskId: string): Promise<Task> {
    return eventually(async () => {
      const [task] = (await this.get(`tasks/?task_id=${taskId}`)) as [Task];
      expect(task.date_done).not.toBeNull();
      return task;
    }, 100_000);
  }

  /** Uploads a file, waits until it has been read, and gives its document's id. */
  async add(file: TestFile, fields: Fields = {}): Promise<number> {
    const [outcome] = await this.upload([file], fields);
    if (outcome?.status !== 'stored') throw new Error(`Not stored: ${JSON.stringify(outcome)}`);
    await this.finished(outcome.task_id);
    return outcome.document;
  }
}

export function formWith(field: string, files: TestFile[], fields: Fields = {}): FormData {
  const form = new FormData();
  for (const { name, bytes } of files) form.append(field, new Blob([bytes]), name);
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

export interface Archive {
  service: Service;
  url: string;
  stranger: ArchiveClient;
  admin: ArchiveClient;
}

/** With an empty `ARCHIVE_ADMIN_USER` there is no admin yet, and `admin` is a stranger. */
export async function startArchive(cluster: Cluster, env: Env = {}): Promise<Archive> {
  const service = await cluster.add('archive', {
    ARCHIVE_PORT: `${await freePort()}`,
    ARCHIVE_ADMIN_USER: ADMIN.username,
    ARCHIVE_ADMIN_PASSWORD: ADMIN.password,
    ...env,
  });
  const url = `http://127.0.0.1:${service.env.ARCHIVE_PORT}`;
  const stranger = new ArchiveClient(url);
  return { service, url, stranger, admin: service.env.ARCHIVE_ADMIN_USER ? await stranger.logIn(ADMIN) : stranger };
}

/** An archive for the enclosing tests. It has Postgres, and no other service unless `options` asks for it. */
export function useArchive(env: Env = {}, options: ClusterOptions = {}): Archive & { cluster: Cluster } {
  const suite = {} as Archive & { cluster: Cluster };
  beforeAll(async () => {
    suite.cluster = await Cluster.start({ gateways: 0, workers: 0, pinServices: 0, ...options });
    Object.assign(suite, await startArchive(suite.cluster, env));
  });
  afterAll(() => suite.cluster?.stop());
  return suite;
}

/** One page with a text layer. Each text is at `[x, y]`, in points from the top left. */
async function pdfOf(name: string, texts: [x: number, y: number, text: string][]): Promise<TestFile> {
  const pdf = await PDFDocument.create({ updateMetadata: false });
  const [page, font] = [pdf.addPage([595, 842]), await pdf.embedFont(StandardFonts.Helvetica)];
  for (const [x, y, text] of texts) page.drawText(text, { x, y: 842 - y, size: 10, font });
  return { name, bytes: await pdf.save() };
}

/** A document that is no report. The same lines give the same bytes. */
export function letter(name: string, ...lines: string[]): Promise<TestFile> {
  return pdfOf(
    name,
    lines.map((line, index) => [40, 60 + 16 * index, line]),
  );
}

const REPORT = {
  file: 'report.pdf',
  name: 'Quillfeather, Zenobia',
  id: 'P-100200',
  born: '1950-03-14',
  examined: '2024-05-21',
  rightAL: '23.45',
  leftAL: '23.52',
};

/** An IOLMaster 500 report that needs no review, until a change makes it doubtful. An empty text leaves its line out. */
export function report(changes: Partial<typeof REPORT> = {}): Promise<TestFile> {
  const { file, name, id, born, examined, rightAL, leftAL } = { ...REPORT, ...changes };
  const labelled = (label: string, text: string): string => text && `${label}: ${text}`;
  const eye = (x: number, heading: string, AL: string): [number, number, string][] =>
    [heading, `AL: ${AL} mm`, 'K1: 43.27 D / 7.80 mm @ 10°', 'K2: 44.12 D / 7.65 mm @ 100°', 'ACD: 3.10 mm'].map(
      (line, index) => [x, 180 + 18 * index, line],
    );
  return pdfOf(file, [
    [40, 60, labelled('Name', name)],
    [40, 78, labelled('ID', id)],
    [40, 96, labelled('Date of Birth', born)],
    [40, 114, labelled('Exam Date', examined)],
    [320, 114, 'n: 1.3375'],
    ...eye(40, 'OD (right)', rightAL),
    ...eye(320, 'OS (left)', leftAL),
    [40, 800, 'Carl Zeiss IOLMaster 500 Advanced Technology V. 7.7'],
  ]);
}
