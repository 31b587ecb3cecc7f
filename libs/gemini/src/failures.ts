import { BiomError } from '#biometry';

interface FailureKind {
  /** Whose fault it is: the key's, the service's or the answer's. */
  fault: 'key' | 'service' | 'answer';
  retries: number;
  cause: string;
}

export const MAX_RETRIES = 3;

// Our own words: Google's messages can quote the key, so they are never logged, stored or passed on.
const FAILURES = {
  key_refused: { fault: 'key', retries: 0, cause: 'Google does not accept it' },
  no_credit: { fault: 'key', retries: 0, cause: 'its project has no credit left' },
  not_permitted: { fault: 'key', retries: 0, cause: 'its project has no billing, or may not be used from this region' },
  unknown_model: { fault: 'service', retries: 0, cause: 'Gemini does not know the model in GEMINI_MODEL' },
  thinking_refused: { fault: 'service', retries: 0, cause: 'The model does not accept GEMINI_THINKING_LEVEL' },
  daily_quota: { fault: 'service', retries: 0, cause: "Google's daily quota for the Gemini key is used up" },
  rate_limited: { fault: 'service', retries: MAX_RETRIES, cause: 'Gemini is limiting requests on this key' },
  overloaded: { fault: 'service', retries: MAX_RETRIES, cause: 'Gemini is overloaded or down' },
  unreachable: { fault: 'service', retries: MAX_RETRIES, cause: 'The connection to Gemini failed' },
  request_refused: { fault: 'answer', retries: 0, cause: 'Gemini refused the file as invalid' },
  blocked: { fault: 'answer', retries: 0, cause: "Gemini's content filter blocked the file" },
  unknown_ending: { fault: 'answer', retries: 0, cause: 'Gemini ended its answer for an unknown reason' },
  cut_off: { fault: 'answer', retries: 1, cause: "Gemini's answer was cut off at its length limit" },
  stopped: { fault: 'answer', retries: 1, cause: 'Gemini stopped before it had answered' },
  malformed: { fault: 'answer', retries: 1, cause: "Gemini's answer was not in the form asked for" },
  empty: { fault: 'answer', retries: MAX_RETRIES, cause: "Gemini's answer was empty" },
} as const satisfies Record<string, FailureKind>;

export type FailureReason = keyof typeof FAILURES;

export interface GeminiFailure {
  reason: FailureReason;
  /** How long Google asked us to wait. */
  waitMs?: number;
}

const FIRST_DELAY_MS = 500;
const JITTER = 0.25;
const DEFAULT_RETRY_AFTER_SECONDS = 30;

/** How long to wait before the next call, or null to give up. `earlier` are this job's failures before this one. */
export function retryDelayMs({ reason, waitMs = 0 }: GeminiFailure, earlier: FailureReason[]): number | null {
  const repeats = earlier.filter((other) => other === reason).length;
  if (earlier.length >= MAX_RETRIES || repeats >= FAILURES[reason].retries) return null;
  const backoff = FIRST_DELAY_MS * 2 ** earlier.length;
  return Math.round(Math.max(backoff, waitMs) + backoff * JITTER * Math.random());
}

export function errorFor({ reason, waitMs }: GeminiFailure, byok: boolean): BiomError {
  const { fault, cause } = FAILURES[reason];
  if (fault === 'answer') {
    return new BiomError('GEMINI_BAD_ANSWER', `${cause}. Try again with a clearer copy, or use engine=local.`);
  }
  if (fault === 'key' && byok) {
    return new BiomError('GEMINI_KEY_REJECTED', `Your Gemini key was rejected: ${cause}. Check X-Gemini-API-Key.`);
  }
  const message =
    fault === 'key'
      ? `The server's Gemini key was rejected: ${cause}. Tell the operator, or use engine=local.`
      : `${cause}. Try again later, or use engine=local.`;
  const retryAfterSeconds = waitMs ? Math.ceil(waitMs / 1000) : DEFAULT_RETRY_AFTER_SECONDS;
  return new BiomError('GEMINI_UNAVAILABLE', message, { retryAfterSeconds });
}

export function isKeysFault({ reason }: GeminiFailure): boolean {
  return FAILURES[reason].fault === 'key';
}

/** Sorts what the SDK throws. Its message is Google's whole error body. */
export function classify(thrown: unknown): GeminiFailure {
  const { status, message: body } = thrown as { status?: unknown; message: string };
  if (typeof status !== 'number') return { reason: 'unreachable' };
  if (status === 401 || status === 403 || /API_KEY_INVALID|API key (not|expired)/i.test(body)) {
    return { reason: 'key_refused' };
  }
  if (status === 402 || /credits are depleted/i.test(body)) return { reason: 'no_credit' };
  if (status === 404) return { reason: 'unknown_model' };
  if (status === 429) {
    if (/"quotaId":\s*"[^"]*PerDay/.test(body)) return { reason: 'daily_quota' };
    const seconds = /"retryDelay":\s*"(\d+(?:\.\d+)?)s"/.exec(body)?.[1];
    return { reason: 'rate_limited', waitMs: seconds ? Number(seconds) * 1000 : undefined };
  }
  if (status >= 500 || status === 408) return { reason: 'overloaded' };
  if (body.includes('FAILED_PRECONDITION')) return { reason: 'not_permitted' };
  return { reason: /thinking.level/i.test(body) ? 'thinking_refused' : 'request_refused' };
}
