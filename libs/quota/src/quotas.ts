import { BiomError, type Bucket, type BucketUsage } from '#biometry';
import type { WindowState, WindowStore } from './window-store.js';

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
export const MAX_PIN_MISSES = 30;

/** Beside the buckets that callers see, two meters hold failures in check. */
export type Meter = Bucket | 'no_report' | 'pin_misses';

/** Whom a use is charged to. `id` is a keyed hash of the user or the address. */
export interface Payer {
  id: string;
  limits: Record<Bucket, number>;
}

export class QuotaExceeded extends BiomError {
  constructor(
    readonly meter: Meter,
    readonly usage: BucketUsage,
  ) {
    const wait = usage.resets_in_seconds || DAY_MS / 1000;
    super('RATE_LIMIT_EXCEEDED', explainRefusal(meter, usage.limit, wait), { retryAfterSeconds: wait });
  }
}

/** Reserve, then keep or give back: only a success costs a slot, yet simultaneous requests never overshoot. */
export class Quotas {
  constructor(
    private readonly store: WindowStore,
    private readonly now: () => number = Date.now,
  ) {}

  /** The slot frees itself at `until` unless it is kept. Throws `QuotaExceeded`. */
  async reserve(payer: Payer, meter: Meter, slot: string, until: number): Promise<BucketUsage> {
    const [limit, now] = [limitOf(payer, meter), this.now()];
    const { granted, ...state } = await this.store.claim({ window: windowOf(payer, meter), slot, limit, until, now });
    const usage = usageOf(state, limit, now);
    if (!granted) throw new QuotaExceeded(meter, usage);
    return usage;
  }

  /** Reserves and keeps in one step. */
  charge(payer: Payer, meter: Meter, slot: string): Promise<BucketUsage> {
    return this.reserve(payer, meter, slot, this.now() + lengthOf(meter));
  }

  /** Makes a reservation last longer. */
  hold(payer: Payer, meter: Meter, slot: string, until: number): Promise<void> {
    return this.store.extend(windowOf(payer, meter), slot, until);
  }

  keep(payer: Payer, meter: Meter, slot: string): Promise<void> {
    return this.hold(payer, meter, slot, this.now() + lengthOf(meter));
  }

  /** Works on a kept slot too. */
  giveBack(payer: Payer, meter: Meter, slot: string): Promise<void> {
    return this.store.release(windowOf(payer, meter), slot);
  }

  /** Throws `QuotaExceeded` if a meter that has been used is full. Reserves nothing. */
  async checkRoom(payer: Payer, meter: Meter): Promise<void> {
    const usage = await this.usage(payer, meter);
    if (usage.used > 0 && usage.used >= usage.limit) throw new QuotaExceeded(meter, usage);
  }

  async usage(payer: Payer, meter: Meter): Promise<BucketUsage> {
    const now = this.now();
    return usageOf(await this.store.read(windowOf(payer, meter), now), limitOf(payer, meter), now);
  }
}

function windowOf(payer: Payer, meter: Meter): string {
  return `${meter}:${payer.id}`;
}

export function windowSecondsOf(meter: Meter): number {
  return lengthOf(meter) / 1000;
}

function lengthOf(meter: Meter): number {
  return meter === 'pin_misses' ? HOUR_MS : DAY_MS;
}

function limitOf({ limits }: Payer, meter: Meter): number {
  if (meter === 'pin_misses') return MAX_PIN_MISSES;
  return limits[meter === 'no_report' ? 'biomai' : meter];
}

function usageOf({ used, nextFreeAt }: WindowState, limit: number, now: number): BucketUsage {
  return { used, limit, resets_in_seconds: nextFreeAt === null ? 0 : Math.ceil((nextFreeAt - now) / 1000) };
}

function explainRefusal(meter: Meter, limit: number, waitSeconds: number): string {
  const retry = `Try again in ${waitSeconds} seconds`;
  if (meter === 'pin_misses') return `${limit} retrieve requests in an hour found no share. ${retry}.`;
  if (meter === 'no_report') {
    return `${limit} files sent on the biomai quota in 24 hours held no biometry report. ${retry}, or use engine=local.`;
  }
  return `The ${meter} quota of ${limit} in 24 hours is used up. ${retry}, or use an API key with a higher limit.`;
}
