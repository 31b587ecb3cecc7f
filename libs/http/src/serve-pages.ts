import { existsSync, readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import { PACKAGE_ROOT } from '#settings';

const WEB_ROOT = join(PACKAGE_ROOT, 'dist', 'web');
const ENCODINGS = [
  { name: 'br', suffix: '.br' },
  { name: 'gzip', suffix: '.gz' },
];

// The page viewer's decoders are WebAssembly. No script is ever built from text.
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Sends the built `page` at `paths`, and its assets. Plain Express routes, so that they stay out of the OpenAPI document. */
export function servePages(app: NestExpressApplication, page: string, paths: (string | RegExp)[]): void {
  // Only what the build wrote can be asked for, so no request names a path.
  const built = new Set(existsSync(WEB_ROOT) ? readdirSync(WEB_ROOT, { recursive: true, encoding: 'utf8' }) : []);

  const send = (file: string, request: Request, response: Response): void => {
    const encoding = ENCODINGS.find(({ name, suffix }) => built.has(file + suffix) && request.acceptsEncodings(name));
    if (encoding) response.setHeader('Content-Encoding', encoding.name);
    response.type(extname(file)).vary('Accept-Encoding').setHeader('Content-Security-Policy', POLICY);
    response.sendFile(file + (encoding?.suffix ?? ''), { root: WEB_ROOT, cacheControl: false, acceptRanges: false });
  };

  const routes = app.getHttpAdapter().getInstance();
  routes.get(paths, (request: Request, response: Response, next: NextFunction) => {
    if (built.has(page)) send(page, request, response);
    else next();
  });
  routes.get('/assets/:name', (request: Request<{ name: string }>, response: Response, next: NextFunction) => {
    const file = join('assets', request.params.name);
    if (!built.has(file) || !/^\w[\w.-]*$/.test(request.params.name)) return next();
    response.setHeader('Cache-Control', 'public, max-age=31536000, immutable');
    send(file, request, response);
  });
}
