import type { Bucket, JobStatus } from '#biometry';
import type { Payer } from '#quota';

/** How long a job may wait for a worker, and how long it is kept once it has ended. */
export const JOB_WAIT_MS = 3_600_000;
export const JOB_KEEP_MS = 3_600_000;
/** A caller's open jobs are counted up to here; later ones share the last rank. */
export const MAX_RANK = 100;

export interface JobHandle {
  /** The hash of the job's id. */
  ref: string;
  /** Random. Tells a job from an earlier one with the same id, and names its quota slot and its share. */
  run: string;
}

/** What must be undone if the job does not succeed. It outlives the ticket, and holds nothing about a patient. */
export interface JobAccount {
  payer: Payer;
  bucket: Bucket;
  wantsPin: boolean;
}

export interface NewJob extends JobHandle {
  /** Jobs with the same owner are ranked against each other. */
  owner: string;
  account: JobAccount;
  deadline: number;
  /** When ticket, upload and notes go, even if nobody ever ends the job. */
  eraseAt: number;
  ticket: Buffer;
  upload: Buffer;
}

export interface Backlog {
  jobs: number;
  bytes: number;
}

export interface QueueRoom {
  ordinary: Backlog;
  /** The larger room for jobs whose rank is below `expressRanks`. */
  express: Backlog;
  expressRanks: number;
}

/** A created job's rank is the number of open jobs that its owner already had. */
export type Admission = { rank: number } | 'exists' | 'full';

export type EndStatus = Exclude<JobStatus, 'queued' | 'running'>;

export interface JobRecord {
  run: string;
  status: JobStatus;
  account: JobAccount;
  deadline: number;
  outcome: Buffer | null;
}

export interface JobWork {
  account: JobAccount;
  deadline: number;
  ticket: Buffer;
  upload: Buffer;
  notes: Record<string, Buffer>;
}

export function hasEnded(status: JobStatus): status is EndStatus {
  return status !== 'queued' && status !== 'running';
}

/** The truth about each job, with its sealed files. BullMQ only decides who works on it, and when. */
export abstract class JobStore {
  /** A failed or cancelled job with the same `ref` is replaced; any other stays. */
  abstract create(job: NewJob, room: QueueRoom, now: number): Promise<Admission>;
  abstract read(ref: string): Promise<JobRecord | null>;
  /** Null once the job has ended or been erased. Only the first start may move the deadline. */
  abstract start(job: JobHandle, newDeadline: number | null): Promise<JobWork | null>;
  /** Keeps something between attempts. Gives what is now stored, or null if the job has ended. */
  abstract note(job: JobHandle, name: string, value: Buffer, keep: 'first' | 'last'): Promise<Buffer | null>;
  /** True for the one call that ends the job. That erases ticket, upload and notes, and tells the subscribers. */
  abstract end(job: JobHandle, status: EndStatus, outcome: Buffer | null, now: number): Promise<boolean>;
  /** Forgets a job that has ended. */
  abstract erase(job: JobHandle): Promise<void>;
  abstract backlog(): Promise<Backlog>;
  /** A hint that can be lost. Gives the function that unsubscribes. */
  abstract subscribe(onEnd: (ref: string) => void): Promise<() => Promise<void>>;
  /** Makes all workers leave the server's Gemini key alone until then. It never shortens a pause. */
  abstract pauseGemini(until: number): Promise<void>;
  abstract geminiPausedUntil(): Promise<number>;
  /** Erases what has expired, where the store does not do so by itself. */
  abstract sweep(now: number): Promise<void>;
}
