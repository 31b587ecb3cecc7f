import { randomUUID } from 'node:crypto';
import type { NextFunction, Request, Response } from 'express';
import { Histogram } from 'prom-client';
import { log } from '#service';

const requests = new Histogram({
  name: 'biomapi_http_request_seconds',
  help: 'Requests, by route and status.',
  labelNames: ['route', 'status'],
  buckets: [0.01, 0.05, 0.25, 1, 2.5, 5, 10, 30],
});

const CALLER_LEFT = 499;

export function requestIdOf(response: Response): string {
  return response.getHeader('X-Request-Id') as string;
}

/** Gives a request its id and its line in the log. The route's pattern is logged, never the URL: that can hold a PIN. */
export function traceRequest(request: Request, response: Response, next: NextFunction): void {
  const startedAt = performance.now();
  // A base URL that ends in a slash makes some clients ask for //api/…, and they cannot follow a redirect.
  request.url = request.url.replace(/^\/+/, '/');
  response.setHeader('X-Request-Id', randomUUID());
  response.setHeader('Cache-Control', 'no-store');
  response.setHeader('Referrer-Policy', 'no-referrer');
  response.setHeader('X-Content-Type-Options', 'nosniff');

  response.once('close', () => {
    const ms = performance.now() - startedAt;
    const route = String((request.route as { path?: string | string[] } | undefined)?.path ?? 'other');
    const status = response.headersSent ? response.statusCode : CALLER_LEFT;
    const code = response.locals.errorCode as string | undefined;
    requests.observe({ route, status }, ms / 1000);
    log[route.endsWith('/health') ? 'debug' : 'info'](
      { request_id: requestIdOf(response), method: request.method, route, status, code, ms: Math.round(ms) },
      'request',
    );
  });
  next();
}
