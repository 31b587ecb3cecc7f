import { errorOf, isRecord, type Answer } from './answers.js';
import { BiomApiError } from './error.js';

export interface ClientOptions {
  /** Such as `http://127.0.0.1:8000`; in a page served by BiomAPI, `location.origin`. */
  baseUrl: string;
  apiKey?: string | null;
  /** Your own Gemini key. With it, reports go to Google unless the engine is `local`. */
  geminiKey?: string | null;
  /** How often one request is sent again. The default is 3. */
  maxRetries?: number;
  /** A longer `Retry-After` is not waited for: the error is thrown instead. The default is 60. */
  maxRetryAfterSeconds?: number;
}

export interface CallOptions {
  signal?: AbortSignal;
  /** Called before each pause between tries. */
  onRetry?: (error: BiomApiError, seconds: number) => void;
}

export interface Call {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  body?: FormData | string;
  headers?: Record<string, string>;
  sendsGeminiKey?: boolean;
  timeoutSeconds?: number;
  /**
   * What may be tried again, each including the one before. `limited`: a 429, which comes before any work.
   * `busy`: a 503 with `Retry-After`. `lost`: a request that may have arrived, because repeating it changes nothing.
   */
  retries: 'limited' | 'busy' | 'lost';
}

const FIRST_BACKOFF_SECONDS = 0.5;
const MAX_BACKOFF_SECONDS = 15;

/** Sends requests, and decides which are sent again. */
export class Transport {
  readonly baseUrl: string;
  // Private at run time too, so that logging a client does not print its keys.
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.baseUrl = checkedBaseUrl(options.baseUrl);
    this.#options = { ...options };
  }

  async send(call: Call, { signal, onRetry }: CallOptions): Promise<Answer> {
    for (let retried = 0; ; retried++) {
      const outcome = await this.attempt(call, signal);
      if (!(outcome instanceof BiomApiError)) return outcome;
      const seconds = this.pauseAfter(outcome, call, retried);
      if (seconds === null) throw outcome;
      onRetry?.(outcome, seconds);
      await pause(seconds, signal);
    }
  }

  private pauseAfter({ status, retryAfterSeconds }: BiomApiError, { retries }: Call, retried: number): number | null {
    const { maxRetries = 3, maxRetryAfterSeconds = 60 } = this.#options;
    if (retried >= maxRetries) return null;
    if (retryAfterSeconds !== null && (status === 429 || (status === 503 && retries !== 'limited'))) {
      return retryAfterSeconds <= maxRetryAfterSeconds ? retryAfterSeconds : null;
    }
    const lost = status === null || (status >= 502 && status <= 504);
    return lost && retries === 'lost' ? Math.min(FIRST_BACKOFF_SECONDS * 2 ** retried, MAX_BACKOFF_SECONDS) : null;
  }

  private async attempt(call: Call, signal?: AbortSignal): Promise<Answer | BiomApiError> {
    signal?.throwIfAborted();
    const headers = this.headersFor(call);
    const request = new AbortController();
    const abort = (): void => request.abort();
    const timer = call.timeoutSeconds ? setTimeout(abort, call.timeoutSeconds * 1000) : undefined;
    signal?.addEventListener('abort', abort);
    try {
      const response = await fetch(`${this.baseUrl}/api/v1${call.path}`, {
        method: call.method,
        body: call.body,
        headers,
        signal: request.signal,
        // A redirect would carry the report and the Gemini key to wherever it points.
        redirect: 'manual',
      });
      const bytes = new Uint8Array(await response.arrayBuffer());
      const answer = { status: response.status, headers: response.headers, bytes };
      return response.ok ? answer : errorOf(answer);
    } catch (error) {
      signal?.throwIfAborted();
      const why = request.signal.aborted ? ` within ${call.timeoutSeconds} seconds` : systemCodeOf(error);
      return new BiomApiError(
        'NETWORK_ERROR',
        `No answer from ${this.baseUrl}${why}. Check the address, and that the server is running.`,
      );
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  private headersFor({ headers: own, sendsGeminiKey }: Call): Record<string, string> {
    const apiKey = this.#options.apiKey?.trim();
    const geminiKey = sendsGeminiKey ? this.#options.geminiKey?.trim() : null;
    const headers = { ...own };
    if (apiKey) headers.Authorization = `Bearer ${headerText('The API key', apiKey)}`;
    if (geminiKey) headers['X-Gemini-API-Key'] = headerText('The Gemini key', geminiKey);
    return headers;
  }
}

/** `fetch` would refuse it too, but with the value in its message. */
export function headerText(what: string, value: string): string {
  if (/^[ -~]+$/.test(value)) return value;
  throw new BiomApiError('INVALID_OPTION', `${what} must be one line of plain ASCII characters. Copy it again.`);
}

function checkedBaseUrl(text: string): string {
  try {
    const url = new URL(text);
    if (/^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search && !url.hash) {
      return url.origin + url.pathname.replace(/\/+$/, '');
    }
  } catch {
    // Refused below.
  }
  throw new BiomApiError(
    'INVALID_OPTION',
    "The server's address must look like http://127.0.0.1:8000, with no password, query or fragment.",
  );
}

/** Node says why a connection failed; browsers do not. */
function systemCodeOf(error: unknown): string {
  const cause = isRecord(error) ? error.cause : null;
  return isRecord(cause) && typeof cause.code === 'string' ? ` (${cause.code})` : '';
}

export async function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, seconds * 1000);
    signal?.addEventListener('abort', end);
  });
  signal?.throwIfAborted();
}
