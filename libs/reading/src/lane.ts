import type { Result, Task } from './protocol.js';
import { ReaderProcess, unavailable } from './reader-process.js';

export type Priority = 'interactive' | 'batch';

export interface LaneOptions {
  plugins: string[];
  /** At least 2: batch tasks always leave one process to interactive ones. */
  size: number;
  /** How long a task waits for a busy process before another is started, given how many there are. */
  patienceMs(processes: number): number;
  /** Another is started sooner if the waiting tasks have not moved up for this long. */
  stallMs?: number;
  /** Processes beyond the first run at a lower priority. */
  extrasGiveWay?: boolean;
}

interface Entry {
  task: Task;
  priority: Priority;
  since: number;
  process?: ReaderProcess;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** An aborted task that ends within this time spares its process a restart. */
const ABORT_GRACE_MS = 200;
/** Idle processes beyond the first are ended after this time. */
const SPARE_IDLE_MS = 120_000;

/** A queue of tasks, and the processes that work on it. */
export class Lane {
  private readonly waiting: Entry[] = [];
  private readonly running = new Set<Entry>();
  private readonly processes = new Set<ReaderProcess>();
  private idle: ReaderProcess[] = [];
  private patience?: NodeJS.Timeout;
  private retirement?: NodeJS.Timeout;
  private lastProgress = 0;
  private closed = false;

  constructor(private readonly options: LaneOptions) {}

  async warmUp(): Promise<void> {
    if (this.closed) throw unavailable();
    if (this.processes.size === 0) this.idle.push(this.spawn());
    await Promise.all([...this.processes].map(({ ready }) => ready));
  }

  async run(task: Task, priority: Priority, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.closed) throw unavailable();
    let entry: Entry;
    const abort = (): void => this.abort(entry, signal?.reason);
    signal?.addEventListener('abort', abort);
    return new Promise<Result>((resolve, reject) => {
      entry = { task, priority, since: performance.now(), resolve, reject };
      this.waiting.push(entry);
      this.dispatch();
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.patience);
    clearTimeout(this.retirement);
    for (const entry of [...this.waiting.splice(0), ...this.running]) entry.reject(unavailable());
    for (const process of this.processes) process.kill();
    await Promise.all([...this.processes].map(({ ended }) => ended));
  }

  private abort(entry: Entry, reason: unknown): void {
    entry.reject(reason);
    if (this.waiting.includes(entry)) this.waiting.splice(this.waiting.indexOf(entry), 1);
    setTimeout(() => this.running.has(entry) && entry.process?.kill(), ABORT_GRACE_MS).unref();
  }

  private spawn(): ReaderProcess {
    const process = new ReaderProcess(this.options.plugins, this.options.extrasGiveWay && this.processes.size > 0);
    this.processes.add(process);
    void process.ended.then(() => this.processes.delete(process));
    return process;
  }

  /** Interactive tasks go first, but never take the last process from the batch, so neither kind starves. */
  private next(): Entry | undefined {
    if (this.running.size >= this.options.size) return undefined;
    const batchRunning = [...this.running].filter(({ priority }) => priority === 'batch').length;
    const interactive = this.waiting.find(({ priority }) => priority === 'interactive');
    const batch =
      batchRunning < this.options.size - 1 ? this.waiting.find(({ priority }) => priority === 'batch') : undefined;
    return batchRunning === 0 && this.running.size > 0 ? (batch ?? interactive) : (interactive ?? batch);
  }

  private dispatch(): void {
    clearTimeout(this.patience);
    this.idle = this.idle.filter(({ usable }) => usable);
    for (let entry = this.next(); entry; entry = this.next()) {
      const stalledAt = this.lastProgress + (this.options.stallMs ?? Infinity);
      const impatientAt = entry.since + this.options.patienceMs(this.processes.size);
      const patienceLeft = Math.min(stalledAt, impatientAt) - performance.now();
      if (this.idle.length === 0 && this.running.size > 0 && patienceLeft > 0) {
        this.patience = setTimeout(() => this.dispatch(), patienceLeft);
        return;
      }
      this.waiting.splice(this.waiting.indexOf(entry), 1);
      void this.perform(entry);
    }
  }

  private async perform(entry: Entry): Promise<void> {
    this.running.add(entry);
    this.lastProgress = performance.now();
    try {
      entry.process = this.idle.pop() ?? this.spawn();
      const order = { ...entry.task, alone: this.running.size === 1 };
      const result = await entry.process.run(order).catch((error: unknown) => {
        if (!entry.process?.wasCrowded || this.closed) throw error;
        entry.process = this.spawn();
        return entry.process.run(order);
      });
      entry.resolve(result);
    } catch (error) {
      entry.reject(error);
    }
    this.running.delete(entry);
    if (this.closed) return;
    if (entry.process) this.idle.push(entry.process);
    clearTimeout(this.retirement);
    this.retirement = setTimeout(
      () => this.idle.splice(0, this.idle.length - 1).forEach((spare) => spare.kill()),
      SPARE_IDLE_MS,
    ).unref();
    this.dispatch();
  }
}
