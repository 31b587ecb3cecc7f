import { Body, Controller, Get, HttpCode, Inject, Post } from '@nestjs/common';
import type { DocumentBiometry } from '#archive-api';
import type { BiomPin } from '#biometry';
import { SETTINGS, type Settings } from '#settings';
import type { Actor } from '../accounts/access.js';
import { parse } from '../http/refusals.js';
import { Id, Needs, Url, Who } from '../http/routes.js';
import { Results } from './results.js';
import { filing, Reviews, verdict } from './reviews.js';

@Controller('api/archive/documents/:id')
@Needs('editor')
export class ReviewController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly reviews: Reviews,
    private readonly results: Results,
  ) {}

  @Get('biometry')
  @Needs('viewer')
  biometry(@Who() who: Actor, @Id() id: number): Promise<DocumentBiometry> {
    return this.reviews.biometryOf(who, id);
  }

  @Post('review')
  @HttpCode(204)
  review(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<void> {
    return this.reviews.review(who, id, parse(verdict, body));
  }

  @Post('move')
  @HttpCode(204)
  move(@Who() who: Actor, @Id() id: number, @Body() body: unknown): Promise<void> {
    return this.reviews.move(who, id, parse(filing, body));
  }

  /** The link leads to the gateway, where PINs are opened. */
  @Post('share')
  async share(@Who() who: Actor, @Id() id: number, @Url() url: URL): Promise<BiomPin & { link: string }> {
    const biompin = await this.results.share(who, id);
    const gateway = this.settings.PUBLIC_URL ?? `http://${url.hostname}:${this.settings.PORT}`;
    return { ...biompin, link: `${gateway}/pin/${biompin.pin}` };
  }
}
