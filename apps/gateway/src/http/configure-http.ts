import type { Server } from 'node:http';
import { ValidationPipe, type ValidationError } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { BiomError } from '#biometry';
import type { Settings } from '#settings';
import { ErrorFilter } from './error.filter.js';
import { QUOTA_HEADERS } from './quota-headers.js';
import { traceRequest } from './trace-request.js';

const HEADERS_TIMEOUT_MS = 15_000;
// Longer than proxies keep an idle connection, so that they are the ones who close it.
const KEEP_ALIVE_MS = 75_000;
const PREFLIGHT_CACHE_SECONDS = 7200;

export function configureHttp(app: NestExpressApplication, settings: Settings): void {
  app.set('trust proxy', settings.TRUST_PROXY).set('etag', false).disable('x-powered-by');
  app.use(traceRequest);
  app.enableCors({
    origin: settings.CORS_ORIGINS.includes('*')
      ? '*'
      : settings.CORS_ORIGINS.map((origin) => origin.replace(/\/$/, '')),
    methods: ['GET', 'POST', 'DELETE'],
    exposedHeaders: ['Content-Disposition', 'Location', 'Retry-After', 'X-Request-Id', ...QUOTA_HEADERS],
    maxAge: PREFLIGHT_CACHE_SECONDS,
  });
  app.useGlobalPipes(new ValidationPipe({ transform: true, stopAtFirstError: true, exceptionFactory: refuseFields }));
  app.useGlobalFilters(new ErrorFilter());

  const server: Server & { connectionsCheckingInterval?: number } = app.getHttpServer();
  server.headersTimeout = HEADERS_TIMEOUT_MS;
  server.connectionsCheckingInterval = 1000;
  // BodyReader answers a slow sender first; this ends one who goes on sending all the same.
  server.requestTimeout = Math.ceil(settings.UPLOAD_TIMEOUT_SECONDS * 1000) + HEADERS_TIMEOUT_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
}

function refuseFields(errors: ValidationError[]): BiomError {
  const details = errors.map(({ property, constraints }) => ({
    field: property,
    message: Object.values(constraints ?? {}).join('; '),
  }));
  return new BiomError('BAD_REQUEST', `${details.map(({ message }) => message).join('; ')}.`, { details });
}
