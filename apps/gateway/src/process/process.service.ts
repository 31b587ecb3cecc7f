import { Injectable } from '@nestjs/common';
import { BiomError, type BiomResult } from '#biometry';
import { readBiomJson } from '#biomjson';
import {
  bucketCharged,
  JobCosts,
  JobEndings,
  JobStore,
  newRun,
  randomIdentity,
  SLOT_GRACE_MS,
  timeLimitPassed,
  type JobAccount,
} from '#jobs';
import { Quotas } from '#quota';
import { persist, probe } from '#service';
import { APP_VERSION } from '#settings';
import { draftPin, SHARE_TIMEOUT_MS, ShareClient } from '#shares';
import type { Caller } from '../callers/caller.js';
import { backendDown, inBackground, unlessBackendIsDown } from '../http/backend-outage.js';
import { JobIntake, type Submission } from '../jobs/job-intake.js';
import { outcomeOf } from '../jobs/outcome.js';

/** How long an answer waits for its bookkeeping, which otherwise finishes after it. */
const BOOKKEEPING_MS = 1000;

/** `/process`: answers with the result. Only a result that has someone to go to costs a slot. */
@Injectable()
export class ProcessService {
  constructor(
    private readonly intake: JobIntake,
    private readonly store: JobStore,
    private readonly endings: JobEndings,
    private readonly costs: JobCosts,
    private readonly quotas: Quotas,
    private readonly shares: ShareClient,
  ) {}

  /** JSON needs no worker: it is small, and quick to check. */
  async processJson({ caller, upload, form }: Submission): Promise<BiomResult> {
    const context = {
      filename: upload.filename,
      requestId: caller.requestId,
      appVersion: APP_VERSION,
      now: new Date(),
    };
    const result = readBiomJson(upload.bytes, context);
    const run = newRun();
    if (!form.wantsPin) {
      caller.showUsage('biomjson', await unlessBackendIsDown(this.quotas.charge(caller.payer, 'biomjson', run)));
      return result;
    }
    await unlessBackendIsDown(
      this.quotas.reserve(caller.payer, 'biomjson', run, Date.now() + SHARE_TIMEOUT_MS + SLOT_GRACE_MS),
    );
    const shared = await this.shares.share(result, run, draftPin());
    await this.charge(caller, { payer: caller.payer, bucket: 'biomjson', wantsPin: true }, run, shared);
    return shared;
  }

  async processReport(submission: Submission, callerLeft: AbortSignal): Promise<BiomResult> {
    const identity = randomIdentity();
    const job = await unlessBackendIsDown(this.intake.accept(submission, identity, true));
    if (!job) throw backendDown();

    const ended = await this.endings.waitFor(job, job.deadline, callerLeft);
    if (!ended || callerLeft.aborted) {
      await probe(
        BOOKKEEPING_MS,
        persist(() => this.intake.abandon(job)),
      );
      // Null: the job has vanished, as after a restart of a Redis that does not persist.
      throw ended === null ? backendDown() : timeLimitPassed();
    }

    const outcome = outcomeOf(ended, identity);
    if ('error' in outcome) {
      await this.showUsage(submission.caller, job.account.bucket);
      const { error, retryAfterSeconds } = outcome;
      throw new BiomError(error.code, error.message, { details: error.details, retryAfterSeconds });
    }
    // Nobody else has the id.
    inBackground(this.store.erase(job));
    await this.charge(submission.caller, job.account, job.run, outcome.result);
    return outcome.result;
  }

  private async charge(caller: Caller, account: JobAccount, run: string, result: BiomResult): Promise<void> {
    const kept = await probe(
      BOOKKEEPING_MS,
      persist(() => this.costs.keep(account, run, result)),
    );
    if (kept !== null) await this.showUsage(caller, bucketCharged(account, result));
  }

  private async showUsage(caller: Caller, bucket: JobAccount['bucket']): Promise<void> {
    const usage = await probe(BOOKKEEPING_MS, this.quotas.usage(caller.payer, bucket));
    if (usage) caller.showUsage(bucket, usage);
  }
}
