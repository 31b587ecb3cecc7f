import {
  applyDecorators,
  Injectable,
  UseInterceptors,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsIn, IsOptional } from 'class-validator';
import type { Request, Response } from 'express';
import type { Observable } from 'rxjs';
import { ENGINES, LIMITS, type Engine } from '#biometry';
import { BodyReader, boundaryOf, splitForm } from '#http';
import { FlagField } from '../http/flag-field.js';
import { ApiGeminiKey } from '../openapi/responses.js';
import { fileTooLarge, noFile, Upload } from './upload.js';

const FORM_OVERHEAD_BYTES = 65_536;
const MAX_FIELD_BYTES = 256;

export class UploadForm {
  @ApiProperty({
    type: String,
    format: 'binary',
    description: "A PDF, a picture, a DICOM file or a device's export, under any name; or BiomJSON, named `.json`.",
  })
  file?: never;

  @FlagField({ description: 'Also stores the result, encrypted, under a new BiomPIN.' })
  biompin?: boolean;

  @FlagField({ description: 'Another name for `biompin`.' })
  create_biompin?: boolean;

  @ApiPropertyOptional({ enum: ENGINES, description: "Who reads the file. The default is the server's BIOMAI_ENGINE." })
  @Transform(({ value }: { value: string }) => value.trim().toLowerCase() || undefined)
  @IsOptional()
  @IsIn(ENGINES, { message: `engine must be one of ${ENGINES.join(', ')}` })
  engine?: Engine;

  get wantsPin(): boolean {
    return this.biompin === true || this.create_biompin === true;
  }
}

const FIELD_NAMES: string[] = ['biompin', 'create_biompin', 'engine'] satisfies (keyof UploadForm)[];

/** Fills in what `@UploadedFile()` and `@Body()` give. */
@Injectable()
class UploadInterceptor implements NestInterceptor {
  constructor(private readonly bodies: BodyReader) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    const boundary = boundaryOf(request.headers['content-type']);
    if (!boundary) throw noFile();

    const body = await this.bodies.read(request, response, LIMITS.fileBytes + FORM_OVERHEAD_BYTES, fileTooLarge);
    const parts = splitForm(body.bytes, boundary);
    const fields = parts
      .filter(({ name }) => FIELD_NAMES.includes(name))
      .map(({ name, content }) => [name, content.toString('utf8', 0, MAX_FIELD_BYTES)] as const);
    Object.assign(request, { file: new Upload(parts, body.release), body: Object.fromEntries(fields) });
    // `release` keeps this object alive for as long as the request.
    body.bytes = Buffer.alloc(0);
    return next.handle();
  }
}

export function TakesUpload(): MethodDecorator {
  return applyDecorators(
    UseInterceptors(UploadInterceptor),
    ApiConsumes('multipart/form-data'),
    ApiBody({ type: UploadForm }),
    ApiGeminiKey(),
  );
}
