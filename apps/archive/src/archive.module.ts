import { BullModule } from '@nestjs/bullmq';
import { Module, type DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { openBackend } from '#backend';
import { ExportRunner } from '#exports';
import { Gemini } from '#gemini';
import { BodyReader } from '#http';
import { JobStore } from '#jobs';
import { WindowStore } from '#quota';
import { ReadingPool } from '#reading';
import { Secrets } from '#sealing';
import { required, SETTINGS, type Settings } from '#settings';
import { ShareClient } from '#shares';
import { openDatabase } from '#storage';
import { AuthGuard } from './accounts/auth.guard.js';
import { FirstAdmin } from './accounts/first-admin.js';
import { Logins } from './accounts/logins.js';
import { SessionController } from './accounts/session.controller.js';
import { Tokens } from './accounts/tokens.js';
import { UsersController } from './accounts/users.controller.js';
import { Users } from './accounts/users.js';
import { AuditController } from './audit/audit.controller.js';
import { BulkEdits } from './paperless/bulk-edits.js';
import { DocumentEdits } from './documents/document-edits.js';
import { DocumentFiles } from './documents/document-files.js';
import { DocumentLists } from './documents/document-lists.js';
import { Trash } from './documents/trash.js';
import { ErrorFilter } from './http/error.filter.js';
import { IntakeController } from './intake/intake.controller.js';
import { INTAKE_QUEUE, IntakeQueue } from './intake/intake-queue.js';
import { Intake } from './intake/intake.js';
import { Pipeline } from './intake/pipeline.js';
import { ReportReading } from './intake/report-reading.js';
import { Tasks } from './intake/tasks.js';
import { WatchedFolder } from './intake/watched-folder.js';
import { CustomFields } from './labels/custom-fields.js';
import { Labels } from './labels/labels.js';
import { PAPERLESS_CONTROLLERS } from './paperless/controllers.js';
import { PatientsController } from './patients/patients.controller.js';
import { Patients } from './patients/patients.js';
import { Results } from './patients/results.js';
import { ReviewController } from './patients/review.controller.js';
import { Reviews } from './patients/reviews.js';
import { FileKey } from './store/file-key.js';
import { ARCHIVE_MIGRATIONS } from './store/migrations.js';
import { Store } from './store/store.js';

@Module({
  controllers: [
    SessionController,
    UsersController,
    AuditController,
    IntakeController,
    ReviewController,
    PatientsController,
    ...PAPERLESS_CONTROLLERS,
  ],
  providers: [
    ...[Users, Tokens, Logins, FirstAdmin],
    ...[DocumentLists, DocumentEdits, DocumentFiles, BulkEdits, Trash, Labels, CustomFields],
    ...[BodyReader, Intake, IntakeQueue, Pipeline, ReportReading, Tasks, WatchedFolder],
    ...[Patients, Reviews, Results],
    { provide: ExportRunner, useFactory: () => new ExportRunner() },
    { provide: APP_GUARD, useClass: AuthGuard },
    { provide: APP_FILTER, useClass: ErrorFilter },
  ],
})
export class ArchiveModule {
  static async open(settings: Settings): Promise<DynamicModule> {
    const secrets = Secrets.from(settings);
    const store = new Store(await openDatabase(required(settings, 'DATABASE_URL'), ARCHIVE_MIGRATIONS));
    const backend = await openBackend(settings);
    const pool = new ReadingPool({ size: settings.READING_PROCESSES, plugins: settings.BIOMAPI_PLUGINS });
    return {
      module: ArchiveModule,
      imports: [
        BullModule.forRoot({ connection: backend.queueConnection.taking, prefix: 'biomapi:queue' }),
        BullModule.registerQueue({ name: INTAKE_QUEUE }),
      ],
      providers: [
        { provide: SETTINGS, useValue: settings },
        { provide: Store, useValue: store },
        { provide: FileKey, useValue: await FileKey.open(store, secrets) },
        { provide: WindowStore, useValue: backend.windows },
        { provide: JobStore, useValue: backend.jobs },
        { provide: ReadingPool, useValue: pool },
        { provide: Gemini, useValue: new Gemini(settings) },
        { provide: ShareClient, useValue: new ShareClient(required(settings, 'PIN_SERVICE_URL'), secrets) },
      ],
    };
  }
}
