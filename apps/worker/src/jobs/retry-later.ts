import { BiomError } from '#biometry';
import { persist } from '#service';

export const AFTER_OUTAGE_MS = 1000;

/** Ends this attempt. BullMQ makes the next after `delayMs`, on any worker. It stores the message, so that is fixed. */
export class RetryLater extends Error {
  constructor(readonly delayMs: number) {
    super('RETRY_LATER');
  }
}

/** An outage of the store is no reason to fail a job, nor, while it is short, to pay Gemini for it again. */
export function outlastOutage<Value>(step: () => Promise<Value>): Promise<Value> {
  return persist(step).catch((error: unknown) => {
    throw error instanceof BiomError ? error : new RetryLater(AFTER_OUTAGE_MS);
  });
}
