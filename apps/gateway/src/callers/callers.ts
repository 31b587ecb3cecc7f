import { createHmac, timingSafeEqual } from 'node:crypto';
import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request, Response } from 'express';
import { BiomError, type Bucket } from '#biometry';
import { networkOf, requestIdOf } from '#http';
import { BurstLimiter, type Payer } from '#quota';
import { Secrets } from '#sealing';
import { within } from '#service';
import { digestOfKey, SETTINGS, type ApiKeyEntry, type Settings } from '#settings';
import { setQuotaHeaders } from '../http/quota-headers.js';
import type { Caller } from './caller.js';

const KEY_LIMITS: Record<Bucket, number> = { biomai: 300, biomai_byok: 3000, biomjson: 3000, retrieve: 10_000 };
const BURST_CHECK_MS = 2000;

/** The guard of every `/biom` route: works out who is calling, and turns away those who may not. */
@Injectable()
export class Callers implements CanActivate {
  readonly #publicLimits: Record<Bucket, number>;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly bursts: BurstLimiter,
  ) {
    this.#publicLimits = {
      biomai: settings.RATE_LIMIT_BIOMAI,
      biomai_byok: settings.RATE_LIMIT_BIOMAI_BYOK,
      biomjson: settings.RATE_LIMIT_BIOMJSON,
      retrieve: settings.RATE_LIMIT_RETRIEVE,
    };
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const response = context.switchToHttp().getResponse<Response>();
    const caller = this.identify(context.switchToHttp().getRequest<Request>(), response);
    await within(BURST_CHECK_MS, this.bursts.count(caller.payer.id));
    if (this.settings.BIOMAPI_REQUIRE_KEY && caller.userId === null) {
      const problem = caller.gaveKey ? 'The API key is not valid' : 'This server needs an API key';
      throw new BiomError('UNAUTHORIZED', `${problem}. Send one from its operator as "Authorization: Bearer KEY".`);
    }
    response.locals.caller = caller;
    return true;
  }

  private identify(request: Request, response: Response): Caller {
    const keys = [/^Bearer\s+(.+)$/i.exec(request.headers.authorization ?? '')?.[1], request.query.api_key].filter(
      (key): key is string => typeof key === 'string' && key !== '',
    );
    const user = keys.map((key) => this.userOf(key.trim())).find(Boolean);
    return {
      requestId: requestIdOf(response),
      payer: user
        ? this.payer(`user ${user.userId}`, { ...KEY_LIMITS, ...user.limits })
        : this.payer(`network ${networkOf(request.ip ?? '')}`, this.#publicLimits),
      userId: user?.userId ?? null,
      gaveKey: keys.length > 0,
      geminiKey: request.get('X-Gemini-API-Key')?.trim() || null,
      showUsage: (meter, usage) => setQuotaHeaders(response, meter, usage),
    };
  }

  /** Compares with every entry, in constant time. */
  private userOf(key: string): ApiKeyEntry | undefined {
    const digest = digestOfKey(key);
    return this.settings.API_KEYS_JSON.filter((entry) => timingSafeEqual(entry.digest, digest))[0];
  }

  private payer(who: string, limits: Record<Bucket, number>): Payer {
    const id = createHmac('sha256', this.secrets.current.key('caller')).update(who).digest('hex').slice(0, 32);
    return { id, limits };
  }
}
