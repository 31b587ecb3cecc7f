import { Controller, Get, Headers, HttpCode, Inject, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { MIB } from '#biometry';
import { BodyReader } from '#http';
import { SETTINGS, type Settings } from '#settings';
import { hasRole, type Actor } from '../accounts/access.js';
import { credentials, Logins } from '../accounts/logins.js';
import { Tokens } from '../accounts/tokens.js';
import { Users } from '../accounts/users.js';
import { readForm } from '../http/forms.js';
import { Paging } from '../http/paging.js';
import { invalid, notFound, parse, Refusal } from '../http/refusals.js';
import { Id, Needs, Url, Who } from '../http/routes.js';
import { sql } from '../store/sql.js';
import { permissionNames } from './permissions.js';
import { PAPERLESS_RELEASE } from './version.js';

const NAMELESS = { email: '', first_name: '', last_name: '', is_mfa_enabled: false };

/** What apps call on their way in. */
@Controller('api')
@Needs('viewer')
export class LoginController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly bodies: BodyReader,
    private readonly logins: Logins,
    private readonly tokens: Tokens,
    private readonly users: Users,
  ) {}

  /** Clients only check that these answer with JSON. */
  @Get(['', 'schema'])
  @Needs('nobody')
  root(): object {
    const description = "The routes are listed in the BiomAPI manual's page on the Paperless API.";
    return { openapi: '3.0.3', info: { title: 'BiomAPI archive', version: PAPERLESS_RELEASE, description }, paths: {} };
  }

  /** One app finds the server's version by asking for this until it gets 405. */
  @Get('token')
  @Needs('nobody')
  probe(@Res({ passthrough: true }) response: Response): never {
    response.setHeader('Allow', 'POST');
    throw new Refusal(405, { detail: 'Method "GET" not allowed.' });
  }

  @Post('token')
  @HttpCode(200)
  @Needs('nobody')
  async token(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<{ token: string }> {
    const { fields } = await readForm(this.bodies, request, response, MIB);
    const who = await this.logins.check(
      parse(credentials, fields.size > 0 ? Object.fromEntries(fields) : request.body),
      request.ip ?? null,
    );
    if (!who) throw invalid('non_field_errors', 'Unable to log in with provided credentials.');
    return { token: (await this.tokens.issue(who, 'token', request.get('User-Agent')?.slice(0, 128))).token };
  }

  @Get('ui_settings')
  uiSettings(@Who() who: Actor): object {
    const isAdmin = hasRole(who, 'admin');
    return {
      user: { id: who.id, username: who.username, is_staff: isAdmin, is_superuser: isAdmin, groups: [] },
      settings: {
        version: PAPERLESS_RELEASE,
        app_title: 'BiomAPI archive',
        trash_delay: this.settings.ARCHIVE_TRASH_DAYS,
        auditlog_enabled: false,
        email_enabled: false,
        update_checking: { enabled: false, backend_setting: 'default' },
      },
      permissions: permissionNames(who),
    };
  }

  /** Tokens are stored hashed, so the only one that can be shown is the one just sent. */
  @Get('profile')
  profile(@Headers('authorization') authorization?: string): object {
    const auth_token = /^token +(\S+)/i.exec(authorization ?? '')?.[1] ?? '';
    return { ...NAMELESS, auth_token, social_accounts: [], has_usable_password: true };
  }

  @Get('users')
  async listUsers(@Who() who: Actor, @Url() url: URL): Promise<object> {
    return new Paging(url).of(await this.visibleUsers(who));
  }

  @Get('users/:id')
  async user(@Who() who: Actor, @Id() id: number): Promise<object> {
    const user = (await this.visibleUsers(who)).find((each) => each.id === id);
    if (!user) throw notFound();
    return user;
  }

  private async visibleUsers(who: Actor): Promise<{ id: number }[]> {
    const users = await this.users.list(sql`${hasRole(who, 'admin')} OR id = ${who.id}`);
    return users.map(({ id, username, date_joined, is_active, role }) => ({
      id,
      username,
      ...NAMELESS,
      date_joined,
      is_active,
      is_staff: role === 'admin',
      is_superuser: role === 'admin',
      groups: [],
      user_permissions: permissionNames({ ...who, role }),
      inherited_permissions: [],
    }));
  }
}
