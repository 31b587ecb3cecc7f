import { Injectable } from '@nestjs/common';
import type { Job } from 'bullmq';
import { BiomError, type BiomResult } from '#biometry';
import {
  failureOf,
  JOB_WAIT_MS,
  JobCosts,
  JobStore,
  openTicket,
  timeLimitPassed,
  type JobHandle,
  type QueuedJob,
} from '#jobs';
import { sealJson, Secrets } from '#sealing';
import { describeError, log } from '#service';
import { draftPin, ShareClient } from '#shares';
import { Extractor } from '../extraction/extractor.js';
import { metrics, timed } from '../metrics.js';
import { JobLifetimes } from './job-lifetimes.js';
import { Quarantine } from './quarantine.js';
import { outlastOutage, RetryLater } from './retry-later.js';
import { RunningJob } from './running-job.js';

const STORING_MS = 500;

/** Takes a job to its end. Any step may run twice, or be cut short, and there is still one slot and one share. */
@Injectable()
export class JobRunner {
  constructor(
    private readonly store: JobStore,
    private readonly costs: JobCosts,
    private readonly shares: ShareClient,
    private readonly secrets: Secrets,
    private readonly lifetimes: JobLifetimes,
    private readonly quarantine: Quarantine,
    private readonly extractor: Extractor,
  ) {}

  async attempt(queued: Job<QueuedJob>): Promise<void> {
    const job = await this.start(queued);
    if (!job) return this.tidyUpAfter(queued.data);
    try {
      if (Date.now() >= job.deadline) throw timeLimitPassed();
      const result =
        job.recall('draft')?.result ??
        (await this.quarantine.run(job, queued.stalledCounter, () => this.extractor.extract(job)));
      await this.succeed(job, result);
    } catch (error) {
      if (error instanceof RetryLater) throw error;
      await this.fail(job, error);
    }
  }

  private async start({ data, timestamp, attemptsStarted }: Job<QueuedJob>): Promise<RunningJob | null> {
    const waitedMs = Date.now() - timestamp;
    if (attemptsStarted <= 1) metrics.queueWait.observe(waitedMs / 1000);
    const startsInTime = data.timeLimitMs !== null && waitedMs < JOB_WAIT_MS;
    const work = await this.store.start(data, startsInTime ? Date.now() + data.timeLimitMs! : null);
    const ticket = work && openTicket(this.secrets, work.ticket);
    if (work && !ticket) log.error('a job was sealed under another BIOMAPI_SECRET');
    return ticket && new RunningJob(data, ticket, this.lifetimes.of(data, work.deadline), work, this.store);
  }

  private async succeed(job: RunningJob, extracted: BiomResult): Promise<void> {
    const { handle, account } = job;
    await outlastOutage(() => this.costs.place(account, handle.run, extracted, job.deadline));
    const result = account.wantsPin ? await this.share(job, extracted) : extracted;
    // Kept before the job ends, so that whoever sees the result also sees its cost.
    if (!job.ticket.awaited) await outlastOutage(() => this.costs.keep(account, handle.run, result));
    const outcome = sealJson(job.key, { result });
    if (!(await outlastOutage(() => this.store.end(handle, 'succeeded', outcome, Date.now())))) {
      return this.tidyUpAfter(handle);
    }
    for (const { state } of Object.values(result.metadata.verification.fields)) metrics.verifiedNumbers.inc({ state });
    this.report(job, 'succeeded');
  }

  /** The PIN is sealed with the job before the share exists, so a second run stores the same one. */
  private async share(job: RunningJob, result: BiomResult): Promise<BiomResult> {
    const draft = await job.remember('draft', { result, pin: draftPin() }, 'first');
    if (!draft) return result;
    const timeLeftMs = job.deadline - Date.now() - STORING_MS;
    return timed('share', this.shares.share(draft.result, job.handle.run, draft.pin, timeLeftMs));
  }

  private async fail(job: RunningJob, thrown: unknown): Promise<void> {
    const error = thrown instanceof BiomError ? thrown : this.unexpected(job, thrown);
    const stored = await this.store.read(job.handle.ref);
    // Another run of this job may have succeeded meanwhile, and its slot stays.
    if (stored?.run !== job.handle.run || stored.status === 'succeeded') return;
    await this.costs.giveBack(job.account, job.handle.run);
    const ended = await this.store.end(job.handle, 'failed', sealJson(job.key, failureOf(error)), Date.now());
    if (ended) this.report(job, error.code);
    if (job.account.wantsPin) await this.tidyUpAfter(job.handle);
  }

  /** For a job that ended without this attempt, or cannot be run: a run that died may have left a slot or a share. */
  private async tidyUpAfter(handle: JobHandle): Promise<void> {
    await this.store.end(handle, 'failed', null, Date.now());
    const stored = await this.store.read(handle.ref);
    if (stored?.run === handle.run && stored.status !== 'succeeded') await this.costs.undo(stored.account, handle.run);
  }

  private unexpected({ ticket }: RunningJob, error: unknown): BiomError {
    log.error({ request_id: ticket.requestId, error: describeError(error) }, 'job failed unexpectedly');
    return new BiomError('SERVICE_UNAVAILABLE', 'The worker could not finish this report. Send it again.', {
      retryAfterSeconds: 5,
    });
  }

  private report({ ticket }: RunningJob, outcome: string): void {
    metrics.jobs.inc({ outcome });
    log.info({ request_id: ticket.requestId, outcome, ms: Date.now() - ticket.submittedAt }, 'job ended');
  }
}
