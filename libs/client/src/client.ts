import {
  ERROR_STATUS,
  LIMITS,
  resultFileName,
  type BiomResult,
  type Engine,
  type ExportFormat,
  type JobStatus,
  type JobView,
  type ServerStatus,
  type Usage,
} from '#biometry';
import { jsonOf, unexpected } from './answers.js';
import { BiomApiError } from './error.js';
import { findPin } from './pins/find-pin.js';
import { headerText, pause, Transport, type Call, type CallOptions, type ClientOptions } from './transport.js';

/** A `File`, or a name and content. The server goes by the content, unless the name ends in `.json`. */
export type ReportFile = (Blob & { name: string }) | { name: string; bytes: Uint8Array | string };

export interface ProcessOptions extends CallOptions {
  /** Also stores the result under a new BiomPIN. The default is false. */
  biompin?: boolean;
  engine?: Engine;
}

export interface SubmitOptions extends ProcessOptions {
  /** The same key, file and options give the same job. The default is a random one. */
  idempotencyKey?: string;
}

export interface WaitOptions extends CallOptions {
  onStatus?: (status: JobStatus) => void;
}

export type JobReceipt = Pick<JobView, 'id' | 'status'>;

/** A result, or a result with the name for its rows' `filename` column. */
export type ExportItem = BiomResult | { json_data: unknown; filename?: string };

export interface Download {
  filename: string;
  contentType: string;
  bytes: Uint8Array<ArrayBuffer>;
}

const ANSWER_SECONDS = 30;
/** Under the 30 or 60 seconds after which proxies drop a silent request. */
const POLL_SECONDS = 25;
const MIN_POLL_INTERVAL_SECONDS = 0.5;
const CANCEL_MS = 5000;

export class BiomApiClient {
  readonly #transport: Transport;

  constructor(options: ClientOptions) {
    this.#transport = new Transport(options);
  }

  /** Without a closing slash. */
  get baseUrl(): string {
    return this.#transport.baseUrl;
  }

  /** One request that waits for the result, up to the server's time limit. */
  async process(file: ReportFile, options: ProcessOptions = {}): Promise<BiomResult> {
    const call: Call = { ...upload(file, options), path: '/biom/process', retries: 'busy' };
    return jsonOf<BiomResult>(await this.#transport.send(call, options), 'data');
  }

  /** Submits a job and waits for its result. Aborting cancels the job. Suits batches and slow scans. */
  async runJob(file: ReportFile, options: SubmitOptions & WaitOptions = {}): Promise<BiomResult> {
    const { id, status } = await this.submit(file, options);
    try {
      options.onStatus?.(status);
      return await this.waitForJob(id, options);
    } catch (error) {
      if (options.signal?.aborted) await this.cancelJob(id, { signal: AbortSignal.timeout(CANCEL_MS) }).catch(() => {});
      throw error;
    }
  }

  async submit(file: ReportFile, options: SubmitOptions = {}): Promise<JobReceipt> {
    const headers = { 'Idempotency-Key': headerText('The idempotency key', options.idempotencyKey ?? randomKey()) };
    const call: Call = { ...upload(file, options), path: '/biom/jobs', headers, retries: 'lost' };
    return jsonOf<JobReceipt>(await this.#transport.send(call, options), 'id');
  }

  /** The job as it is now, or once it ends if that is within `waitSeconds`. */
  async job(id: string, options: CallOptions & { waitSeconds?: number } = {}): Promise<JobView> {
    const wait = Math.min(options.waitSeconds ?? 0, LIMITS.longPollSeconds);
    const path = `${jobPath(id)}?wait=${wait}`;
    const call: Call = { method: 'GET', path, timeoutSeconds: wait + ANSWER_SECONDS, retries: 'lost' };
    return jsonOf<JobView>(await this.#transport.send(call, options), 'id');
  }

  /** Rejects with the job's own error if it fails. Aborting leaves the job running. */
  async waitForJob(id: string, options: WaitOptions = {}): Promise<BiomResult> {
    for (;;) {
      const askedAt = Date.now();
      const { status, result, error } = await this.job(id, { ...options, waitSeconds: POLL_SECONDS });
      options.onStatus?.(status);
      if (result) return result;
      if (error) {
        throw new BiomApiError(error.code, error.message, { status: ERROR_STATUS[error.code], details: error.details });
      }
      if (status !== 'queued' && status !== 'running') {
        throw new BiomApiError('JOB_CANCELLED', 'The job was cancelled. Send the file again.');
      }
      // A server that is shutting down answers at once.
      if (Date.now() - askedAt < MIN_POLL_INTERVAL_SECONDS * 1000)
        await pause(MIN_POLL_INTERVAL_SECONDS, options.signal);
    }
  }

  /** Cancels an open job, or erases one that has ended. */
  async cancelJob(id: string, options: CallOptions = {}): Promise<JobView> {
    const call: Call = { method: 'DELETE', path: jobPath(id), timeoutSeconds: ANSWER_SECONDS, retries: 'busy' };
    return jsonOf<JobView>(await this.#transport.send(call, options), 'id');
  }

  /**
   * Takes a PIN, or a link or text that holds one; it always asks this client's server.
   * Three wrong tries destroy a share, so a try that may have been judged is never repeated.
   */
  async retrieve(pinOrLink: string, options: CallOptions = {}): Promise<BiomResult> {
    const pin = findPin(pinOrLink);
    if (!pin) throw new BiomApiError('INVALID_PIN', 'A BiomPIN is two words and six digits, as in word-word-123456.');
    const path = `/biom/retrieve?biom_pin=${pin}`;
    const call: Call = { method: 'GET', path, timeoutSeconds: ANSWER_SECONDS, retries: 'limited' };
    return jsonOf<BiomResult>(await this.#transport.send(call, options), 'data');
  }

  /** One table, with two rows a report. */
  csv(items: readonly ExportItem[], options: CallOptions = {}): Promise<Download> {
    return this.download('/biom/csv', { responses: items.map(asResponse) }, 'text/csv', options);
  }

  /** A ZIP: by default the table, and one JSON file a report. */
  export(
    items: readonly ExportItem[],
    options: CallOptions & { formats?: readonly ExportFormat[] } = {},
  ): Promise<Download> {
    const body = { responses: items.map(asResponse), formats: options.formats };
    return this.download('/biom/export', body, 'application/zip', options);
  }

  /** With `validate`, the server asks Google whether the Gemini key works. */
  async usage(options: CallOptions & { validate?: boolean } = {}): Promise<Usage> {
    const path = `/biom/usage${options.validate ? '?validate=true' : ''}`;
    const call: Call = { method: 'GET', path, sendsGeminiKey: true, timeoutSeconds: ANSWER_SECONDS, retries: 'busy' };
    return jsonOf<Usage>(await this.#transport.send(call, options), 'engines');
  }

  async status(options: CallOptions = {}): Promise<ServerStatus> {
    const call: Call = { method: 'GET', path: '/status', timeoutSeconds: ANSWER_SECONDS, retries: 'busy' };
    return jsonOf<ServerStatus>(await this.#transport.send(call, options), 'db_id');
  }

  private async download(path: string, body: object, type: string, options: CallOptions): Promise<Download> {
    const headers = { 'Content-Type': 'application/json' };
    const call: Call = { method: 'POST', path, headers, body: JSON.stringify(body), retries: 'busy' };
    const answer = await this.#transport.send(call, options);
    const contentType = answer.headers.get('Content-Type') ?? '';
    if (!contentType.startsWith(type)) throw unexpected(answer);
    // Only a plain name, since callers write to it.
    const named = /filename="(\w[\w.-]*\.(?:csv|zip))"/.exec(answer.headers.get('Content-Disposition') ?? '')?.[1];
    return { filename: named ?? `biomapi-export.${type.split('/')[1]}`, contentType, bytes: answer.bytes };
  }
}

function upload(file: ReportFile, { biompin = false, engine }: ProcessOptions): Omit<Call, 'path' | 'retries'> {
  const body = new FormData();
  const content = file instanceof Blob ? file : (file.bytes as Uint8Array<ArrayBuffer> | string);
  body.set('file', new Blob([content]), file.name);
  body.set('biompin', String(biompin));
  if (engine) body.set('engine', engine);
  return { method: 'POST', body, sendsGeminiKey: engine !== 'local' };
}

function asResponse(item: ExportItem): { json_data: unknown; filename?: string } {
  return 'json_data' in item ? item : { json_data: item, filename: resultFileName(item, new Date()) };
}

function jobPath(id: string): string {
  return `/biom/jobs/${encodeURIComponent(id)}`;
}

/** Not `randomUUID`, which pages served over plain HTTP lack. */
function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
