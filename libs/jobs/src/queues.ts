import type { JobsOptions } from 'bullmq';
import { MAX_RANK, type JobHandle } from './job-store.js';

/**
 * Two lanes, each with workers' places of its own, so that a batch never holds up a person who is waiting.
 * The express lane takes a caller's first few simultaneous `/process` uploads, and the ordinary one all else.
 */
export const EXPRESS_QUEUE = 'reports-express';
export const ORDINARY_QUEUE = 'reports';
export const EXPRESS_RANKS = 4;

/** All that passes through BullMQ. */
export interface QueuedJob extends JobHandle {
  /** Counted from the first attempt; null where the deadline was fixed at upload. */
  timeLimitMs: number | null;
  express: boolean;
}

/** Callers take turns: everyone's first job goes before anyone's second, and awaited jobs before polled ones. */
export function priorityOf(rank: number, awaited: boolean): number {
  return 1 + rank + (awaited ? 0 : MAX_RANK + 1);
}

export function queueOptionsFor({ run }: JobHandle): JobsOptions {
  return {
    jobId: run,
    // The worker limits the calls to Gemini, and the job's deadline limits everything else.
    attempts: 10_000,
    backoff: { type: 'custom' },
    stackTraceLimit: 0,
    removeOnComplete: true,
    removeOnFail: true,
  };
}
