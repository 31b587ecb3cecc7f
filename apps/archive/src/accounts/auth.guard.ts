import { timingSafeEqual } from 'node:crypto';
import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request, Response } from 'express';
import { CSRF_HEADER, type Role } from '#archive-api';
import { digestOfKey } from '#settings';
import { forbidden, Refusal } from '../http/refusals.js';
import { NEEDS } from '../http/routes.js';
import { announceVersion, checkVersion } from '../paperless/version.js';
import { hasRole, type Actor } from './access.js';
import { credentials, Logins } from './logins.js';
import { csrfTokenOf, sessionOf } from './session-cookie.js';
import { Tokens } from './tokens.js';

/** Stands before every route. */
@Injectable()
export class AuthGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly tokens: Tokens,
    private readonly logins: Logins,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    const needs = this.reflector.getAllAndOverride<Role | 'nobody' | undefined>(NEEDS, [
      context.getHandler(),
      context.getClass(),
    ]);
    checkVersion(request);
    // Express leaves it undefined when there is none, and then no error could name a missing field.
    request.body ??= {};

    const actor = await (request.headers.authorization
      ? this.byHeader(request)
      : this.byCookie(request, needs !== 'nobody'));
    response.locals.actor = actor;
    if (actor) announceVersion(response);
    if (needs === 'nobody') return true;
    if (!actor) throw new Refusal(401, { detail: 'Authentication credentials were not provided, or are not valid.' });
    if (!needs || !hasRole(actor, needs)) throw forbidden();
    return true;
  }

  private async byHeader({ headers, ip = '' }: Request): Promise<Actor | null> {
    const [, scheme = '', value = ''] = /^(\w+) +(\S+)/.exec(headers.authorization ?? '') ?? [];
    if (/^(token|bearer)$/i.test(scheme)) {
      const holder = await this.tokens.holderOf(value, 'token');
      return holder ? { ...holder, address: ip } : null;
    }
    const [, username, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(value, 'base64').toString()) ?? [];
    const basic = /^basic$/i.test(scheme) && credentials.safeParse({ username, password }).data;
    return basic ? this.logins.check(basic, ip) : null;
  }

  private async byCookie(request: Request, guardsWrites: boolean): Promise<Actor | null> {
    const session = sessionOf(request);
    const holder = session && (await this.tokens.holderOf(session, 'session'));
    if (!holder) return null;
    const isEchoed = timingSafeEqual(digestOfKey(request.get(CSRF_HEADER) ?? ''), digestOfKey(csrfTokenOf(session)));
    if (guardsWrites && !['GET', 'HEAD'].includes(request.method) && !isEchoed) {
      throw forbidden(`CSRF check failed: a write by cookie must send ${CSRF_HEADER}. Reload the page.`);
    }
    return { ...holder, address: request.ip ?? null };
  }
}
