import { BiomError, LIMITS, MIB } from '#biometry';
import type { ExportFile, ExportKind } from './export-file.js';
import { ExportThread, stopping } from './export-thread.js';

const DEFAULT_LIMITS = {
  /** Two, so that one large export does not hold up the small ones. */
  threads: 2,
  heapMib: 1024,
  waitingExports: 64,
  waitingBytes: 2 * LIMITS.exportBytes,
};
/** A thread that built a larger export has grown, and ends at once to give the memory back. */
const REUSE_BELOW_BYTES = MIB;
const IDLE_MS = 10_000;

interface Task {
  kind: ExportKind;
  body: Uint8Array;
  resolve: (file: ExportFile) => void;
  reject: (error: unknown) => void;
}

/** Builds exports on worker threads, started on demand, so that a server's other requests never wait for one. */
export class ExportRunner {
  private readonly limits: typeof DEFAULT_LIMITS;
  private readonly waiting: Task[] = [];
  private readonly busy = new Set<ExportThread>();
  private readonly idle = new Map<ExportThread, NodeJS.Timeout>();
  private closed = false;

  constructor(limits: Partial<typeof DEFAULT_LIMITS> = {}) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
  }

  /** As `buildExport`. Also refuses with `QUEUE_FULL` when too much is waiting already. */
  run(kind: ExportKind, body: Uint8Array): Promise<ExportFile> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw stopping();
      if (this.busy.size >= this.limits.threads && !this.hasRoomFor(body)) {
        throw new BiomError('QUEUE_FULL', 'Too many exports are waiting. Try again shortly.', {
          retryAfterSeconds: 10,
        });
      }
      this.waiting.push({ kind, body, resolve, reject });
      this.startNext();
    });
  }

  /** Ends the threads. Exports that have not finished fail with `SERVICE_UNAVAILABLE`. */
  async close(): Promise<void> {
    this.closed = true;
    for (const task of this.waiting.splice(0)) task.reject(stopping());
    await Promise.all([...this.busy, ...this.idle.keys()].map((thread) => this.end(thread)));
  }

  private hasRoomFor(body: Uint8Array): boolean {
    const bytes = this.waiting.reduce((sum, task) => sum + task.body.length, body.length);
    return this.waiting.length < this.limits.waitingExports && bytes <= this.limits.waitingBytes;
  }

  private startNext(): void {
    const task = this.busy.size < this.limits.threads ? this.waiting.shift() : undefined;
    if (!task) return;
    void this.perform(task)
      .then(task.resolve, task.reject)
      .then(() => this.startNext());
  }

  private async perform({ kind, body }: Task): Promise<ExportFile> {
    const thread = this.takeIdle() ?? new ExportThread(this.limits.heapMib);
    this.busy.add(thread);
    try {
      return await thread.build(kind, body);
    } finally {
      if (thread.isAlive && body.length < REUSE_BELOW_BYTES) {
        this.idle.set(thread, setTimeout(() => void this.end(thread), IDLE_MS).unref());
      } else {
        await thread.end();
      }
      this.busy.delete(thread);
    }
  }

  private takeIdle(): ExportThread | undefined {
    const thread = [...this.idle.keys()].find(({ isAlive }) => isAlive);
    if (thread) this.wake(thread);
    return thread;
  }

  private wake(thread: ExportThread): void {
    clearTimeout(this.idle.get(thread));
    this.idle.delete(thread);
  }

  private end(thread: ExportThread): Promise<void> {
    this.wake(thread);
    return thread.end();
  }
}
