import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Secrets } from '#sealing';
import { log, outageLogger } from '#service';
import { SETTINGS, SetupError, type Settings } from '#settings';
import { ShareRepository } from './share.repository.js';

const PURGE_EVERY_MS = 60_000;

/** What happens to the shares without a request: the reset, the check of the secret, and the purge. */
@Injectable()
export class Housekeeping implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly secrets: Secrets,
    private readonly shares: ShareRepository,
  ) {}

  async onModuleInit(): Promise<void> {
    if (await this.shares.applyResetFlag(this.settings.BIOMPIN_RESET_DB)) log.warn('all shares wiped, db_id renewed');
    await this.checkSecrets();
    const purge = (): void => void this.shares.purgeExpired().catch(outageLogger('purge'));
    setInterval(purge, PURGE_EVERY_MS).unref();
    purge();
  }

  private async checkSecrets(): Promise<void> {
    const stranded = await this.shares.lastExpiryOutside(this.secrets.all.map(({ id }) => id));
    if (stranded) {
      throw new SetupError(
        'BIOMAPI_SECRET is not the secret that the stored shares were sealed with. Set the right one, or keep it in ' +
          `BIOMAPI_SECRET_PREVIOUS until ${stranded.toISOString()}. If it is lost, BIOMPIN_RESET_DB=true wipes the shares.`,
      );
    }
    if (this.settings.BIOMAPI_SECRET_PREVIOUS) {
      const until = await this.shares.lastExpiryOutside([this.secrets.current.id]);
      log.info(
        { until },
        until ? 'shares still need BIOMAPI_SECRET_PREVIOUS' : 'no share needs BIOMAPI_SECRET_PREVIOUS',
      );
    }
  }
}
