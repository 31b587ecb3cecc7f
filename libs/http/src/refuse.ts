import type { Response } from 'express';
import { ERROR_STATUS } from '#biometry';

/** Sends an error as JSON, also while the request's body is still arriving. */
export function refuse(response: Response, status: number, error: unknown): void {
  const body = JSON.stringify(error);
  const isStalled = status === ERROR_STATUS.UPLOAD_TIMEOUT;
  if (isStalled) response.setHeader('Connection', 'close');
  response.status(status).type('json').setHeader('Content-Length', Buffer.byteLength(body));
  if (response.req.complete || isStalled) return void response.end(body);
  // The whole answer goes now, but the connection stays open until the upload has been read and thrown away.
  // Clients that write everything before they read would otherwise see a reset instead.
  response.write(body);
  response.req.once('end', () => response.end()).resume();
}
