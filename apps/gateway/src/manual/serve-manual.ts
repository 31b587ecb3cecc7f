import { join } from 'node:path';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import { PACKAGE_ROOT, type Settings } from '#settings';
import type { Site } from './site.js';

const POLICY =
  "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The manual, the llms files and the browser script. Plain Express routes, so that they stay out of OpenAPI. */
export function serveManual(app: NestExpressApplication, settings: Settings): void {
  const routes = app.getHttpAdapter().getInstance();
  // Built on the first visit, so that a gateway that only serves the API never loads the Markdown parser.
  let site: Site | undefined;

  routes.get(/^\/docs$/, (_request: Request, response: Response) => response.redirect(301, 'docs/'));
  routes.get([/^\/docs\//, /^\/llms[a-z-]*\.txt$/], async (request: Request, response: Response) => {
    const { buildSite } = await import('./site.js');
    site ??= buildSite(join(PACKAGE_ROOT, 'docs'), settings.PUBLIC_URL ?? '');
    // A request only ever picks from what was built, and never names a file.
    const { status, type, body } = site(request.path);
    response.status(status).type(type).setHeader('Content-Security-Policy', POLICY).send(body);
  });

  routes.get(
    /^\/static\/(?:v[\w.+-]+\/)?js\/biompin-sdk\.js$/,
    (_request: Request, response: Response, next: NextFunction) => {
      // Any version gets today's script, so it cannot be kept for ever.
      response.setHeader('Cache-Control', 'public, max-age=3600');
      response.sendFile('biompin-sdk.js', { root: join(PACKAGE_ROOT, 'dist', 'sdk') }, (error) => error && next(error));
    },
  );
}
