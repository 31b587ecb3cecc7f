import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { BiomError } from '#biometry';
import type { ExportFile, ExportKind } from './export-file.js';
import type { ThreadReply, ThreadRequest } from './thread-main.js';

/** A worker thread that builds one export at a time. */
export class ExportThread {
  private readonly worker: Worker;
  private pending: { resolve: (file: ExportFile) => void; reject: (error: Error) => void } | undefined;
  private ended = false;

  constructor(heapMib: number) {
    // Found through the package's imports, which name the built file also when this one is run as source.
    const script = join(dirname(createRequire(import.meta.url).resolve('#exports')), 'thread-main.js');
    this.worker = new Worker(script, { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: heapMib } });
    this.worker.on('message', (reply: ThreadReply) => this.settle(reply));
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      const tooLarge = new BiomError('EXPORT_TOO_LARGE', 'This export needs too much memory. Split it into several.');
      this.fail(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooLarge : error);
    });
    this.worker.on('exit', () => this.fail(stopping()));
  }

  get isAlive(): boolean {
    return !this.ended;
  }

  build(kind: ExportKind, body: Uint8Array): Promise<ExportFile> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      const copy = new Uint8Array(body);
      this.worker.ref();
      this.worker.postMessage({ kind, body: copy } satisfies ThreadRequest, [copy.buffer]);
    });
  }

  async end(): Promise<void> {
    this.fail(stopping());
    this.worker.ref();
    await this.worker.terminate();
  }

  private settle(reply: ThreadReply): void {
    if (this.ended) return;
    this.worker.unref();
    if ('file' in reply) {
      this.pending?.resolve(reply.file);
    } else {
      const { code, message, details } = reply.refusal;
      this.pending?.reject(new BiomError(code, message, { details }));
    }
    this.pending = undefined;
  }

  private fail(error: Error): void {
    this.ended = true;
    this.pending?.reject(error);
    this.pending = undefined;
  }
}

export function stopping(): BiomError {
  return new BiomError('SERVICE_UNAVAILABLE', 'The server is stopping. Try again shortly.', { retryAfterSeconds: 5 });
}
