import { Body, Delete, Get, Headers, HttpCode, Param, Post, Query, Res, UploadedFile } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiParam, ApiPropertyOptional } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsOptional, Min } from 'class-validator';
import type { Response } from 'express';
import { LIMITS, type JobView } from '#biometry';
import { whenCallerLeaves } from '#service';
import { BIOM_PATH, BiomController } from '../callers/biom-controller.js';
import { CurrentCaller, type Caller } from '../callers/caller.js';
import { unlessBackendIsDown } from '../http/backend-outage.js';
import { ApiAnswer, ApiErrors, UPLOAD_ERRORS } from '../openapi/responses.js';
import { TakesUpload, UploadForm } from '../uploads/upload-form.js';
import { Upload } from '../uploads/upload.js';
import { JobsService, type JobReceipt } from './jobs.service.js';

class PollQuery {
  @ApiPropertyOptional({
    minimum: 0,
    description: `Seconds to wait for the job to end; at most ${LIMITS.longPollSeconds} are used.`,
  })
  @Type(() => Number)
  @IsOptional()
  @Min(0, { message: 'wait must be a number of seconds, 0 or more' })
  wait?: number;
}

const ApiJobId = (): MethodDecorator =>
  ApiParam({ name: 'id', description: 'Also the key to the result: keep it as private as the report.' });

@BiomController('Jobs')
export class JobsController {
  constructor(private readonly jobs: JobsService) {}

  @Post('jobs')
  @HttpCode(202)
  @TakesUpload()
  @ApiOperation({ summary: 'Queue a report, and poll for its result' })
  @ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description:
      'With the same caller, file and fields, gives the same job at no new cost, unless it failed or was cancelled.',
  })
  @ApiAnswer(202, 'JobReceipt', 'The job is stored. `Location` is where to poll.')
  @ApiErrors(...UPLOAD_ERRORS)
  async submit(
    @CurrentCaller() caller: Caller,
    @UploadedFile() upload: Upload,
    @Body() form: UploadForm,
    @Headers() headers: { 'idempotency-key'?: string },
    @Res({ passthrough: true }) response: Response,
  ): Promise<JobReceipt> {
    const receipt = await unlessBackendIsDown(this.jobs.submit({ caller, upload, form }, headers['idempotency-key']));
    response.location(`${BIOM_PATH}/jobs/${receipt.id}`);
    return receipt;
  }

  @Get('jobs/:id')
  @ApiOperation({ summary: "A job's status, and its result or error" })
  @ApiJobId()
  @ApiAnswer(200, 'Job', 'The job. It is kept for an hour after it ends.')
  @ApiErrors('BAD_REQUEST', 'JOB_NOT_FOUND', 'SERVICE_UNAVAILABLE')
  poll(
    @Param('id') id: string,
    @Query() { wait = 0 }: PollQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<JobView> {
    return unlessBackendIsDown(this.jobs.view(id, Math.min(wait, LIMITS.longPollSeconds), whenCallerLeaves(response)));
  }

  @Delete('jobs/:id')
  @ApiOperation({ summary: 'Cancel a job, and erase its file and result' })
  @ApiJobId()
  @ApiAnswer(200, 'Job', '`cancelled`, or the status of a job that had already ended and is now forgotten.')
  @ApiErrors('JOB_NOT_FOUND', 'SERVICE_UNAVAILABLE')
  cancel(@Param('id') id: string): Promise<JobView> {
    return unlessBackendIsDown(this.jobs.cancel(id));
  }
}
