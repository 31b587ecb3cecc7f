import { Injectable } from '@nestjs/common';
import {
  addTokens,
  Gemini,
  NO_TOKENS,
  provenanceOf,
  retryDelayMs,
  type GeminiAnswer,
  type GeminiFailure,
  type Provenance,
  type ReportFile,
  type Transcript,
} from '#gemini';
import { JobStore } from '#jobs';
import { log } from '#service';
import { outlastOutage, RetryLater } from '../jobs/retry-later.js';
import type { RunningJob } from '../jobs/running-job.js';
import { metrics, timed } from '../metrics.js';

export interface Transcribed extends Transcript {
  provenance: Provenance;
}

const PAUSE_MS = { unstated: 500, longest: 60_000, spread: 250 };

/** Makes one call for an attempt, and decides whether another attempt follows. */
@Injectable()
export class GeminiCalls {
  constructor(
    private readonly gemini: Gemini,
    private readonly store: JobStore,
  ) {}

  /** Gives a failure only when it is final; otherwise throws `RetryLater`. */
  async ask(job: RunningJob, file: ReportFile): Promise<Transcribed | GeminiFailure> {
    const callersKey = job.ticket.callersGeminiKey;
    const pauseMs = callersKey ? 0 : (await outlastOutage(() => this.store.geminiPausedUntil())) - Date.now();
    if (pauseMs > 0) {
      if (Date.now() + pauseMs > job.wrapUpAt) return { reason: 'rate_limited', waitMs: pauseMs };
      throw new RetryLater(pauseMs + Math.round(Math.random() * PAUSE_MS.spread));
    }

    const history = job.recall('gemini') ?? { failures: [], tokens: NO_TOKENS, delayMs: 0 };
    const moreRoom = history.failures.includes('cut_off');
    const startedAt = Date.now();
    const answer = await timed('gemini', this.gemini.transcribe(file, { callersKey, signal: job.signal, moreRoom }));
    const tokens = addTokens(history.tokens, answer.tokens);
    count(answer);
    if ('transcript' in answer) {
      const responseMs = Date.now() - startedAt;
      const provenance = provenanceOf(answer.transcript.model, callersKey !== null, { ...history, tokens }, responseMs);
      return { ...answer.transcript, provenance };
    }

    const { failure } = answer;
    log.warn({ request_id: job.ticket.requestId, reason: failure.reason, byok: !!callersKey }, 'Gemini call failed');
    if (failure.reason === 'rate_limited' && !callersKey) {
      const until = Date.now() + Math.ceil(Math.min(failure.waitMs ?? PAUSE_MS.unstated, PAUSE_MS.longest));
      await outlastOutage(() => this.store.pauseGemini(until));
    }
    const delayMs = retryDelayMs(failure, history.failures);
    if (delayMs === null || Date.now() + delayMs > job.wrapUpAt) return failure;
    const failures = [...history.failures, failure.reason];
    await job.remember('gemini', { failures, tokens, delayMs: history.delayMs + delayMs });
    throw new RetryLater(delayMs);
  }
}

function count(answer: GeminiAnswer): void {
  metrics.geminiCalls.inc({ outcome: 'failure' in answer ? answer.failure.reason : 'answered' });
  for (const [name, tokens] of Object.entries(answer.tokens)) {
    if (name !== 'total_token_count') metrics.geminiTokens.inc({ kind: name.replace('_token_count', '') }, tokens);
  }
}
