import { ValidationPipe, type ValidationError } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { BiomError } from '#biometry';
import { configureServer } from '#http';
import type { Settings } from '#settings';
import { ErrorFilter } from './error.filter.js';
import { QUOTA_HEADERS } from './quota-headers.js';

const PREFLIGHT_CACHE_SECONDS = 7200;

export function configureHttp(app: NestExpressApplication, settings: Settings): void {
  configureServer(app, settings);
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
}

function refuseFields(errors: ValidationError[]): BiomError {
  const details = errors.map(({ property, constraints }) => ({
    field: property,
    message: Object.values(constraints ?? {}).join('; '),
  }));
  return new BiomError('BAD_REQUEST', `${details.map(({ message }) => message).join('; ')}.`, { details });
}
