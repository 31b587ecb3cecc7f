import 'reflect-metadata';
import type { Server } from 'node:http';
import { ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { LIMITS } from '#biometry';
import { drain, listen, runService } from '#service';
import { PinServiceModule } from './pin-service.module.js';
import { ShareRepository } from './share.repository.js';

// A result is escaped once more inside the request, and can be larger than the JSON it came from.
const MAX_REQUEST_BYTES = 16 * LIMITS.jsonBytes;
// Longer than fetch keeps an idle connection, so that the caller is the one who closes it.
const KEEP_ALIVE_MS = 65_000;

await runService('pin-service', async (settings) => {
  const module = await PinServiceModule.open(settings);
  const options = { logger: false, abortOnError: false, bodyParser: false } as const;
  const app = await NestFactory.create<NestExpressApplication>(module, options);
  app.useBodyParser('json', { limit: MAX_REQUEST_BYTES }).useGlobalPipes(new ValidationPipe({ whitelist: true }));
  await app.init();

  const server: Server = app.getHttpServer();
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  const names = { host: 'PIN_SERVICE_HOST', port: 'PIN_SERVICE_PORT' };
  return {
    port: await listen(server, settings.PIN_SERVICE_HOST, settings.PIN_SERVICE_PORT, names),
    checkReady: async () => void (await app.get(ShareRepository).databaseId()),
    stop: () => drain(server),
  };
});
