import { BiomError } from '#biometry';
import { failureOf, timeLimitPassed, type JobIdentity, type JobRecord, type Outcome } from '#jobs';
import { unsealJson } from '#sealing';

/** Of a job that succeeded or failed. One that failed with no outcome was never opened by a worker. */
export function outcomeOf({ outcome, deadline }: JobRecord, { key }: JobIdentity): Outcome {
  const opened = outcome && unsealJson<Outcome>(key, outcome);
  if (opened) return opened;
  if (Date.now() >= deadline) return failureOf(timeLimitPassed());
  const message = 'No worker could open this job. Ask the operator to give every service the same BIOMAPI_SECRET.';
  return failureOf(new BiomError('SERVICE_UNAVAILABLE', message, { retryAfterSeconds: 30 }));
}
