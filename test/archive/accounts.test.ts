import { describe, expect, it } from 'vitest';
import { CSRF_HEADER } from '#archive-api';
import { dumpStores, query } from '../support/dump.js';
import { ADMIN, formWith, useArchive, type ArchiveClient } from './support.js';

const t = useArchive({ ARCHIVE_ADMIN_USER: '', ARCHIVE_ADMIN_PASSWORD: '', TRUST_PROXY: '1' });
const statusOf = async (client: ArchiveClient, path = 'documents/'): Promise<number> =>
  (await client.request('GET', path)).status;
const version = (number: number): Record<string, string> => ({ Accept: `application/json; version=${number}` });

async function browserOf(username: string): Promise<{ browser: ArchiveClient; csrf: string; cookie: string }> {
  const { headers, body } = await t.stranger.request('POST', 'archive/session', { ...ADMIN, username });
  const cookie = headers.get('set-cookie')!;
  return { browser: t.stranger.with({ Cookie: cookie.split(';')[0]! }), csrf: body.csrf_token, cookie };
}

it('makes the first admin for whoever has the printed code, once', async () => {
  const setUp = async (code: string, username = ADMIN.username): Promise<number> =>
    (await t.stranger.request('POST', 'archive/setup', { ...ADMIN, username, code })).status;
  const code = /one-time code: (\S+)/.exec(t.service.log)![1]!;
  expect((await t.stranger.get('archive/session')).needs_setup).toBe(true);
  expect(await setUp('0000-0000-0000-0000')).toBe(400);
  expect(await setUp(code.toUpperCase())).toBe(201);
  expect(await setUp(code, 'second')).toBe(403);
  expect((await t.stranger.get('archive/session')).needs_setup).toBe(false);
  t.admin = await t.stranger.logIn(ADMIN);
});

describe('logging in', () => {
  it('by cookie needs the CSRF token for a write, and ends on the server', async () => {
    const { browser, csrf, cookie } = await browserOf('ADMIN');
    expect(cookie).toMatch(/HttpOnly.*SameSite=Strict/);
    expect((await browser.get('archive/session')).csrf_token).toBe(csrf);
    const write = async (token: string): Promise<number> =>
      (await browser.with({ [CSRF_HEADER]: token }).request('POST', 'tags/', { name: 'a' })).status;
    expect([await write(''), await write((await browserOf('admin')).csrf), await write(csrf)]).toEqual([403, 403, 201]);
    await browser.with({ [CSRF_HEADER]: csrf }).send('DELETE', 'archive/session');
    expect(await statusOf(browser)).toBe(401);
  });

  it("by cookie expires, and is not open to another site's form", async () => {
    const { browser } = await browserOf('admin');
    await query(t.cluster, `UPDATE archive_tokens SET expires_at = now() WHERE kind = 'session'`);
    expect(await statusOf(browser)).toBe(401);
    expect((await t.stranger.request('POST', 'archive/session', new URLSearchParams(ADMIN))).status).toBe(415);
  });

  it('works with JSON, either kind of form, and Basic', async () => {
    for (const body of [ADMIN, new URLSearchParams(ADMIN), formWith('none', [], ADMIN)])
      expect((await t.stranger.post('token/', body)).token).toMatch(/^[0-9a-f]{40}$/);
    const basic = (password: string): ArchiveClient =>
      t.stranger.with({ Authorization: `Basic ${btoa(`admin:${password}`)}` });
    expect([await statusOf(basic(ADMIN.password)), await statusOf(basic('wrong'))]).toEqual([200, 401]);
  });

  it('is throttled by name and address, and answers an unknown name as a wrong password', async () => {
    const from = (address: string): ArchiveClient => t.stranger.with({ 'X-Forwarded-For': address });
    for (const username of ['admin', 'nobody']) {
      for (let tries = 0; tries < 5; tries++) {
        const { status, body } = await from('192.0.2.1').request('POST', 'token/', { username, password: 'wrong' });
        expect([status, body]).toEqual([400, { non_field_errors: ['Unable to log in with provided credentials.'] }]);
      }
      const { status, headers } = await from('192.0.2.1').request('POST', 'archive/session', { ...ADMIN, username });
      expect([status, Number(headers.get('retry-after')) > 60]).toEqual([429, true]);
    }
    expect((await from('192.0.2.2').request('POST', 'token/', ADMIN)).status).toBe(200);
  });
});

describe('tokens and users', () => {
  it('stores only hashes, and lets none but its owner revoke a token', async () => {
    const user = await t.admin.addUser('scripts', 'viewer');
    const { id, token } = await user.post('archive/tokens', { name: 'nightly' });
    const script = t.stranger.with({ Authorization: `Token ${token}` });
    const stored = await dumpStores(t.cluster);
    expect(stored).toContain('$argon2id$');
    for (const secret of [token, ADMIN.password]) expect(stored + t.service.log).not.toContain(secret);
    expect(JSON.stringify(await user.get('archive/tokens'))).not.toContain(token);
    expect((await t.admin.request('DELETE', `archive/tokens/${id}`)).status).toBe(404);
    expect(await statusOf(script)).toBe(200);
    await user.send('DELETE', `archive/tokens/${id}`);
    expect(await statusOf(script)).toBe(401);
  });

  it('ends every log-in when a password changes, or a user is turned off', async () => {
    const user = await t.admin.addUser('nurse', 'editor');
    const { browser } = await browserOf('nurse');
    const change = async (current: string): Promise<number> =>
      (await user.request('POST', 'archive/password', { current, password: 'another password' })).status;
    expect([await change('wrong'), await change(ADMIN.password)]).toEqual([400, 200]);
    expect([await statusOf(user), await statusOf(browser)]).toEqual([401, 401]);
    const renewed = { username: 'nurse', password: 'another password' };
    const again = await t.stranger.logIn(renewed);
    await t.admin.patch(`archive/users/${user.id}`, { is_active: false });
    expect([await statusOf(again), (await t.stranger.request('POST', 'token/', renewed)).status]).toEqual([401, 400]);
  });

  it('refuses a short password, a name in use, and the loss of the last admin', async () => {
    const create = async (user: object): Promise<string[]> =>
      Object.keys((await t.admin.request('POST', 'archive/users', { ...ADMIN, role: 'viewer', ...user })).body);
    expect(await create({ username: 'new', password: 'short' })).toEqual(['password']);
    expect(await create({ username: 'Admin' })).toEqual(['username']);
    for (const change of [{ role: 'editor' }, { is_active: false }])
      expect((await t.admin.request('PATCH', 'archive/users/1', change)).status).toBe(400);
  });

  it("takes a former admin's access away at once", async () => {
    const deputy = await t.admin.addUser('deputy', 'admin');
    expect(await statusOf(deputy, 'archive/users')).toBe(200);
    expect((await t.admin.patch(`archive/users/${deputy.id}`, { role: 'editor' })).all_patients).toBe(false);
    expect(await statusOf(deputy, 'archive/users')).toBe(403);
  });
});

describe('the requests that Paperless clients open with', () => {
  it('swift-paperless', async () => {
    expect([
      await statusOf(t.stranger.with(version(10)), 'token/'),
      await statusOf(t.stranger.with(version(9)), 'token/'),
    ]).toEqual([406, 405]);
    const app = await t.stranger.with(version(9)).logIn(ADMIN);
    const { body, headers } = await app.request('GET', 'ui_settings/');
    expect(body).toMatchObject({
      user: { id: 1, is_superuser: true },
      permissions: expect.arrayContaining(['add_document']),
    });
    expect([headers.get('x-api-version'), headers.get('x-version')]).toEqual(['9', '2.20.0']);
    for (const list of 'tags correspondents document_types custom_fields storage_paths saved_views users groups'.split(
      ' ',
    ))
      expect(await app.get(`${list}/?page_size=100000`), list).toMatchObject({
        next: null,
        results: expect.any(Array),
      });
    expect(await app.get('tasks/')).toEqual([]);
    const refused = await app.request('GET', 'config/');
    expect([refused.status, refused.headers.get('x-api-version')]).toEqual([403, '9']);
  });

  it('paperless-mobile', async () => {
    expect(await statusOf(t.stranger, '')).toBe(200);
    const app = await t.stranger.logIn(ADMIN);
    for (const method of ['GET', 'HEAD'])
      expect((await app.request(method, '')).headers.get('x-api-version')).toBe('9');
    const { user } = await app.get('ui_settings/');
    expect(await app.get(`users/${user.id}/`)).toMatchObject({ username: 'admin', inherited_permissions: [] });
    expect(`Token ${(await app.get('profile/')).auth_token}`).toBe(app.headers.Authorization);
  });

  it('pypaperless 5', async () => {
    const { status, body, headers } = await t.admin.with(version(9)).request('GET', 'schema/');
    expect([status, body.openapi, headers.get('x-version')]).toEqual([200, '3.0.3', '2.20.0']);
    const refused = await t.stranger.request('GET', 'documents/');
    expect([refused.headers.get('www-authenticate'), refused.headers.get('x-version')]).toEqual(['Token', null]);
  });
});
