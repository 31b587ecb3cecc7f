import { applyDecorators, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { BiomError, LIMITS, MIB } from '#biometry';
import { ExportRunner, type ExportKind } from '#exports';
import { BodyReader } from '#http';
import { BiomController } from '../callers/biom-controller.js';
import { ApiErrors, EXPORT_ERRORS } from '../openapi/responses.js';
import { ref } from '../openapi/schema-parts.js';

function Exports(summary: string, mediaType: string, description: string): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiOperation({ summary, description: 'Costs no quota.' }),
    ApiBody({ schema: ref('ExportRequest') }),
    ApiResponse({
      status: 200,
      description,
      content: { [mediaType]: { schema: { type: 'string', format: 'binary' } } },
    }),
    ApiErrors(...EXPORT_ERRORS),
  );
}

/** The body can be 128 MiB, so it is parsed and validated on the export's own thread, not by a DTO. */
@BiomController('Exports')
export class ExportsController {
  constructor(
    private readonly bodies: BodyReader,
    private readonly runner: ExportRunner,
  ) {}

  @Post('csv')
  @Exports('Saved results as one table', 'text/csv', 'Two rows a report: the right eye, then the left.')
  csv(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.send('csv', request, response);
  }

  @Post('export')
  @Exports(
    'Saved results as a ZIP',
    'application/zip',
    'The table and one JSON file a report, or the `formats` asked for.',
  )
  export(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.send('zip', request, response);
  }

  private async send(kind: ExportKind, request: Request, response: Response): Promise<void> {
    const body = await this.bodies.read(request, response, LIMITS.exportBytes, exportTooLarge);
    const { filename, contentType, bytes } = await this.runner.run(kind, body.bytes);
    response
      .attachment(filename)
      .setHeader('Content-Type', contentType)
      .setHeader('Content-Length', bytes.length)
      .end(bytes);
  }
}

function exportTooLarge(): BiomError {
  return new BiomError(
    'EXPORT_TOO_LARGE',
    `An export may be ${LIMITS.exportBytes / MIB} MiB. Send fewer results at a time.`,
  );
}
