import { availableParallelism } from 'node:os';
import type { PreparedFile } from '#pages';
import type { LocalReading } from '#readers';
import { Lane, type Priority } from './lane.js';
import type { Explained, Result, Survey, Task } from './protocol.js';

export interface ReadingPoolOptions {
  /** How many files may be in OCR at once: by default one for each core, up to 8. It is never below 2. */
  size?: number;
  /** Package names or paths, as seen from the working directory. */
  plugins?: string[];
}

export interface ReadOptions {
  /** Stops the work; the call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** `interactive`, the default, is for a caller who is waiting. */
  priority?: Priority;
}

const MAX_DEFAULT_SIZE = 8;
const STALL_MS = 1000;

/** A new process costs as much as thirty text PDFs before it is warm, so a short burst is worth one only on a spare core. */
function quickPatienceMs(processes: number): number {
  return processes < availableParallelism() - 1 ? 300 : 5000;
}

/**
 * Reads reports in child processes, which can be ended when a file makes them hang or crash.
 * Every file first goes through a quick lane that never runs OCR, so a text PDF does not wait behind scans.
 */
export class ReadingPool {
  private readonly quick: Lane;
  private readonly ocr: Lane;

  constructor({ size = Math.min(availableParallelism(), MAX_DEFAULT_SIZE), plugins = [] }: ReadingPoolOptions = {}) {
    this.quick = new Lane({
      plugins,
      size: Math.max(3, size),
      patienceMs: quickPatienceMs,
      stallMs: STALL_MS,
      extrasGiveWay: true,
    });
    this.ocr = new Lane({ plugins, size: Math.max(2, size), patienceMs: () => 0 });
  }

  /** Optional. Starts one process, and rejects if a plug-in cannot be loaded. */
  start(): Promise<void> {
    return this.quick.warmUp();
  }

  /** Checks that the file opens and is within the limits, and gives what may be sent to a vision model. */
  async prepare(bytes: Uint8Array, { signal }: Pick<ReadOptions, 'signal'> = {}): Promise<PreparedFile> {
    return (await this.quick.run({ work: 'prepare', bytes }, 'interactive', signal)) as PreparedFile;
  }

  async read(bytes: Uint8Array, options: ReadOptions = {}): Promise<LocalReading> {
    return (await this.readPages({ bytes }, options)) as LocalReading;
  }

  /** Reads every page for its text as well, whether or not the file is a report. */
  async survey(bytes: Uint8Array, options: ReadOptions = {}): Promise<Survey> {
    return (await this.readPages({ bytes, with: 'text' }, options)) as Survey;
  }

  /** Reads the file, and shows how each page was understood. */
  async explain(bytes: Uint8Array, options: ReadOptions = {}): Promise<Explained> {
    return (await this.readPages({ bytes, with: 'explanation' }, options)) as Explained;
  }

  /** The first page as a small WebP, if there is a page. */
  async thumbnail(bytes: Uint8Array, { signal }: Pick<ReadOptions, 'signal'> = {}): Promise<Uint8Array | null> {
    const result = await this.quick.run({ work: 'thumbnail', bytes }, 'batch', signal);
    return (result as { thumbnail: Uint8Array | null }).thumbnail;
  }

  /** Ends every process. Unfinished calls reject. */
  async close(): Promise<void> {
    await Promise.all([this.quick.close(), this.ocr.close()]);
  }

  private async readPages(
    task: Omit<Task, 'work'>,
    { signal, priority = 'interactive' }: ReadOptions,
  ): Promise<Result> {
    const exact = await this.quick.run({ ...task, work: 'read-exact' }, priority, signal);
    return exact === 'needs-ocr' ? this.ocr.run({ ...task, work: 'read' }, priority, signal) : exact;
  }
}
