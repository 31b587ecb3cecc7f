import type { BiomResult, Bucket } from '#biometry';
import type { Quotas } from '#quota';
import type { ShareClient } from '#shares';
import type { JobAccount } from './job-store.js';

/** A slot outlasts its job's last moment by this much, so that it cannot lapse while the result is being stored. */
export const SLOT_GRACE_MS = 10_000;

/** The bucket that pays for a result: the one expected, unless no model was called after all. */
export function bucketCharged({ bucket }: JobAccount, { metadata }: BiomResult): Bucket {
  return metadata.extraction.method === 'BiomAI' ? bucket : 'biomjson';
}

/** A job's effects outside itself: one quota slot and at most one share, both named by its run. */
export class JobCosts {
  constructor(
    private readonly quotas: Quotas,
    private readonly shares: ShareClient,
  ) {}

  /** Makes sure that the slot is in the bucket that pays for this result. Throws if that one is full. */
  async place(account: JobAccount, run: string, result: BiomResult, deadline: number): Promise<void> {
    const bucket = bucketCharged(account, result);
    await this.quotas.reserve(account.payer, bucket, run, deadline + SLOT_GRACE_MS);
    if (bucket !== account.bucket) await this.quotas.giveBack(account.payer, account.bucket, run);
  }

  keep(account: JobAccount, run: string, result: BiomResult): Promise<void> {
    return this.quotas.keep(account.payer, bucketCharged(account, result), run);
  }

  async giveBack({ payer, bucket }: JobAccount, run: string): Promise<void> {
    const buckets = [...new Set<Bucket>([bucket, 'biomjson'])];
    await Promise.all(buckets.map((meter) => this.quotas.giveBack(payer, meter, run)));
  }

  /** For a job whose result will never be handed out. */
  async undo(account: JobAccount, run: string): Promise<void> {
    await Promise.all([this.giveBack(account, run), account.wantsPin && this.shares.withdraw(run)]);
  }
}
