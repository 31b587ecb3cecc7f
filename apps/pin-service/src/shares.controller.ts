import type { ServerResponse } from 'node:http';
import { Body, Controller, Post, Res } from '@nestjs/common';
import { ArrayMaxSize, ArrayNotEmpty, IsString, Length, Matches } from 'class-validator';
import { PIN_DIGITS, type ParsedPin } from '#biometry';
import { whenCallerLeaves } from '#service';
import { NAME_CANDIDATES, type CreateShare, type OpenedShare, type ShareReceipt, type ShareStatus } from '#shares';
import { ShareRepository } from './share.repository.js';
import { SharesService } from './shares.service.js';

const NAME = /^[a-z]+-[a-z]+$/;
const DIGITS = new RegExp(`^\\d{${PIN_DIGITS}}$`);

class OriginDto {
  @Length(1, 64) origin!: string;
}

class CreateShareDto extends OriginDto implements CreateShare {
  @ArrayNotEmpty() @ArrayMaxSize(NAME_CANDIDATES) @Matches(NAME, { each: true }) names!: string[];
  @Matches(DIGITS) digits!: string;
  @IsString() content!: string;
}

class PinDto implements ParsedPin {
  @Matches(NAME) name!: string;
  @Matches(DIGITS) digits!: string;
}

/** Internal. Everything is a POST, so that no PIN ever stands in a URL. */
@Controller('shares')
export class SharesController {
  constructor(
    private readonly service: SharesService,
    private readonly shares: ShareRepository,
  ) {}

  @Post('create')
  create(@Body() request: CreateShareDto, @Res({ passthrough: true }) response: ServerResponse): Promise<ShareReceipt> {
    return this.service.create(request, whenCallerLeaves(response));
  }

  @Post('open')
  async open(
    @Body() pin: PinDto,
    @Res({ passthrough: true }) response: ServerResponse,
  ): Promise<{ share: OpenedShare | null }> {
    return { share: await this.service.open(pin, whenCallerLeaves(response)) };
  }

  @Post('withdraw')
  async withdraw(@Body() { origin }: OriginDto): Promise<object> {
    await this.shares.deleteByOrigin(origin);
    return {};
  }

  @Post('status')
  status(): Promise<ShareStatus> {
    return this.service.status();
  }
}
