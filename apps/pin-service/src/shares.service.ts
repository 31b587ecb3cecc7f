import { ConflictException, Inject, Injectable, ServiceUnavailableException } from '@nestjs/common';
import { Counter } from 'prom-client';
import type { ParsedPin } from '#biometry';
import { seal, Secrets, unseal } from '#sealing';
import { SETTINGS, type Settings } from '#settings';
import type { CreateShare, OpenedShare, ShareReceipt, ShareStatus } from '#shares';
import { HashQueue } from './hash-queue.js';
import { FORMAT, hashOfName, keyFor } from './share-format.js';
import { ShareRepository, type StoredShare } from './share.repository.js';

const HOUR_MS = 3_600_000;

const tries = new Counter({
  name: 'biomapi_pin_tries_total',
  help: 'PINs tried: opened, wrong (judged against a live share) or unknown.',
  labelNames: ['outcome'],
});

@Injectable()
export class SharesService {
  readonly #hashes = new HashQueue();

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly shares: ShareRepository,
  ) {}

  /** `gone` fires when the caller stops waiting; nothing is then stored or judged on their behalf. */
  create(request: CreateShare, gone: AbortSignal): Promise<ShareReceipt> {
    return this.#hashes.run(request.origin, async () => {
      for (const name of request.names) {
        gone.throwIfAborted();
        const share = (await this.shares.findByOrigin(request.origin)) ?? (await this.storeAs(name, request, gone));
        const storedName = share && request.names.find((candidate) => hashOfName(candidate).equals(share.name_hash));
        if (storedName) return this.receiptFor(storedName, share);
      }
      throw new ConflictException();
    });
  }

  async open(pin: ParsedPin, gone: AbortSignal): Promise<OpenedShare | null> {
    const opened = await this.#hashes.run(pin.name, () => {
      gone.throwIfAborted();
      return this.shares.tryOn(hashOfName(pin.name), (share) => this.judge(pin, share));
    });
    return opened && { ...(await this.receiptFor(pin.name, opened.share)), content: opened.content };
  }

  async status(): Promise<ShareStatus> {
    const [db_id, records] = await Promise.all([this.shares.databaseId(), this.shares.count()]);
    return { db_id, records };
  }

  private async storeAs(name: string, request: CreateShare, gone: AbortSignal): Promise<StoredShare | null> {
    if (await this.shares.isTaken(hashOfName(name))) return null;
    const key = await keyFor({ name, digits: request.digits }, this.secrets.current);
    const share: StoredShare = {
      name_hash: hashOfName(name),
      format: FORMAT,
      secret_id: this.secrets.current.id,
      blob: seal(key, Buffer.from(request.content)),
      expires_at: new Date(Date.now() + this.settings.BIOMPIN_EXPIRY_HOURS * HOUR_MS),
    };
    gone.throwIfAborted();
    return (await this.shares.insert(share, request.origin)) ? share : null;
  }

  private async judge(
    pin: ParsedPin,
    share: StoredShare | null,
  ): Promise<{ share: StoredShare; content: string } | null> {
    const secret = share ? this.secrets.all.find(({ id }) => id === share.secret_id) : this.secrets.current;
    // Written by a replica that is ahead of this one. A right PIN must not count as wrong.
    if (!secret || (share && share.format !== FORMAT)) throw new ServiceUnavailableException();
    // Hashed for an unknown name too, so that it takes as long as a wrong PIN.
    const key = await keyFor(pin, secret);
    const content = share && unseal(key, share.blob);
    tries.inc({ outcome: content ? 'opened' : share ? 'wrong' : 'unknown' });
    return content && { share, content: content.toString() };
  }

  private async receiptFor(name: string, share: StoredShare): Promise<ShareReceipt> {
    return { name, expires_at: share.expires_at.toISOString(), db_id: await this.shares.databaseId() };
  }
}
