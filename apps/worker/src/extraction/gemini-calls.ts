import { Injectable } from '@nestjs/common';
import { attempt, Gemini, type GeminiAnswer, type GeminiFailure, type ReportFile, type Transcribed } from '#gemini';
import { JobStore } from '#jobs';
import { log } from '#service';
import { outlastOutage, RetryLater } from '../jobs/retry-later.js';
import type { RunningJob } from '../jobs/running-job.js';
import { metrics, timed } from '../metrics.js';

/** One call for each of a job's attempts. The wait between them is the queue's, and holds no worker's place. */
@Injectable()
export class GeminiCalls {
  constructor(
    private readonly gemini: Gemini,
    private readonly store: JobStore,
  ) {}

  /** Gives a failure only when it is final; otherwise throws `RetryLater`. */
  async ask(job: RunningJob, file: ReportFile): Promise<Transcribed | GeminiFailure> {
    const outcome = await attempt({
      byok: job.ticket.callersGeminiKey !== null,
      pause: {
        geminiPausedUntil: () => outlastOutage(() => this.store.geminiPausedUntil()),
        pauseGemini: (until) => outlastOutage(() => this.store.pauseGemini(until)),
      },
      history: job.recall('gemini'),
      giveUpAt: job.wrapUpAt,
      call: (moreRoom) => this.call(job, file, moreRoom),
    });
    if (!('delayMs' in outcome)) return outcome;
    if (outcome.history) await job.remember('gemini', outcome.history);
    throw new RetryLater(outcome.delayMs);
  }

  private async call({ ticket, signal }: RunningJob, file: ReportFile, moreRoom: boolean): Promise<GeminiAnswer> {
    const callersKey = ticket.callersGeminiKey;
    const answer = await timed('gemini', this.gemini.transcribe(file, { callersKey, signal, moreRoom }));
    const reason = 'failure' in answer ? answer.failure.reason : null;
    if (reason) log.warn({ request_id: ticket.requestId, reason, byok: !!callersKey }, 'Gemini call failed');
    metrics.geminiCalls.inc({ outcome: reason ?? 'answered' });
    for (const [name, tokens] of Object.entries(answer.tokens)) {
      if (name !== 'total_token_count') metrics.geminiTokens.inc({ kind: name.replace('_token_count', '') }, tokens);
    }
    return answer;
  }
}
