import { Inject, Injectable } from '@nestjs/common';
import { BiomError, MIB } from '#biometry';
import { Gemini } from '#gemini';
import {
  EXPRESS_RANKS,
  JOB_WAIT_MS,
  JobCosts,
  JobStore,
  newRun,
  priorityOf,
  sealTicket,
  SLOT_GRACE_MS,
  type JobAccount,
  type JobHandle,
  type JobIdentity,
  type QueueRoom,
  type Ticket,
} from '#jobs';
import { QuotaExceeded, Quotas } from '#quota';
import { seal, Secrets } from '#sealing';
import { persist } from '#service';
import { SETTINGS, type Settings } from '#settings';
import type { Caller } from '../callers/caller.js';
import { inBackground } from '../http/backend-outage.js';
import type { UploadForm } from '../uploads/upload-form.js';
import type { Upload } from '../uploads/upload.js';
import { LOCAL_PLAN, planEngine, type EnginePlan } from './engine-plan.js';
import { JobQueues } from './job-queues.js';

export interface Submission {
  caller: Caller;
  upload: Upload;
  form: UploadForm;
}

export interface AcceptedJob extends JobHandle {
  account: JobAccount;
  deadline: number;
}

/** The express lane may overfill the queue by this much, so that a batch cannot lock out a person who is waiting. */
const EXPRESS_HEADROOM = 1.1;

/** Turns an upload into a job: reserves its quota, seals it, stores it and queues it. */
@Injectable()
export class JobIntake {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly gemini: Gemini,
    private readonly quotas: Quotas,
    private readonly costs: JobCosts,
    private readonly store: JobStore,
    private readonly queues: JobQueues,
  ) {}

  /** Null if a job with this identity is already there. `awaited` is true for `/process`. */
  async accept(submission: Submission, identity: JobIdentity, awaited: boolean): Promise<AcceptedJob | null> {
    const { caller, upload, form } = submission;
    const now = Date.now();
    const run = newRun();
    const processEnds = now + Math.ceil(this.settings.BIOMAI_TIMEOUT_SECONDS * 1000);
    const deadline = awaited ? processEnds : now + JOB_WAIT_MS;
    const eraseAt = deadline + (awaited ? 0 : this.jobTimeLimitMs) + SLOT_GRACE_MS;
    // Short at first, so that a gateway that dies before the job is queued does not hold the slot for an hour.
    const { bucket, ...plan } = await this.reserve(submission, run, processEnds + SLOT_GRACE_MS);

    const account: JobAccount = { payer: caller.payer, bucket, wantsPin: form.wantsPin };
    const job: AcceptedJob = { ref: identity.ref, run, account, deadline };
    const ticket: Ticket = {
      ...plan,
      key: identity.key.toString('base64'),
      filename: upload.filename,
      requestId: caller.requestId,
      submittedAt: now,
      awaited,
    };
    const owner = `${caller.payer.id}:${awaited ? 'process' : 'jobs'}`;
    const sealed = { ticket: sealTicket(this.secrets, ticket), upload: seal(identity.key, upload.bytes) };

    let admission;
    try {
      admission = await this.store.create({ ...job, ...sealed, owner, eraseAt }, this.room(awaited), now);
      if (typeof admission === 'object') await this.enqueue(job, admission.rank, awaited);
    } catch (error) {
      inBackground(persist(() => this.abandon(job)));
      throw error;
    }
    upload.discard();
    if (typeof admission === 'object') {
      // If this fails the worker reserves again.
      if (!awaited) inBackground(this.quotas.hold(caller.payer, bucket, run, eraseAt));
      return job;
    }
    await this.costs.giveBack(account, run);
    if (admission === 'exists') return null;
    throw new BiomError('QUEUE_FULL', 'The queue is full. Try again in a few seconds.', { retryAfterSeconds: 10 });
  }

  enqueue({ ref, run }: JobHandle, rank: number, awaited: boolean): Promise<void> {
    const timeLimitMs = awaited ? null : this.jobTimeLimitMs;
    return this.queues.add(
      { ref, run, timeLimitMs, express: awaited && rank < EXPRESS_RANKS },
      priorityOf(rank, awaited),
    );
  }

  /** For a job whose result nobody will collect, even if it has just succeeded. */
  async abandon(job: AcceptedJob): Promise<void> {
    await this.store.end(job, 'cancelled', null, Date.now());
    await this.costs.undo(job.account, job.run);
  }

  private async reserve(
    { caller, upload, form }: Submission,
    run: string,
    until: number,
  ): Promise<EnginePlan & Pick<Ticket, 'geminiRefusal'>> {
    const plan = planEngine(
      { kind: upload.kind, engine: form.engine, geminiKey: caller.geminiKey },
      { engine: this.settings.BIOMAI_ENGINE, hasKey: this.gemini.hasServerKey },
    );
    const reserveIn = async ({ bucket }: EnginePlan): Promise<void> => {
      if (bucket === 'biomai') await this.quotas.checkRoom(caller.payer, 'no_report');
      caller.showUsage(bucket, await this.quotas.reserve(caller.payer, bucket, run, until));
    };
    try {
      await reserveIn(plan);
      return { ...plan, geminiRefusal: null };
    } catch (refusal) {
      if (!(refusal instanceof QuotaExceeded) || plan.engine !== 'auto') throw refusal;
      await reserveIn(LOCAL_PLAN).catch(() => Promise.reject(refusal));
      return { ...LOCAL_PLAN, geminiRefusal: { meter: refusal.meter, usage: refusal.usage } };
    }
  }

  private get jobTimeLimitMs(): number {
    return Math.ceil(this.settings.JOB_TIMEOUT_SECONDS * 1000);
  }

  private room(awaited: boolean): QueueRoom {
    const [jobs, bytes] = [this.settings.QUEUE_MAX_JOBS, this.settings.QUEUE_MAX_MIB * MIB];
    return {
      ordinary: { jobs, bytes },
      express: { jobs: Math.ceil(jobs * EXPRESS_HEADROOM), bytes: Math.ceil(bytes * EXPRESS_HEADROOM) },
      expressRanks: awaited ? EXPRESS_RANKS : 0,
    };
  }
}
