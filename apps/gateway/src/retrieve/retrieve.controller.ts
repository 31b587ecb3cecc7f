import { Get, Query } from '@nestjs/common';
import { ApiOperation, ApiProperty } from '@nestjs/swagger';
import { IsString } from 'class-validator';
import type { BiomResult } from '#biometry';
import { BiomController } from '../callers/biom-controller.js';
import { CurrentCaller, type Caller } from '../callers/caller.js';
import { ApiAnswer, ApiErrors } from '../openapi/responses.js';
import { RetrieveService } from './retrieve.service.js';

class RetrieveQuery {
  @ApiProperty({ example: 'lunar-rocket-731904', description: 'In any case, with dashes or spaces.' })
  @IsString({ message: 'biom_pin must be given once, as in ?biom_pin=word-word-123456' })
  biom_pin!: string;
}

@BiomController('Reports')
export class RetrieveController {
  constructor(private readonly service: RetrieveService) {}

  @Get('retrieve')
  @ApiOperation({ summary: 'Open a shared result', description: 'The third wrong try destroys the share.' })
  @ApiAnswer(200, 'Result', 'The result as it was shared.')
  @ApiErrors('BAD_REQUEST', 'INVALID_PIN', 'PIN_NOT_FOUND', 'SERVICE_UNAVAILABLE')
  retrieve(@CurrentCaller() caller: Caller, @Query() { biom_pin }: RetrieveQuery): Promise<BiomResult> {
    return this.service.retrieve(caller, biom_pin);
  }
}
