import { createParamDecorator, Param, SetMetadata } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Role } from '#archive-api';
import type { Actor } from '../accounts/access.js';
import { id, notFound } from './refusals.js';

export const NEEDS = Symbol('needs');

/** The least role that may call a route. A route that does not say is refused to everyone. */
export const Needs = (role: Role | 'nobody'): MethodDecorator & ClassDecorator => SetMetadata(NEEDS, role);

export const Who = createParamDecorator(
  (_: unknown, context) => context.switchToHttp().getResponse<Response>().locals.actor as Actor,
);

export const Id = (): ParameterDecorator =>
  Param('id', {
    transform(value: unknown): number {
      const parsed = id.safeParse(value);
      if (!parsed.success) throw notFound();
      return parsed.data;
    },
  });

/** The request's own address, as its caller wrote it. */
export function urlOf(request: Request): URL {
  const origin = `${request.protocol}://${request.host}`;
  return new URL(request.url, URL.canParse(origin) ? origin : 'http://localhost');
}

export const Url = createParamDecorator((_: unknown, context) => urlOf(context.switchToHttp().getRequest<Request>()));

export interface Download {
  filename: string;
  contentType: string;
  bytes: Uint8Array;
}

/** An uploaded file is never trusted to be what it says, so it may run no script. */
export function sendFile(response: Response, file: Download, disposition: 'attachment' | 'inline'): void {
  const ascii = file.filename
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["\\%]/g, '_');
  const utf8 = [...Buffer.from(file.filename)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[\w.-]/.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  });
  response.setHeader('Content-Disposition', `${disposition}; filename="${ascii}"; filename*=utf-8''${utf8.join('')}`);
  response.setHeader(
    'Content-Security-Policy',
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'",
  );
  response.setHeader('Content-Type', file.contentType).setHeader('Content-Length', file.bytes.length).end(file.bytes);
}
