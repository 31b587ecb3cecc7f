import { Module, type DynamicModule } from '@nestjs/common';
import { BackendModule } from '#backend';
import { ExportRunner } from '#exports';
import { BodyReader } from '#http';
import type { Settings } from '#settings';
import { Callers } from './callers/callers.js';
import { UsageController } from './callers/usage.controller.js';
import { UsageService } from './callers/usage.service.js';
import { ExportsController } from './exports/exports.controller.js';
import { JobIntake } from './jobs/job-intake.js';
import { JobQueues } from './jobs/job-queues.js';
import { JobsController } from './jobs/jobs.controller.js';
import { JobsService } from './jobs/jobs.service.js';
import { ProcessController } from './process/process.controller.js';
import { ProcessService } from './process/process.service.js';
import { RetrieveController } from './retrieve/retrieve.controller.js';
import { RetrieveService } from './retrieve/retrieve.service.js';
import { StatusController } from './status/status.controller.js';
import { StatusService } from './status/status.service.js';

@Module({
  controllers: [
    ProcessController,
    JobsController,
    RetrieveController,
    ExportsController,
    UsageController,
    StatusController,
  ],
  providers: [
    Callers,
    BodyReader,
    JobQueues,
    JobIntake,
    JobsService,
    ProcessService,
    RetrieveService,
    UsageService,
    StatusService,
    { provide: ExportRunner, useFactory: () => new ExportRunner() },
  ],
})
export class GatewayModule {
  static async open(settings: Settings): Promise<DynamicModule> {
    return { module: GatewayModule, imports: [await BackendModule.open(settings, 'adding')] };
  }
}
