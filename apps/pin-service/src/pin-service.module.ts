import { Module, type DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { Secrets } from '#sealing';
import { required, SETTINGS, type Settings } from '#settings';
import { openDatabase } from '#storage';
import { FailureFilter } from './failure.filter.js';
import { Housekeeping } from './housekeeping.js';
import { SHARE_MIGRATIONS } from './migrations.js';
import { ServiceTokenGuard } from './service-token.guard.js';
import { ShareRepository } from './share.repository.js';
import { SharesController } from './shares.controller.js';
import { SharesService } from './shares.service.js';

@Module({
  controllers: [SharesController],
  providers: [
    SharesService,
    Housekeeping,
    { provide: APP_GUARD, useClass: ServiceTokenGuard },
    { provide: APP_FILTER, useClass: FailureFilter },
  ],
})
export class PinServiceModule {
  static async open(settings: Settings): Promise<DynamicModule> {
    const secrets = Secrets.from(settings);
    const database = await openDatabase(required(settings, 'DATABASE_URL'), SHARE_MIGRATIONS);
    return {
      module: PinServiceModule,
      providers: [
        { provide: SETTINGS, useValue: settings },
        { provide: Secrets, useValue: secrets },
        { provide: ShareRepository, useValue: new ShareRepository(database) },
      ],
    };
  }
}
