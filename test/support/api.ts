import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { PACKAGE_ROOT } from '#settings';
import type { TestFile } from './samples.js';

export interface Answer {
  status: number;
  headers: Headers;
  /** Parsed, where it is JSON. Tests look anywhere in it. */
  body: any;
}

type Fields = Record<string, string>;

const openApi = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'openapi.json'), 'utf8'));
const ajv = new Ajv({ strict: false, formats: { binary: true } });
addFormats.default(ajv, ['date', 'date-time', 'uuid']);
ajv.addSchema(closed(openApi), 'api');

/** So that a key missing from the document fails too. */
function closed(node: any): any {
  if (typeof node !== 'object' || node === null) return node;
  if (Array.isArray(node)) return node.map(closed);
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, closed(value)]));
  return node.type === 'object' && node.properties ? { additionalProperties: false, ...copy } : copy;
}

function checkAgainstOpenApi(method: string, path: string, { status, body }: Answer): void {
  const route = path.replace(/\?.*/, '').replace(/\/jobs\/.+/, '/jobs/{id}');
  const operation = openApi.paths[route]?.[method.toLowerCase()];
  if (!operation) return;
  const response = operation.responses[status];
  if (!response) throw new Error(`openapi.json lacks status ${status} for ${route}: ${JSON.stringify(body)}`);
  const content = response.content['application/json'];
  if (content && !ajv.validate(`api${content.schema.$ref}`, body)) throw new Error(`${route}: ${ajv.errorsText()}`);
  if (status >= 400 && !content.examples[body.error.code])
    throw new Error(`openapi.json lacks ${body.error.code} for ${route}`);
}

/** Calls a gateway, and checks every answer against the committed OpenAPI document. */
export class Api {
  constructor(
    readonly url: string,
    readonly headers: Fields = {},
  ) {}

  with(headers: Fields): Api {
    return new Api(this.url, { ...this.headers, ...headers });
  }

  async request(path: string, init: Omit<RequestInit, 'headers'> & { headers?: Fields } = {}): Promise<Answer> {
    const response = await fetch(this.url + path, { ...init, headers: { ...this.headers, ...init.headers } });
    const isJson = response.headers.get('content-type')?.startsWith('application/json');
    const body = isJson ? await response.json() : Buffer.from(await response.arrayBuffer());
    const answer = { status: response.status, headers: response.headers, body };
    checkAgainstOpenApi(init.method ?? 'GET', path, answer);
    return answer;
  }

  process(file: TestFile, fields: Fields = {}, signal?: AbortSignal): Promise<Answer> {
    return this.request('/api/v1/biom/process', { method: 'POST', body: formOf(file, fields), signal });
  }

  submit(file: TestFile, fields: Fields = {}): Promise<Answer> {
    return this.request('/api/v1/biom/jobs', { method: 'POST', body: formOf(file, fields) });
  }

  poll(id: string, wait = 0): Promise<Answer> {
    return this.request(`/api/v1/biom/jobs/${id}?wait=${wait}`);
  }

  /** The job once it has ended. */
  async finished(id: string): Promise<any> {
    const { body } = await this.poll(id, 30);
    return ['queued', 'running'].includes(body.status) ? this.finished(id) : body;
  }

  cancel(id: string): Promise<Answer> {
    return this.request(`/api/v1/biom/jobs/${id}`, { method: 'DELETE' });
  }

  retrieve(pin: string): Promise<Answer> {
    return this.request(`/api/v1/biom/retrieve?biom_pin=${encodeURIComponent(pin)}`);
  }

  post(route: 'csv' | 'export', body: unknown): Promise<Answer> {
    const headers = { 'Content-Type': 'application/json' };
    return this.request(`/api/v1/biom/${route}`, { method: 'POST', headers, body: JSON.stringify(body) });
  }

  /** The slots used in each bucket. */
  async used(): Promise<Record<string, number>> {
    const { engines } = (await this.request('/api/v1/biom/usage')).body;
    return Object.fromEntries(Object.keys(engines).map((bucket) => [bucket, engines[bucket].used]));
  }

  async status(): Promise<any> {
    return (await this.request('/api/v1/status')).body;
  }
}

let callers = 0;

/** A caller with untouched quotas, for a gateway with `TRUST_PROXY=1`. The address is only ever a header's text. */
export function newCaller(url: string): Api {
  return new Api(url, { 'X-Forwarded-For': `2001:db8:${(++callers).toString(16)}::1` });
}

export function formOf({ name, bytes }: TestFile, fields: Fields = {}): FormData {
  const form = new FormData();
  form.set('file', new Blob([bytes]), name);
  for (const [field, value] of Object.entries(fields)) form.set(field, value);
  return form;
}

export function times<Value>(count: number, make: (index: number) => Promise<Value>): Promise<Value[]> {
  return Promise.all(Array.from({ length: count }, (_, index) => make(index)));
}

/** How many answers had each status. */
export function tally(answers: Answer[]): Record<number, number> {
  const counts: Record<number, number> = {};
  for (const { status } of answers) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}
