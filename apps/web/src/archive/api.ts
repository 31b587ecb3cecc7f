import { CSRF_HEADER, type ArchiveDocument, type Listing, type Session } from '#archive-api';
import { saveFile } from '../ui/browser.js';

export const PAGE_SIZE = 25;
export const SESSION_ENDED = 'session-ended';

type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';
export type Query = Record<string, string | number | boolean>;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    /** The service's own words, by the field at fault. */
    readonly fields: Record<string, unknown>,
  ) {
    super(wordsOf(fields) || `The archive answered with status ${status}. Try again.`);
  }
}

function wordsOf({ detail, ...fields }: Record<string, unknown>): string {
  return typeof detail === 'string' ? detail : Object.values(fields).flat().join(' ');
}

let csrfToken = '';

async function send(method: Method, path: string, body?: object): Promise<Response> {
  const isJson = body && !(body instanceof FormData);
  const response = await fetch(`/api/${path}`, {
    method,
    headers: { [CSRF_HEADER]: csrfToken, ...(isJson && { 'Content-Type': 'application/json' }) },
    body: isJson ? JSON.stringify(body) : body,
  }).catch(() => Promise.reject(new Error('The archive cannot be reached. Check the connection, and try again.')));
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(SESSION_ENDED));
  throw new Refusal(response.status, (await response.json().catch(() => ({}))) as Record<string, unknown>);
}

export async function call<Answer = void>(method: Method, path: string, body?: object): Promise<Answer> {
  const response = await send(method, path, body);
  return (response.status === 204 ? undefined : await response.json()) as Answer;
}

export function get<Answer>(path: string, query: Query = {}): Promise<Answer> {
  const given = Object.entries(query).flatMap(([name, value]) => (value === '' ? [] : [[name, String(value)]]));
  return call('GET', given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path);
}

/** For the routes that answer with a session: later writes carry its token. */
export async function callSession(method: Method, path: string, body?: object): Promise<Session> {
  const session = await call<Session>(method, `archive/${path}`, body);
  csrfToken = session.csrf_token ?? '';
  return session;
}

export async function listDocuments(query: Query, path = 'documents/'): Promise<Listing<ArchiveDocument>> {
  return get(path, { all: false, truncate_content: true, page_size: PAGE_SIZE, ...query });
}

export async function getFile(path: string): Promise<Blob> {
  return (await send('GET', path)).blob();
}

export async function download(path: string): Promise<void> {
  const response = await send('GET', path);
  const [, name = 'download'] = /filename\*=utf-8''(.+)/.exec(response.headers.get('Content-Disposition') ?? '') ?? [];
  saveFile(await response.blob(), decodeURIComponent(name));
}
