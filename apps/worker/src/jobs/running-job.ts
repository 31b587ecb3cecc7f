import type { BiomResult } from '#biometry';
import type { GeminiHistory } from '#gemini';
import type { JobAccount, JobStore, JobWork, QueuedJob, Ticket } from '#jobs';
import type { LocalReading } from '#readers';
import { sealJson, unseal, unsealJson } from '#sealing';
import type { PinDraft } from '#shares';
import { outlastOutage } from './retry-later.js';

/** What a job remembers from one attempt to the next. */
interface Notes {
  /** An earlier release kept a reading of another shape as `reading`. That is left alone, and the file read again. */
  localReading: LocalReading;
  gemini: GeminiHistory;
  draft: { result: BiomResult; pin: PinDraft };
  runningAlone: boolean;
}

/** The time kept back for falling back, sharing and storing the result. */
const WRAP_UP_MS = 2000;

/** One attempt's view of a job, unsealed. */
export class RunningJob {
  readonly key: Buffer;
  readonly account: JobAccount;
  readonly deadline: number;
  /** When to stop waiting for the slower of Gemini and the local reading, and make do with the other. */
  readonly wrapUpAt: number;
  #file?: Buffer;

  constructor(
    readonly handle: QueuedJob,
    readonly ticket: Ticket,
    readonly signal: AbortSignal,
    private readonly work: JobWork,
    private readonly store: JobStore,
  ) {
    this.key = Buffer.from(ticket.key, 'base64');
    this.account = work.account;
    this.deadline = work.deadline;
    this.wrapUpAt = work.deadline - Math.min(WRAP_UP_MS, (work.deadline - ticket.submittedAt) / 2);
  }

  get file(): Buffer {
    this.#file ??= unseal(this.key, this.work.upload) ?? undefined;
    if (!this.#file) throw new Error('The stored upload was altered.');
    return this.#file;
  }

  recall<Name extends keyof Notes>(name: Name): Notes[Name] | null {
    const note = this.work.notes[name];
    return note ? unsealJson(this.key, note) : null;
  }

  /** Gives what is now remembered, which with `first` may be another attempt's; null if the job has ended. */
  async remember<Name extends keyof Notes>(
    name: Name,
    value: Notes[Name],
    keep: 'first' | 'last' = 'last',
  ): Promise<Notes[Name] | null> {
    const stored = await outlastOutage(() => this.store.note(this.handle, name, sealJson(this.key, value), keep));
    return stored && unsealJson(this.key, stored);
  }
}
