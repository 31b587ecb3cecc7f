import { BullModule } from '@nestjs/bullmq';
import { Module, type DynamicModule } from '@nestjs/common';
import { Gemini } from '#gemini';
import { EXPRESS_QUEUE, JobCosts, JobEndings, JobStore, ORDINARY_QUEUE } from '#jobs';
import { BurstLimiter, Quotas } from '#quota';
import { Secrets } from '#sealing';
import { outageLogger } from '#service';
import { required, SETTINGS, type Settings } from '#settings';
import { ShareClient } from '#shares';
import { openBackend, type Backend } from './backend.js';

const KEPT_EVENTS = 1000;
const SWEEP_EVERY_MS = 60_000;

async function sweep({ jobs, windows }: Backend): Promise<void> {
  await jobs.sweep(Date.now());
  await windows.sweep(Date.now());
}

/** What gateways and workers have in common. Its connections last as long as the process. */
@Module({})
export class BackendModule {
  static async open(settings: Settings, role: 'adding' | 'taking'): Promise<DynamicModule> {
    const secrets = Secrets.from(settings);
    const shares = new ShareClient(required(settings, 'PIN_SERVICE_URL'), secrets);
    const backend = await openBackend(settings);
    const quotas = new Quotas(backend.windows);
    const endings = new JobEndings(backend.jobs);
    await backend.jobs.subscribe((ref) => endings.announce(ref));
    setInterval(() => void sweep(backend).catch(outageLogger('sweep')), SWEEP_EVERY_MS).unref();

    const queues = BullModule.registerQueue(
      ...[EXPRESS_QUEUE, ORDINARY_QUEUE].map((name) => ({ name, streams: { events: { maxLen: KEPT_EVENTS } } })),
    );
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: Secrets, useValue: secrets },
      { provide: ShareClient, useValue: shares },
      { provide: JobStore, useValue: backend.jobs },
      { provide: JobEndings, useValue: endings },
      { provide: JobCosts, useValue: new JobCosts(quotas, shares) },
      { provide: Quotas, useValue: quotas },
      { provide: Gemini, useValue: new Gemini(settings) },
      { provide: BurstLimiter, useValue: backend.bursts },
    ];
    return {
      module: BackendModule,
      global: true,
      imports: [BullModule.forRoot({ connection: backend.queueConnection[role], prefix: 'biomapi:queue' }), queues],
      providers,
      exports: [...providers, queues],
    };
  }
}
