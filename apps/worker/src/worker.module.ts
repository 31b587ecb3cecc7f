import { Module, type DynamicModule, type OnApplicationShutdown } from '@nestjs/common';
import { BackendModule } from '#backend';
import { Gemini } from '#gemini';
import { ReadingPool } from '#reading';
import { SetupError, type Settings } from '#settings';
import { Extractor } from './extraction/extractor.js';
import { GeminiCalls } from './extraction/gemini-calls.js';
import { LocalReadings } from './extraction/local-readings.js';
import { JobLifetimes } from './jobs/job-lifetimes.js';
import { JobRunner } from './jobs/job-runner.js';
import { ExpressLane, OrdinaryLane } from './jobs/lanes.js';
import { Quarantine } from './jobs/quarantine.js';

@Module({
  providers: [ExpressLane, OrdinaryLane, JobRunner, JobLifetimes, Quarantine, Extractor, GeminiCalls, LocalReadings],
})
export class WorkerModule implements OnApplicationShutdown {
  constructor(
    private readonly pool: ReadingPool,
    private readonly gemini: Gemini,
  ) {}

  static async open(settings: Settings): Promise<DynamicModule> {
    const pool = new ReadingPool({ size: settings.READING_PROCESSES, plugins: settings.BIOMAPI_PLUGINS });
    const started = pool.start().catch((error: Error) => {
      throw new SetupError(`Local reading could not start. ${error.message}`);
    });
    const [backend] = await Promise.all([BackendModule.open(settings, 'taking'), started]);
    return { module: WorkerModule, imports: [backend], providers: [{ provide: ReadingPool, useValue: pool }] };
  }

  onModuleInit(): Promise<void> {
    return this.gemini.warmUp();
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }
}
