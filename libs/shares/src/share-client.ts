import { BiomError, formatPin, warningOf, withWarning, type BiomPin, type BiomResult, type ParsedPin } from '#biometry';
import type { Secrets } from '#sealing';
import { describeError, log } from '#service';
import {
  authorizationFor,
  type CreateShare,
  type OpenedShare,
  type PinDraft,
  type ShareReceipt,
  type ShareStatus,
} from './protocol.js';

export const SHARE_TIMEOUT_MS = 20_000;

const NOT_STORED = warningOf(
  'BIOMPIN_UNAVAILABLE',
  [],
  'The result could not be shared, so it has no BiomPIN. Upload it again later to get one.',
);

/** Talks to the pin-service. With several URLs it takes them in turn, and passes over one that is down. */
export class ShareClient {
  #turn = 0;

  constructor(
    private readonly urls: string[],
    private readonly secrets: Secrets,
  ) {}

  /** The result with its BiomPIN, or with a warning if it could not be stored. Safe to repeat for one `origin`. */
  async share(result: BiomResult, origin: string, pin: PinDraft, timeoutMs = SHARE_TIMEOUT_MS): Promise<BiomResult> {
    const request: CreateShare = { ...pin, origin, content: JSON.stringify(result) };
    try {
      const receipt = await this.call<ShareReceipt>('create', request, Math.min(timeoutMs, SHARE_TIMEOUT_MS));
      return { ...result, biompin: biomPinOf(receipt, pin.digits) };
    } catch (error) {
      log.warn({ request_id: result.metadata.request_id, error: describeError(error) }, 'share not stored');
      // It may have been stored after all, under a PIN that nobody will be told.
      void this.withdraw(origin);
      const verification = withWarning(result.metadata.verification, NOT_STORED);
      return { ...result, metadata: { ...result.metadata, verification } };
    }
  }

  /** Null for a PIN that is unknown, wrong, expired or destroyed. */
  async open(pin: ParsedPin): Promise<BiomResult | null> {
    const { share } = await this.call<{ share: OpenedShare | null }>('open', pin);
    return share && { ...(JSON.parse(share.content) as BiomResult), biompin: biomPinOf(share, pin.digits) };
  }

  /** Never fails: a share that stays behind cannot be opened, since its PIN was not handed out, and it expires. */
  async withdraw(origin: string): Promise<void> {
    await this.destroy(origin).catch(() => undefined);
  }

  /** For a share whose PIN is known to someone. Fails if the pin-service is down. */
  async destroy(origin: string): Promise<void> {
    await this.call('withdraw', { origin });
  }

  status(timeoutMs: number): Promise<ShareStatus> {
    return this.call('status', {}, timeoutMs);
  }

  private async call<Answer>(action: string, body: object, timeoutMs = SHARE_TIMEOUT_MS): Promise<Answer> {
    const signal = AbortSignal.timeout(Math.max(1, Math.round(timeoutMs)));
    const first = this.#turn++;
    let cause: unknown;
    // Every URL is tried, and one of them twice: a name in front of several replicas may lead to a live one.
    for (let tried = 0; tried <= this.urls.length && !signal.aborted; tried++) {
      try {
        const response = await this.post(
          `${this.urls[(first + tried) % this.urls.length]}/shares/${action}`,
          body,
          signal,
        );
        if (response.ok) return (await response.json()) as Answer;
        await response.body?.cancel();
        cause = Object.assign(new Error(), { code: `HTTP_${response.status}` });
        break;
      } catch (error) {
        cause = error;
        // A try that may have arrived is not repeated: a wrong PIN would count twice.
        if (action === 'open' && !neverArrived(error)) break;
      }
    }
    const message = 'BiomPIN sharing is busy or down. Try again in a few seconds.';
    throw Object.assign(new BiomError('SERVICE_UNAVAILABLE', message, { retryAfterSeconds: 5 }), { cause });
  }

  /** During a rotation the pin-service may know only the previous secret. */
  private async post(url: string, body: object, signal: AbortSignal, secretIndex = 0): Promise<Response> {
    const authorization = authorizationFor(this.secrets.all[secretIndex]!);
    const headers = { authorization, 'content-type': 'application/json' };
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body), signal });
    if (response.status !== 401 || secretIndex + 1 === this.secrets.all.length) return response;
    await response.body?.cancel();
    return this.post(url, body, signal, secretIndex + 1);
  }
}

function biomPinOf({ name, expires_at, db_id }: ShareReceipt, digits: string): BiomPin {
  return { pin: formatPin({ name, digits }), expires_at, db_id };
}

function neverArrived(error: unknown): boolean {
  const code = ((error as Error).cause as NodeJS.ErrnoException | undefined)?.code ?? '';
  return ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH'].includes(code);
}
