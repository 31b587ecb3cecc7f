import type { Server } from 'node:http';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Settings } from '#settings';
import { traceRequest } from './trace-request.js';

const HEADERS_TIMEOUT_MS = 15_000;
// Longer than proxies keep an idle connection, so that they are the ones who close it.
const KEEP_ALIVE_MS = 75_000;

/** What every public port has: the proxy's address, the request log, and time limits for slow senders. */
export function configureServer(app: NestExpressApplication, settings: Settings): void {
  app.set('trust proxy', settings.TRUST_PROXY).set('etag', false).disable('x-powered-by');
  app.use(traceRequest);

  const server: Server & { connectionsCheckingInterval?: number } = app.getHttpServer();
  server.headersTimeout = HEADERS_TIMEOUT_MS;
  server.connectionsCheckingInterval = 1000;
  // BodyReader answers a slow sender first; this ends one who goes on sending all the same.
  server.requestTimeout = Math.ceil(settings.UPLOAD_TIMEOUT_SECONDS * 1000) + HEADERS_TIMEOUT_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
}
