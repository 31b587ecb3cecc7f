import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import { Counter } from 'prom-client';
import { BiomError, type ErrorEnvelope } from '#biometry';
import { refuse, requestIdOf } from '#http';
import { QuotaExceeded } from '#quota';
import { describeError, log } from '#service';
import { setQuotaHeaders } from './quota-headers.js';

const refusals = new Counter({
  name: 'biomapi_refusals_total',
  help: 'Requests answered with an error, by its code.',
  labelNames: ['code'],
});

/** Puts every failure into the one envelope. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(thrown: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    if (response.headersSent || response.destroyed) return void response.destroy();

    const error = asBiomError(thrown, requestIdOf(response));
    refusals.inc({ code: error.code });
    response.locals.errorCode = error.code;
    if (error instanceof QuotaExceeded) setQuotaHeaders(response, error.meter, error.usage);
    if (error.retryAfterSeconds !== undefined) response.setHeader('Retry-After', error.retryAfterSeconds);
    if (error.code === 'UNAUTHORIZED') response.setHeader('WWW-Authenticate', 'Bearer');
    refuse(response, error.status, { success: false, error: error.toBody() } satisfies ErrorEnvelope);
  }
}

function asBiomError(thrown: unknown, requestId: string): BiomError {
  if (thrown instanceof BiomError) return thrown;
  const status = thrown instanceof HttpException ? thrown.getStatus() : (thrown as { status?: number } | null)?.status;
  if (status === 404) return new BiomError('NOT_FOUND', 'There is no such route. /apidocs lists them.');
  if (status && status < 500)
    return new BiomError('BAD_REQUEST', 'The request is malformed. Check its URL and headers.');
  log.error({ request_id: requestId, error: describeError(thrown) }, 'unexpected error');
  return new BiomError('INTERNAL_ERROR', `The server failed. Tell the operator this request id: ${requestId}.`);
}
