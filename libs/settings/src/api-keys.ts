import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { BUCKETS, type Bucket } from '#biometry';

export interface ApiKeyEntry {
  digest: Buffer;
  userId: string;
  limits: Partial<Record<Bucket, number>>;
}

const HASHED_KEY = /^sha256:([0-9a-f]{64})$/i;

const entrySchema = z.object({
  user_id: z.string().min(1),
  limits: z.partialRecord(z.enum(BUCKETS), z.int().min(0)).nullish(),
});

export function newApiKey(): string {
  return `biom_${randomBytes(32).toString('base64url')}`;
}

export function digestOfKey(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}

export const apiKeys = z.string().transform((text, context): ApiKeyEntry[] => {
  const refuse = (message: string): never => {
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  };
  const table = z.record(z.string(), z.unknown()).safeParse(parseOrNull(text));
  if (!table.success) return refuse('must be JSON such as {"KEY": {"user_id": "clinic-a"}}');

  return Object.entries(table.data).map(([key, value], index) => {
    const entry = entrySchema.safeParse(value);
    const hex = HASHED_KEY.exec(key)?.[1];
    if (!entry.success) {
      return refuse(`entry ${index + 1} needs a user_id, and may have whole-number limits for ${BUCKETS.join(', ')}`);
    }
    if (!key || (!hex && /^sha256:/i.test(key))) {
      return refuse(`entry ${index + 1} must be named by a key, or by sha256: and 64 hex digits`);
    }
    const digest = hex ? Buffer.from(hex, 'hex') : digestOfKey(key);
    return { digest, userId: entry.data.user_id, limits: entry.data.limits ?? {} };
  });
});

function parseOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
