import { createHash, createHmac, randomBytes } from 'node:crypto';
import { deriveKey, type Secrets } from '#sealing';

/** A job's id is its key: storage sees only `ref`, and the upload and result are sealed under `key`. */
export interface JobIdentity {
  id: string;
  ref: string;
  key: Buffer;
}

export function identityOf(id: string): JobIdentity {
  return { id, ref: createHash('sha256').update(id).digest('hex'), key: deriveKey(id, 'job') };
}

export function randomIdentity(): JobIdentity {
  return identityOf(randomBytes(32).toString('hex'));
}

/** The same request gives the same id, which nobody without the service secret can work out. */
export function repeatableIdentity(secrets: Secrets, request: unknown[], file: Buffer): JobIdentity {
  const hmac = createHmac('sha256', secrets.current.key('job-id'));
  return identityOf(hmac.update(JSON.stringify(request)).update(file).digest('hex'));
}

/** Starts with a letter, because BullMQ refuses a job id that looks like a number. */
export function newRun(): string {
  return `r${randomBytes(16).toString('hex')}`;
}
