import { Get, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Usage } from '#biometry';
import { FlagField } from '../http/flag-field.js';
import { ApiAnswer, ApiErrors, ApiGeminiKey } from '../openapi/responses.js';
import { BiomController } from './biom-controller.js';
import { CurrentCaller, type Caller } from './caller.js';
import { UsageService } from './usage.service.js';

class UsageQuery {
  @FlagField({ description: 'Asks Google whether the key in X-Gemini-API-Key is accepted.' })
  validate?: boolean;
}

@BiomController('Server')
export class UsageController {
  constructor(private readonly service: UsageService) {}

  @Get('usage')
  @ApiOperation({ summary: "The caller's quotas, and whether their keys are valid" })
  @ApiGeminiKey()
  @ApiAnswer(200, 'Usage', 'Where each quota stands. Asking costs nothing.')
  @ApiErrors('BAD_REQUEST', 'GEMINI_UNAVAILABLE', 'SERVICE_UNAVAILABLE')
  usage(@CurrentCaller() caller: Caller, @Query() { validate }: UsageQuery): Promise<Usage> {
    return this.service.usageOf(caller, validate ?? false);
  }
}
