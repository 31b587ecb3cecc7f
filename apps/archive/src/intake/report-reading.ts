import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { BiomError, type BiomResult } from '#biometry';
import { attempt, Gemini, type AttemptOutcome, type GeminiHistory } from '#gemini';
import { JobStore } from '#jobs';
import type { LocalReading } from '#readers';
import { ReadingPool } from '#reading';
import { readLocallyInstead, resultOf, type ModelAnswer } from '#results';
import { SETTINGS, SetupError, type Settings } from '#settings';

const READ_LOCALLY = readLocallyInstead('Gemini gave no usable answer');
const MAX_CALL_MS = 60_000;
const MAX_RETRYING_MS = 180_000;

/** Turns a local reading into a result, with Gemini's second opinion if the operator has opted in. */
@Injectable()
export class ReportReading {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly gemini: Gemini,
    private readonly pool: ReadingPool,
    private readonly jobs: JobStore,
  ) {
    if (settings.ARCHIVE_ENGINE === 'gemini' && !gemini.hasServerKey) {
      throw new SetupError('ARCHIVE_ENGINE is gemini, so GEMINI_API_KEY must be set, and BIOMAI_ENGINE not be local.');
    }
  }

  /** Null if the file is no report. Such a file never goes to Google. */
  async resultOf(
    filename: string,
    bytes: Buffer,
    reading: LocalReading,
    signal: AbortSignal,
  ): Promise<BiomResult | null> {
    if (reading.reader === null) return null;
    const about = { filename, requestId: null };
    try {
      if (this.settings.ARCHIVE_ENGINE === 'local') return resultOf(about, reading, null);
      const answer = await this.ask(bytes, signal);
      return answer === 'failed' ? resultOf(about, reading, null, READ_LOCALLY) : resultOf(about, reading, answer);
    } catch (error) {
      if (error instanceof BiomError && error.code === 'NO_BIOMETRY_FOUND') return null;
      throw error;
    }
  }

  private async ask(bytes: Buffer, signal: AbortSignal): Promise<ModelAnswer | null | 'failed'> {
    const { kind, parts } = await this.pool.prepare(bytes, { signal });
    if (kind !== 'pdf' && kind !== 'image') return null;
    const giveUpAt = Date.now() + MAX_RETRYING_MS;
    let history: GeminiHistory | null = null;
    for (;;) {
      const patience = AbortSignal.any([signal, AbortSignal.timeout(MAX_CALL_MS)]);
      const outcome: AttemptOutcome | void = await attempt({
        byok: false,
        pause: this.jobs,
        history,
        giveUpAt,
        call: (moreRoom) => this.gemini.transcribe({ kind, parts }, { callersKey: null, signal: patience, moreRoom }),
      }).catch(() => signal.throwIfAborted());
      if (!outcome || 'reason' in outcome) return 'failed';
      if (!('delayMs' in outcome)) {
        if (outcome.multiplePatients)
          throw new BiomError('MULTIPLE_PATIENTS', 'This file holds more than one patient.');
        return outcome;
      }
      history = outcome.history ?? history;
      await sleep(outcome.delayMs, undefined, { signal });
    }
  }
}
