import { EventEmitter } from 'node:events';
import { hasEnded, type JobHandle, type JobRecord, type JobStore } from './job-store.js';

/** Announcements are lost while a connection is down, so the store is asked now and then as well. */
const RECHECK_MS = 2500;

/** Lets many requests or attempts wait for their jobs over one subscription. */
export class JobEndings {
  readonly #announcements = new EventEmitter().setMaxListeners(0);

  constructor(private readonly store: JobStore) {}

  announce(ref: string): void {
    this.#announcements.emit(ref);
  }

  /** Gives the ended job, null if it is gone, or undefined if `until` or a signal came first. It outlasts an outage. */
  waitFor({ ref, run }: JobHandle, until: number, ...signals: AbortSignal[]): Promise<JobRecord | null | undefined> {
    if (signals.some(({ aborted }) => aborted)) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const settle = (record: JobRecord | null | undefined): void => {
        clearInterval(recheck);
        clearTimeout(limit);
        this.#announcements.off(ref, check);
        for (const signal of signals) signal.removeEventListener('abort', giveUp);
        resolve(record);
      };
      const giveUp = (): void => settle(undefined);
      const check = (): void => {
        this.store.read(ref).then(
          (record) => {
            if (record?.run !== run) settle(null);
            else if (hasEnded(record.status)) settle(record);
          },
          () => undefined,
        );
      };
      const recheck = setInterval(check, RECHECK_MS);
      const limit = setTimeout(giveUp, Math.max(0, until - Date.now()));
      this.#announcements.on(ref, check);
      for (const signal of signals) signal.addEventListener('abort', giveUp);
      check();
    });
  }
}
