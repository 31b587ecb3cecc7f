import { BiomError, type BiomResult, type BucketUsage, type Engine, type ErrorBody } from '#biometry';
import type { Meter } from '#quota';
import { sealJson, unsealJson, type Secrets } from '#sealing';

/** What the worker needs to know. Sealed under the service secret, and erased when the job ends. */
export interface Ticket {
  /** The job's key, in base64. */
  key: string;
  filename: string;
  requestId: string;
  submittedAt: number;
  /** `auto` only when there is a Gemini key to use. */
  engine: Engine;
  callersGeminiKey: string | null;
  /** Set when `auto` was turned into `local` because this meter was full. */
  geminiRefusal: { meter: Meter; usage: BucketUsage } | null;
  /** The caller is waiting on `/process`. The gateway then keeps the quota slot, once it has someone to answer. */
  awaited: boolean;
}

/** Sealed under the job's key, so only the holder of the id can open it. */
export type Outcome = { result: BiomResult } | { error: ErrorBody; retryAfterSeconds?: number };

export function sealTicket(secrets: Secrets, ticket: Ticket): Buffer {
  return sealJson(secrets.current.key('job-ticket'), ticket);
}

export function openTicket(secrets: Secrets, blob: Buffer): Ticket | null {
  for (const secret of secrets.all) {
    const ticket = unsealJson<Ticket>(secret.key('job-ticket'), blob);
    if (ticket) return ticket;
  }
  return null;
}

export function failureOf(error: BiomError): Outcome {
  return { error: error.toBody(), retryAfterSeconds: error.retryAfterSeconds };
}

export function timeLimitPassed(): BiomError {
  return new BiomError(
    'TIMEOUT',
    'The time limit passed before the report was read. Try again; send a long scan to /api/v1/biom/jobs, which allows more time.',
  );
}
