import { Body, HttpCode, Post, Res, UploadedFile } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import type { BiomResult } from '#biometry';
import { whenCallerLeaves } from '#service';
import { BiomController } from '../callers/biom-controller.js';
import { CurrentCaller, type Caller } from '../callers/caller.js';
import { ApiAnswer, ApiErrors, READING_ERRORS, UPLOAD_ERRORS } from '../openapi/responses.js';
import { TakesUpload, UploadForm } from '../uploads/upload-form.js';
import { Upload } from '../uploads/upload.js';
import { ProcessService } from './process.service.js';

@BiomController('Reports')
export class ProcessController {
  constructor(private readonly service: ProcessService) {}

  @Post('process')
  @HttpCode(200)
  @TakesUpload()
  @ApiOperation({ summary: 'Read a report, and wait for its result' })
  @ApiAnswer(200, 'Result', 'The values. `metadata.verification` says how far each can be trusted.')
  @ApiErrors(...UPLOAD_ERRORS, ...READING_ERRORS)
  process(
    @CurrentCaller() caller: Caller,
    @UploadedFile() upload: Upload,
    @Body() form: UploadForm,
    @Res({ passthrough: true }) response: Response,
  ): Promise<BiomResult> {
    return upload.kind === 'json'
      ? this.service.processJson({ caller, upload, form })
      : this.service.processReport({ caller, upload, form }, whenCallerLeaves(response));
  }
}
