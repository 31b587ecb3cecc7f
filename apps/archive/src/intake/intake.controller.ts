import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { CONFLICT_MODES, type UploadOutcome } from '#archive-api';
import { BodyReader } from '#http';
import type { Actor } from '../accounts/access.js';
import { readForm } from '../http/forms.js';
import { invalid, parse } from '../http/refusals.js';
import { Id, Needs, Who } from '../http/routes.js';
import { Intake } from './intake.js';
import { Tasks } from './tasks.js';

@Controller('api/archive')
@Needs('editor')
export class IntakeController {
  constructor(
    private readonly bodies: BodyReader,
    private readonly intake: Intake,
    private readonly tasks: Tasks,
  ) {}

  /** Any number of files, and `conflict` for those that are here already. One that is refused does not stop the others. */
  @Post('upload')
  @HttpCode(200)
  async upload(
    @Who() who: Actor,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<UploadOutcome[]> {
    const { fields, files } = await readForm(this.bodies, request, response);
    const conflict = parse(z.enum(CONFLICT_MODES), fields.get('conflict') ?? 'ask', 'conflict');
    if (files.length === 0) throw invalid('files', 'No file was submitted.');
    const outcomes: UploadOutcome[] = [];
    for (const { filename, bytes } of files)
      outcomes.push(await this.intake.accept(who, { filename, bytes, conflict }));
    return outcomes;
  }

  @Post('documents/:id/rerun')
  @HttpCode(204)
  rerun(@Who() who: Actor, @Id() id: number): Promise<void> {
    return this.tasks.rerun(who, [id]);
  }

  @Post('tasks/:id/cancel')
  @HttpCode(204)
  cancel(@Who() who: Actor, @Id() id: number): Promise<void> {
    return this.tasks.cancel(who, id);
  }
}
