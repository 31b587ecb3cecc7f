import { createHmac } from 'node:crypto';
import type { Request, Response } from 'express';
import { SESSION_MS } from './tokens.js';

const NAME = 'biomapi_archive';

export function sessionOf(request: Request): string | undefined {
  return new RegExp(`(?:^|; *)${NAME}=([0-9a-f]+)`).exec(request.headers.cookie ?? '')?.[1];
}

/** Null logs out. */
export function setSession(response: Response, token: string | null): void {
  const options = { httpOnly: true, sameSite: 'strict', secure: response.req.secure } as const;
  if (token) response.cookie(NAME, token, { ...options, maxAge: SESSION_MS });
  else response.clearCookie(NAME, options);
}

/** SameSite alone would trust every other port and subdomain of this host. */
export function csrfTokenOf(session: string): string {
  return createHmac('sha256', session).update('csrf').digest('base64url');
}
