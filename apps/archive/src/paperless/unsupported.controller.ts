import { All, Controller, Get, Req } from '@nestjs/common';
import type { Request } from 'express';
import { Paging } from '../http/paging.js';
import { forbidden, notFound } from '../http/refusals.js';
import { Needs, Url } from '../http/routes.js';

@Controller('api')
@Needs('viewer')
export class UnsupportedController {
  /** Apps read these before they show anything. */
  @Get(['saved_views', 'groups'])
  none(@Url() url: URL): object {
    return new Paging(url).of([]);
  }

  /** 403, because apps pass over a route that is forbidden, and stop at one that is missing. */
  @All('*rest')
  refuse(@Req() request: Request): never {
    throw request.path.startsWith('/api/archive/')
      ? notFound()
      : forbidden('The BiomAPI archive does not support this part of the Paperless API.');
  }
}
