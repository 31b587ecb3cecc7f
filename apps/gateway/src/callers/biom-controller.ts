import { applyDecorators, Controller, UseGuards } from '@nestjs/common';
import { ApiSecurity, ApiTags } from '@nestjs/swagger';
import { ApiErrors } from '../openapi/responses.js';
import { Callers } from './callers.js';

export const BIOM_PATH = '/api/v1/biom';

/** A controller under `/api/v1/biom`, where every caller is identified and counted. */
export function BiomController(tag: string): ClassDecorator {
  return applyDecorators(
    Controller(BIOM_PATH),
    UseGuards(Callers),
    ApiTags(tag),
    // The empty requirement says that a key is optional.
    ApiSecurity({}),
    ApiSecurity('bearer'),
    ApiSecurity('query'),
    ApiErrors('UNAUTHORIZED', 'RATE_LIMIT_EXCEEDED'),
  );
}
