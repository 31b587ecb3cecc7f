import {
  addTokens,
  NO_TOKENS,
  provenanceOf,
  type GeminiAnswer,
  type GeminiHistory,
  type Provenance,
  type Transcript,
} from './answer.js';
import { retryDelayMs, type GeminiFailure } from './failures.js';

export interface Transcribed extends Transcript {
  provenance: Provenance;
}

/** Google's 429 on the server's key holds back every process that uses that key. */
export interface SharedPause {
  geminiPausedUntil(): Promise<number>;
  pauseGemini(until: number): Promise<void>;
}

export interface AttemptPlan {
  byok: boolean;
  pause: SharedPause;
  /** Null for a report's first attempt. */
  history: GeminiHistory | null;
  /** No further attempt is planned for after this time. */
  giveUpAt: number;
  call(moreRoom: boolean): Promise<GeminiAnswer>;
}

/** `history` is what the next attempt must be given, where a call has changed it. */
export interface TryAgain {
  delayMs: number;
  history?: GeminiHistory;
}

export type AttemptOutcome = Transcribed | GeminiFailure | TryAgain;

const FIRST_ATTEMPT: GeminiHistory = { failures: [], tokens: NO_TOKENS, delayMs: 0 };
const PAUSE_MS = { unstated: 500, longest: 60_000, spread: 250 };

/** Makes at most one call, and decides whether another follows. A failure that it gives is final. */
export async function attempt(plan: AttemptPlan): Promise<AttemptOutcome> {
  const { byok, pause, giveUpAt } = plan;
  const pauseMs = byok ? 0 : (await pause.geminiPausedUntil()) - Date.now();
  if (pauseMs > 0) {
    if (Date.now() + pauseMs > giveUpAt) return { reason: 'rate_limited', waitMs: pauseMs };
    return { delayMs: pauseMs + Math.round(Math.random() * PAUSE_MS.spread) };
  }

  const history = plan.history ?? FIRST_ATTEMPT;
  const startedAt = Date.now();
  const answer = await plan.call(history.failures.includes('cut_off'));
  const tokens = addTokens(history.tokens, answer.tokens);
  if ('transcript' in answer) {
    const provenance = provenanceOf(answer.transcript.model, byok, { ...history, tokens }, Date.now() - startedAt);
    return { ...answer.transcript, provenance };
  }

  const { failure } = answer;
  if (failure.reason === 'rate_limited' && !byok) {
    await pause.pauseGemini(Date.now() + Math.ceil(Math.min(failure.waitMs ?? PAUSE_MS.unstated, PAUSE_MS.longest)));
  }
  const delayMs = retryDelayMs(failure, history.failures);
  if (delayMs === null || Date.now() + delayMs > giveUpAt) return failure;
  const failures = [...history.failures, failure.reason];
  return { delayMs, history: { failures, tokens, delayMs: history.delayMs + delayMs } };
}
