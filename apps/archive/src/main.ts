import 'reflect-metadata';
import type { Server } from 'node:http';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { MIB } from '#biometry';
import { configureServer, servePages } from '#http';
import { drain, listen, runService } from '#service';
import { required } from '#settings';
import { ArchiveModule } from './archive.module.js';
import { sql } from './store/sql.js';
import { Store } from './store/store.js';

// Room for a bulk edit that names every document.
const MAX_BODY_BYTES = 4 * MIB;

await runService('archive', async (settings) => {
  const port = required(settings, 'ARCHIVE_PORT');
  const options = { logger: false, abortOnError: false, bodyParser: false } as const;
  const app = await NestFactory.create<NestExpressApplication>(await ArchiveModule.open(settings), options);
  configureServer(app, settings);
  app.useBodyParser('json', { limit: MAX_BODY_BYTES }).useBodyParser('urlencoded', { extended: false });
  servePages(app, 'archive.html', ['/']);
  await app.init();

  const server: Server = app.getHttpServer();
  return {
    port: await listen(server, settings.HOST, port, { host: 'HOST', port: 'ARCHIVE_PORT' }),
    checkReady: async () => void (await app.get(Store).rows(sql`SELECT 1`)),
    stop: () => drain(server).then(() => app.close()),
  };
});
