import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Injectable, UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Secrets } from '#sealing';
import { digestOfKey } from '#settings';
import { authorizationFor } from '#shares';

@Injectable()
export class ServiceTokenGuard implements CanActivate {
  readonly #accepted: Buffer[];

  constructor(secrets: Secrets) {
    this.#accepted = secrets.all.map((secret) => digestOfKey(authorizationFor(secret)));
  }

  canActivate(context: ExecutionContext): boolean {
    const given = digestOfKey(context.switchToHttp().getRequest<IncomingMessage>().headers.authorization ?? '');
    if (!this.#accepted.some((accepted) => timingSafeEqual(accepted, given))) throw new UnauthorizedException();
    return true;
  }
}
