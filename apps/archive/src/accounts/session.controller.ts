import { Body, Controller, Delete, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Session, TokenInfo } from '#archive-api';
import { invalid, parse, Refusal } from '../http/refusals.js';
import { Id, Needs, Who } from '../http/routes.js';
import type { Actor } from './access.js';
import { FirstAdmin } from './first-admin.js';
import { credentials, Logins } from './logins.js';
import { csrfTokenOf, sessionOf, setSession } from './session-cookie.js';
import { Tokens } from './tokens.js';
import { newUser, password, Users } from './users.js';

const setup = newUser.pick({ username: true, password: true }).extend({ code: z.string() });
const passwordChange = z.object({ current: credentials.shape.password, password });
const newToken = z.object({ name: z.string().trim().max(128).default('') });

/** A person's own log-in, password and tokens. */
@Controller('api/archive')
@Needs('viewer')
export class SessionController {
  constructor(
    private readonly users: Users,
    private readonly tokens: Tokens,
    private readonly logins: Logins,
    private readonly firstAdmin: FirstAdmin,
  ) {}

  @Get('session')
  @Needs('nobody')
  session(@Who() who: Actor | null, @Req() request: Request): Promise<Session> {
    return this.describe(who, sessionOf(request));
  }

  @Post('session')
  @HttpCode(200)
  @Needs('nobody')
  async logIn(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<Session> {
    // Another site's form cannot send JSON, and so cannot log a browser in as someone else.
    if (!request.is('json')) throw new Refusal(415, { detail: 'Send JSON.' });
    const who = await this.logins.check(parse(credentials, request.body), request.ip ?? null);
    if (!who) throw new Refusal(401, { detail: 'The user name or password is wrong.' });
    return this.begin(who, response);
  }

  @Delete('session')
  @HttpCode(204)
  async logOut(@Who() who: Actor, @Res({ passthrough: true }) response: Response): Promise<void> {
    const session = sessionOf(response.req);
    if (session) await this.tokens.endSession(who, session);
    setSession(response, null);
  }

  @Post('setup')
  @Needs('nobody')
  async setUp(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<Session> {
    const [{ code, ...user }, address] = [parse(setup, request.body), request.ip ?? null];
    return this.begin({ ...(await this.firstAdmin.claim(code, user, address)), address }, response);
  }

  /** Ends every other session, and revokes every token. */
  @Post('password')
  @HttpCode(200)
  async changePassword(
    @Who() who: Actor,
    @Body() body: unknown,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Session> {
    const { current, password } = parse(passwordChange, body);
    if (!(await this.logins.check({ username: who.username, password: current }, who.address))) {
      throw invalid('current', 'This is not your password.');
    }
    await this.users.update(who, who.id, { password });
    return this.begin(who, response);
  }

  @Get('tokens')
  listTokens(@Who() who: Actor): Promise<TokenInfo[]> {
    return this.tokens.list(who);
  }

  @Post('tokens')
  createToken(@Who() who: Actor, @Body() body: unknown): Promise<TokenInfo & { token: string }> {
    return this.tokens.issue(who, 'token', parse(newToken, body).name);
  }

  @Delete('tokens/:id')
  @HttpCode(204)
  revokeToken(@Who() who: Actor, @Id() id: number): Promise<void> {
    return this.tokens.revoke(who, id);
  }

  private async begin(who: Actor, response: Response): Promise<Session> {
    const { token } = await this.tokens.issue(who, 'session');
    setSession(response, token);
    return this.describe(who, token);
  }

  private async describe(who: Actor | null, session?: string): Promise<Session> {
    return {
      needs_setup: !who && (await this.users.areNone()),
      user: who && (await this.users.account(who.id)),
      csrf_token: who && session ? csrfTokenOf(session) : null,
    };
  }
}
