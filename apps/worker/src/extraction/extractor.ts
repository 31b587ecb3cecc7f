import { Injectable } from '@nestjs/common';
import { BiomError, hasBiometry, isNamedAsJson, warningOf, type BiomResult } from '#biometry';
import { readBiomJson } from '#biomjson';
import { errorFor, isKeysFault, type GeminiFailure, type ReportFile, type Transcribed } from '#gemini';
import { QuotaExceeded, Quotas } from '#quota';
import type { LocalReading } from '#readers';
import { ReadingPool } from '#reading';
import { readLocallyInstead, resultOf } from '#results';
import { LATE, within } from '#service';
import { APP_VERSION } from '#settings';
import { RetryLater } from '../jobs/retry-later.js';
import type { RunningJob } from '../jobs/running-job.js';
import { timed } from '../metrics.js';
import { GeminiCalls } from './gemini-calls.js';
import { LocalReadings } from './local-readings.js';

const NOT_CHECKED = warningOf(
  'LOCAL_READING_LATE',
  [],
  "The page could not be read here in time, so Gemini's values are unchecked. Compare each with the report.",
);

/** Chooses between Gemini and the local reading, or checks one against the other. */
@Injectable()
export class Extractor {
  constructor(
    private readonly pool: ReadingPool,
    private readonly readings: LocalReadings,
    private readonly calls: GeminiCalls,
    private readonly quotas: Quotas,
  ) {}

  async extract(job: RunningJob): Promise<BiomResult> {
    const { filename, requestId, engine } = job.ticket;
    if (isNamedAsJson(filename)) {
      return readBiomJson(job.file, { filename, requestId, appVersion: APP_VERSION, now: new Date() });
    }
    if (engine === 'local') return this.readLocally(job);
    const { kind, parts } = await timed('prepare', this.pool.prepare(job.file, { signal: job.signal }));
    return kind === 'pdf' || kind === 'image' ? this.readWithGemini(job, { kind, parts }) : this.readLocally(job);
  }

  private async readLocally(job: RunningJob): Promise<BiomResult> {
    const reading = await this.readings.of(job);
    const refusal = job.ticket.geminiRefusal;
    if (!refusal) return resultOf(job.ticket, reading, null);
    if (!reading.byDeviceReader) throw new QuotaExceeded(refusal.meter, refusal.usage);
    return resultOf(job.ticket, reading, null, readLocallyInstead('Your Gemini quota is used up'));
  }

  private async readWithGemini(job: RunningJob, file: ReportFile): Promise<BiomResult> {
    const reading = this.readings.of(job);
    const answer = await this.awaitGemini(job, this.calls.ask(job, file), reading);
    if (answer === LATE) {
      return resultOf(job.ticket, await reading, null, readLocallyInstead('Gemini did not answer in time'));
    }
    if ('reason' in answer) return this.fallBack(job, answer, reading);

    if (answer.multiplePatients) {
      throw new BiomError(
        'MULTIPLE_PATIENTS',
        "This file holds more than one patient. Send each patient's pages alone.",
      );
    }
    if (!answer.provenance.byok && !hasBiometry(answer.measurements)) {
      await this.quotas.charge(job.account.payer, 'no_report', job.handle.run).catch(() => undefined);
    }
    const page = await within(job.wrapUpAt - Date.now(), reading);
    return page === LATE ? resultOf(job.ticket, null, answer, NOT_CHECKED) : resultOf(job.ticket, page, answer);
  }

  /** `LATE` if Gemini is still silent at wrap-up time and the local reading can stand in. A local refusal ends the wait. */
  private async awaitGemini(
    job: RunningJob,
    call: Promise<Transcribed | GeminiFailure>,
    reading: Promise<LocalReading>,
  ): Promise<Transcribed | GeminiFailure | typeof LATE> {
    try {
      const answer = await within(job.wrapUpAt - Date.now(), Promise.race([call, reading.then(() => call)]));
      if (answer !== LATE) return answer;
      const standIn = reading.then<Transcribed | GeminiFailure | typeof LATE>((read) =>
        mayStandIn(job, read) ? LATE : call,
      );
      return await Promise.race([call, standIn]);
    } catch (error) {
      if (error instanceof RetryLater) this.readings.keepForNextAttempt(job);
      throw error;
    }
  }

  private async fallBack(job: RunningJob, failure: GeminiFailure, local: Promise<LocalReading>): Promise<BiomResult> {
    const byok = job.ticket.callersGeminiKey !== null;
    const error = errorFor(failure, byok);
    if (job.ticket.engine !== 'auto' || (byok && isKeysFault(failure))) throw error;
    const reading = await local;
    if (!mayStandIn(job, reading)) throw error;
    return resultOf(job.ticket, reading, null, readLocallyInstead('Gemini gave no usable answer'));
  }
}

function mayStandIn(job: RunningJob, reading: LocalReading): boolean {
  return job.ticket.engine === 'auto' && reading.byDeviceReader;
}
