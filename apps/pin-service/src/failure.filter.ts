import type { ServerResponse } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { describeError, log } from '#service';

/** Callers need only the status, and a body could echo what they sent. */
@Catch()
export class FailureFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const status = error instanceof HttpException ? error.getStatus() : 503;
    log.warn({ status, error: describeError(error) }, 'request refused');
    host.switchToHttp().getResponse<ServerResponse>().writeHead(status).end();
  }
}
