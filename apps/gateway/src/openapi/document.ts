import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import type { NextFunction, Request, Response } from 'express';
import { APP_VERSION } from '#settings';
import { API_SCHEMAS } from './api-schemas.js';
import { RESULT_SCHEMAS } from './result-schemas.js';

const DESCRIPTION =
  'Reads optical biometry reports into checked data, and shares them by an encrypted, expiring BiomPIN. ' +
  'An independent, self-hosted implementation of the BiomAPI interface; not a certified medical device. ' +
  'The manual is at [/docs/](/docs/).';

// Swagger UI needs inline styles and data: images, and nothing from another host.
const SWAGGER_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

export function serveOpenApi(app: INestApplication): void {
  app.use('/apidocs', (_request: Request, response: Response, next: NextFunction) => {
    response.setHeader('Content-Security-Policy', SWAGGER_POLICY);
    next();
  });
  SwaggerModule.setup('apidocs', app, () => describe(app), {
    raw: ['json'],
    jsonDocumentUrl: 'openapi.json',
    customSiteTitle: 'BiomAPI reference',
    swaggerOptions: { validatorUrl: null },
  });
}

function describe(app: INestApplication): OpenAPIObject {
  const outline = new DocumentBuilder()
    .setTitle('BiomAPI, self-hosted')
    .setDescription(DESCRIPTION)
    .setVersion(APP_VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addSecurity('bearer', { type: 'http', scheme: 'bearer', description: 'An API key raises the limits.' })
    .addSecurity('query', { type: 'apiKey', in: 'query', name: 'api_key' })
    .build();
  const document = SwaggerModule.createDocument(app, outline, { operationIdFactory: (_controller, method) => method });
  Object.assign(document.components!.schemas!, RESULT_SCHEMAS, API_SCHEMAS);
  return document;
}
