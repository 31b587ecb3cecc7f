import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { BiomError, type JobView } from '#biometry';
import {
  hasEnded,
  identityOf,
  JobCosts,
  JobEndings,
  JobStore,
  MAX_RANK,
  randomIdentity,
  repeatableIdentity,
  type JobIdentity,
  type JobRecord,
} from '#jobs';
import { QuotaExceeded } from '#quota';
import { Secrets } from '#sealing';
import { inBackground } from '../http/backend-outage.js';
import { JobIntake, type Submission } from './job-intake.js';
import { JobQueues } from './job-queues.js';
import { outcomeOf } from './outcome.js';

export type JobReceipt = Pick<JobView, 'id' | 'status'>;

const TWIN_REQUEST_MS = 250;

@Injectable()
export class JobsService {
  readonly #stopping = new AbortController();

  constructor(
    private readonly secrets: Secrets,
    private readonly intake: JobIntake,
    private readonly queues: JobQueues,
    private readonly store: JobStore,
    private readonly endings: JobEndings,
    private readonly costs: JobCosts,
  ) {
    setMaxListeners(0, this.#stopping.signal);
  }

  async submit(submission: Submission, idempotencyKey?: string): Promise<JobReceipt> {
    if (!idempotencyKey) return this.accept(submission, randomIdentity());

    const { caller, upload, form } = submission;
    const request = [caller.payer.id, idempotencyKey, upload.filename, form.wantsPin, form.engine, caller.geminiKey];
    const identity = repeatableIdentity(this.secrets, request, upload.bytes);
    try {
      return (await this.earlierJob(identity)) ?? (await this.accept(submission, identity));
    } catch (error) {
      // The last slot may have gone to the same request, sent twice at once.
      const twin =
        error instanceof QuotaExceeded && (await sleep(TWIN_REQUEST_MS).then(() => this.earlierJob(identity)));
      if (twin) return twin;
      throw error;
    }
  }

  async view(id: string, waitSeconds: number, callerLeft: AbortSignal): Promise<JobView> {
    const identity = identityOf(id);
    let job = await this.find(identity);
    if (!hasEnded(job.status) && waitSeconds > 0) {
      const until = Math.min(Date.now() + waitSeconds * 1000, job.deadline);
      const handle = { ref: identity.ref, run: job.run };
      job =
        (await this.endings.waitFor(handle, until, callerLeft, this.#stopping.signal)) ?? (await this.find(identity));
    }
    const outcome = job.status === 'succeeded' || job.status === 'failed' ? outcomeOf(job, identity) : null;
    return {
      id,
      status: job.status,
      result: outcome && 'result' in outcome ? outcome.result : null,
      error: outcome && 'error' in outcome ? outcome.error : null,
    };
  }

  /** Cancels a job that is still open. One that has ended is erased, and keeps its cost and its share. */
  async cancel(id: string): Promise<JobView> {
    const identity = identityOf(id);
    const { run, status: before, account } = await this.find(identity);
    const handle = { ref: identity.ref, run };
    if (await this.store.end(handle, 'cancelled', null, Date.now())) {
      await this.costs.undo(account, run);
      if (before === 'queued') inBackground(this.queues.remove(handle));
    }
    const { status } = await this.find(identity);
    if (status !== 'cancelled') await this.store.erase(handle);
    return { id, status, result: null, error: null };
  }

  /** Answers every long poll now, so that none holds up a shutdown. */
  endLongPolls(): void {
    this.#stopping.abort();
  }

  private async accept(submission: Submission, identity: JobIdentity): Promise<JobReceipt> {
    const accepted = await this.intake.accept(submission, identity, false);
    return { id: identity.id, status: accepted ? 'queued' : (await this.find(identity)).status };
  }

  private async earlierJob(identity: JobIdentity): Promise<JobReceipt | null> {
    const job = await this.current(identity);
    if (!job || job.status === 'failed' || job.status === 'cancelled') return null;
    // The first request's gateway may have died between storing the job and queueing it.
    if (job.status === 'queued') await this.intake.enqueue({ ref: identity.ref, run: job.run }, MAX_RANK, false);
    return { id: identity.id, status: job.status };
  }

  private async find(identity: JobIdentity): Promise<JobRecord> {
    const job = await this.current(identity);
    if (job) return job;
    throw new BiomError('JOB_NOT_FOUND', 'There is no such job. Jobs are kept for an hour after they end.');
  }

  /** Ends a job whose time is up, so that it does not look open for ever when no worker is there to say so. */
  private async current({ ref }: JobIdentity): Promise<JobRecord | null> {
    const job = await this.store.read(ref);
    if (!job || hasEnded(job.status) || Date.now() < job.deadline) return job;
    if (await this.store.end({ ref, run: job.run }, 'failed', null, Date.now())) {
      await this.costs.undo(job.account, job.run);
    }
    return this.store.read(ref);
  }
}
