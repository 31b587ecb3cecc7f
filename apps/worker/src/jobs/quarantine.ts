import { Injectable } from '@nestjs/common';
import { BiomError } from '#biometry';
import { Turnstile } from '#service';
import type { RunningJob } from './running-job.js';

const STALLS_BEFORE_SUSPICION = 2;

/**
 * A file that kills its worker stalls every job that ran beside it. So jobs that have stalled twice run one at a time,
 * and only the one whose worker then dies is blamed.
 */
@Injectable()
export class Quarantine {
  readonly #alone = new Turnstile(1);

  run<Value>(job: RunningJob, stalls: number, attempt: () => Promise<Value>): Promise<Value> {
    if (stalls < STALLS_BEFORE_SUSPICION) return attempt();
    if (job.recall('runningAlone')) {
      const message = 'This file stopped the worker each time it was read. Export or scan the report again.';
      return Promise.reject(new BiomError('UNREADABLE_FILE', message));
    }
    return this.#alone.run(async () => {
      await job.remember('runningAlone', true);
      return attempt().finally(() => job.remember('runningAlone', false));
    });
  }
}
