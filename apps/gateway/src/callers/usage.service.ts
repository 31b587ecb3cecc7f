import { Inject, Injectable } from '@nestjs/common';
import { BUCKETS, type Usage } from '#biometry';
import { errorFor, Gemini, isKeysFault, isWellFormedKey } from '#gemini';
import { Quotas } from '#quota';
import { SETTINGS, type Settings } from '#settings';
import { unlessBackendIsDown } from '../http/backend-outage.js';
import type { Caller } from './caller.js';

const KEY_CHECK_MS = 5000;

@Injectable()
export class UsageService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly quotas: Quotas,
    private readonly gemini: Gemini,
  ) {}

  async usageOf({ payer, userId, gaveKey, geminiKey }: Caller, validate: boolean): Promise<Usage> {
    const buckets = BUCKETS.map(async (bucket) => [bucket, await this.quotas.usage(payer, bucket)] as const);
    const engines = Object.fromEntries(await unlessBackendIsDown(Promise.all(buckets))) as Usage['engines'];
    // A server set to `local` sends nothing to Google, not even a key.
    const asksGemini = validate && geminiKey !== null && this.settings.BIOMAI_ENGINE !== 'local';
    return {
      auth_type: userId === null ? 'public' : 'authenticated',
      user_id: userId,
      engines,
      keys: {
        biomapi: { provided: gaveKey, valid: gaveKey ? userId !== null : undefined, user_id: userId ?? undefined },
        gemini: { provided: geminiKey !== null, valid: asksGemini ? await this.isAccepted(geminiKey) : undefined },
      },
    };
  }

  /** An outage says nothing about the key, so it is an error rather than a verdict. */
  private async isAccepted(callersKey: string): Promise<boolean> {
    if (!isWellFormedKey(callersKey)) return false;
    const failure = await this.gemini.check({ callersKey, signal: AbortSignal.timeout(KEY_CHECK_MS) });
    if (failure === null) return true;
    if (isKeysFault(failure) || failure.reason === 'request_refused') return false;
    throw errorFor(failure, true);
  }
}
