import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import pg from 'pg';
import { BiomError } from '#biometry';
import { refuse, requestIdOf } from '#http';
import { describeError, log } from '#service';
import { invalid, Refusal } from './refusals.js';

@Catch()
export class ErrorFilter implements ExceptionFilter {
  catch(thrown: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    if (response.headersSent || response.destroyed) return void response.destroy();
    let refusal = asRefusal(thrown);
    if (!refusal) {
      log.error({ request_id: requestIdOf(response), error: describeError(thrown) }, 'request failed');
      refusal = new Refusal(503, { detail: 'The archive could not do this. Try again in a few seconds.' }, 5);
    }
    if (refusal.status === 401) response.setHeader('WWW-Authenticate', 'Token');
    if (refusal.retryAfterSeconds) response.setHeader('Retry-After', refusal.retryAfterSeconds);
    refuse(response, refusal.status, refusal.body);
  }
}

function asRefusal(thrown: unknown): Refusal | null {
  if (thrown instanceof Refusal) return thrown;
  if (thrown instanceof pg.DatabaseError) return callersFault(thrown);
  if (thrown instanceof BiomError) {
    const fields = (thrown.details ?? []).map(({ field, message }) => [field, [message]] as [string, string[]]);
    const status = thrown.status === 422 ? 400 : thrown.status;
    return new Refusal(status, { ...Object.fromEntries(fields), detail: thrown.message }, thrown.retryAfterSeconds);
  }
  const status = thrown instanceof HttpException ? thrown.getStatus() : (thrown as { status?: number } | null)?.status;
  if (status === 404) return new Refusal(404, { detail: 'Not found.' });
  if (status === 413) return new Refusal(413, { detail: 'The request is too large.' });
  return status && status < 500 ? new Refusal(400, { detail: 'The request is malformed.' }) : null;
}

/** Postgres is the last judge of what it can hold. A unique index is named after its field. */
function callersFault({ code = '', constraint = '' }: pg.DatabaseError): Refusal | null {
  const uniqueField = /^archive_unique_(.+?)(_of_.+)?$/.exec(constraint)?.[1];
  if (code === '23505' && uniqueField) return invalid(uniqueField, 'This is already in use.');
  if (code === '23503') return invalid('non_field_errors', 'Something that this refers to does not exist.');
  if (code === '2201B') return invalid('match', 'This is not a valid regular expression.');
  if (code.startsWith('22')) return invalid('non_field_errors', 'A value is malformed, or holds a NUL character.');
  if (code.startsWith('54')) return invalid('non_field_errors', 'A value is too long, or a query too complex.');
  return null;
}
