import 'reflect-metadata';
import type { Server } from 'node:http';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { servePages } from '#http';
import { drain, listen, runService } from '#service';
import { GatewayModule } from './gateway.module.js';
import { configureHttp } from './http/configure-http.js';
import { JobsService } from './jobs/jobs.service.js';
import { serveManual } from './manual/serve-manual.js';
import { serveOpenApi } from './openapi/document.js';
import { StatusService } from './status/status.service.js';

await runService('gateway', async (settings) => {
  const module = await GatewayModule.open(settings);
  const options = { logger: false, abortOnError: false, bodyParser: false } as const;
  const app = await NestFactory.create<NestExpressApplication>(module, options);
  configureHttp(app, settings);
  serveOpenApi(app);
  serveManual(app, settings);
  // The PIN is not a parameter: a mangled one must reach the page, which explains it.
  servePages(app, 'index.html', ['/', /^\/pin(?:\/.*)?$/]);
  await app.init();
  // Opens the health check's own connection before there is any load.
  await app
    .get(StatusService)
    .checkReady()
    .catch(() => undefined);

  const server: Server = app.getHttpServer();
  return {
    port: await listen(server, settings.HOST, settings.PORT, { host: 'HOST', port: 'PORT' }),
    checkReady: () => app.get(StatusService).checkReady(),
    stop: () => {
      app.get(JobsService).endLongPolls();
      return drain(server);
    },
  };
});
