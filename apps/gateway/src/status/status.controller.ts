import { Controller, Get } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { ServerStatus } from '#biometry';
import { ApiAnswer, ApiErrors } from '../openapi/responses.js';
import { StatusService } from './status.service.js';

@Controller('api/v1')
@ApiTags('Server')
export class StatusController {
  constructor(private readonly service: StatusService) {}

  @Get('status')
  @ApiOperation({ summary: 'Which parts of the server work' })
  @ApiAnswer(200, 'Status', 'Always 200: `status` tells.')
  status(): Promise<ServerStatus> {
    return this.service.status();
  }

  @Get('health')
  @ApiOperation({ summary: 'Whether this gateway can take work' })
  @ApiAnswer(200, 'Health', 'It can.')
  @ApiErrors('SERVICE_UNAVAILABLE')
  async health(): Promise<{ status: 'ok' }> {
    await this.service.checkReady();
    return { status: 'ok' };
  }
}
