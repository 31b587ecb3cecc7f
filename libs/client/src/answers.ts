import type { ErrorBody } from '#biometry';
import { BiomApiError } from './error.js';

/** A response whose body has fully arrived. */
export interface Answer {
  status: number;
  headers: Headers;
  bytes: Uint8Array<ArrayBuffer>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function bodyOf({ bytes }: Answer): Record<string, unknown> {
  const body = parseJson(new TextDecoder().decode(bytes));
  return isRecord(body) ? body : {};
}

/** `key` tells the expected body from, say, a proxy's login page. */
export function jsonOf<Body>(answer: Answer, key: keyof Body & string): Body {
  const body = bodyOf(answer);
  if (!(key in body)) throw unexpected(answer);
  return body as Body;
}

export function errorOf(answer: Answer): BiomApiError {
  const { error } = bodyOf(answer);
  if (!isRecord(error) || typeof error.code !== 'string' || typeof error.message !== 'string') {
    return unexpected(answer);
  }
  const { code, message, details } = error as unknown as ErrorBody;
  return new BiomApiError(code, message, {
    status: answer.status,
    details: Array.isArray(details) ? details : [],
    retryAfterSeconds: retryAfterOf(answer.headers),
    requestId: answer.headers.get('X-Request-Id') ?? undefined,
  });
}

export function unexpected({ status, headers }: Answer): BiomApiError {
  // Browsers hide a redirect's status.
  const redirected = status === 0 || (status >= 300 && status < 400);
  const message = redirected
    ? 'The server answered with a redirect, which is not followed. Use its final address, perhaps with https.'
    : `The answer (HTTP ${status}) is not from BiomAPI. Check the server's address, and any proxy in front of it.`;
  return new BiomApiError('UNEXPECTED_RESPONSE', message, { status, retryAfterSeconds: retryAfterOf(headers) });
}

/** Proxies may give a date. */
function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('Retry-After') ?? '';
  const seconds = /^\d+$/.test(value) ? Number(value) : Math.ceil((Date.parse(value) - Date.now()) / 1000);
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
