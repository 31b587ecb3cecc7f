import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { JobStore } from '#jobs';
import { runService } from '#service';
import { WorkerModule } from './worker.module.js';

await runService('worker', async (settings) => {
  const module = await WorkerModule.open(settings);
  const app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
  return {
    checkReady: async () => void (await app.get(JobStore).backlog()),
    stop: () => app.close(),
  };
});
