import type { ServerResponse } from 'node:http';
import type { BucketUsage } from '#biometry';
import { windowSecondsOf, type Meter } from '#quota';

/** The IETF draft's current pair, and its earlier three, which most client libraries still read. */
export const QUOTA_HEADERS = [
  'RateLimit',
  'RateLimit-Policy',
  'RateLimit-Limit',
  'RateLimit-Remaining',
  'RateLimit-Reset',
] as const;

export function setQuotaHeaders(response: ServerResponse, meter: Meter, usage: BucketUsage): void {
  if (response.headersSent) return;
  const remaining = Math.max(0, usage.limit - usage.used);
  const headers: Record<(typeof QUOTA_HEADERS)[number], string | number> = {
    RateLimit: `"${meter}";r=${remaining};t=${usage.resets_in_seconds}`,
    'RateLimit-Policy': `"${meter}";q=${usage.limit};w=${windowSecondsOf(meter)}`,
    'RateLimit-Limit': usage.limit,
    'RateLimit-Remaining': remaining,
    'RateLimit-Reset': usage.resets_in_seconds,
  };
  for (const name of QUOTA_HEADERS) response.setHeader(name, headers[name]);
}
