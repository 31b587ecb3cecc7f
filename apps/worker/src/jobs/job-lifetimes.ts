import { Injectable } from '@nestjs/common';
import { JobEndings, timeLimitPassed, type JobHandle } from '#jobs';

/** One signal for each job that this process has worked on. It fires when the job ends, or its time is up. */
@Injectable()
export class JobLifetimes {
  readonly #signals = new Map<string, AbortSignal>();

  constructor(private readonly endings: JobEndings) {}

  /** The same signal for every attempt, so that a local reading can go on between them. */
  of(job: JobHandle, deadline: number): AbortSignal {
    const known = this.#signals.get(job.run);
    if (known) return known;

    const lifetime = new AbortController();
    this.#signals.set(job.run, lifetime.signal);
    void this.endings.waitFor(job, deadline).then(() => {
      this.#signals.delete(job.run);
      // If the job was cancelled instead, nobody will see this reason.
      lifetime.abort(timeLimitPassed());
    });
    return lifetime.signal;
  }
}
