import { Injectable } from '@nestjs/common';
import type { LocalReading } from '#readers';
import { ReadingPool } from '#reading';
import type { RunningJob } from '../jobs/running-job.js';
import { timed } from '../metrics.js';

/** Reads each job's file once, however many attempts Gemini needs. */
@Injectable()
export class LocalReadings {
  // A job's signal lives as long as the job.
  readonly #started = new WeakMap<AbortSignal, Promise<LocalReading>>();

  constructor(private readonly pool: ReadingPool) {}

  of(job: RunningJob): Promise<LocalReading> {
    const remembered = job.recall('localReading');
    if (remembered) return Promise.resolve(remembered);
    let reading = this.#started.get(job.signal);
    if (!reading) {
      const priority = job.handle.express ? 'interactive' : 'batch';
      reading = timed('local_reading', this.pool.read(job.file, { signal: job.signal, priority }));
      this.#started.set(job.signal, reading);
    }
    return reading;
  }

  /** The next attempt may be another worker's. If the reading is not stored by then, that one reads again. */
  keepForNextAttempt(job: RunningJob): void {
    this.of(job)
      .then((reading) => job.remember('localReading', reading))
      .catch(() => undefined);
  }
}
