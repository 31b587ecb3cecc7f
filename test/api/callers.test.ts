import { describe, expect, it } from 'vitest';
import { digestOfKey } from '#settings';
import { Api, newCaller, tally, times } from '../support/api.js';
import { onEachBackend } from '../support/backend.js';
import { INVALID_KEY, MODEL_FOUND, OVERLOADED } from '../support/gemini-stand-in.js';
import { SMALL_PDF, TYPED } from '../support/samples.js';
import { useCluster } from '../support/suite.js';

const API_KEYS_JSON = JSON.stringify({
  biom_plain: { user_id: 'clinic-a', limits: { biomjson: 7 } },
  [`sha256:${digestOfKey('biom_hashed').toString('hex')}`]: { user_id: 'clinic-b' },
});
const usage = async (api: Api, query = '') => (await api.request(`/api/v1/biom/usage${query}`)).body;

onEachBackend('a quota of 5 over two gateways', (backend) => {
  const t = useCluster({ backend, gateways: 2, env: { RATE_LIMIT_BIOMJSON: '5' } });
  const via = (index: number) => new Api(t.cluster.gateways[index % 2].url, t.api.headers);

  it.each([TYPED, SMALL_PDF])('lets exactly 5 of 40 simultaneous uploads of $name succeed', async (file) => {
    for (let i = 0; i < 6; i++)
      expect((await via(i).process({ ...file, bytes: file.bytes.subarray(0, 50) })).status).toBe(400);
    const answers = await times(40, (i) => via(i).process(file));
    expect(tally(answers)).toEqual({ 200: 5, 429: 35 });

    const { body, headers } = await via(0).process(file);
    expect(body.error).toMatchObject({ code: 'RATE_LIMIT_EXCEEDED', message: expect.stringContaining('biomjson') });
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(86_000);
    expect(headers.get('ratelimit')).toMatch(/^"biomjson";r=0;t=86\d{3}$/);
    expect(headers.get('ratelimit-policy')).toBe('"biomjson";q=5;w=86400');
    expect((await via(1).used()).biomjson).toBe(5);
  });
});

describe('callers behind a proxy', () => {
  const t = useCluster({ workers: 0, pinServices: 0, env: { API_KEYS_JSON, RATE_LIMIT_BURST: '20' } });
  const from = (address: string) => new Api(t.cluster.url, { 'X-Forwarded-For': address });

  it('charges a key to its user alone, by header or query', async () => {
    await t.api.with({ Authorization: 'bearer biom_plain' }).process(TYPED);
    expect(await usage(newCaller(t.cluster.url), '?api_key=biom_plain')).toMatchObject({
      auth_type: 'authenticated',
      user_id: 'clinic-a',
      engines: { biomjson: { used: 1, limit: 7 }, biomai: { used: 0, limit: 300, resets_in_seconds: 0 } },
      keys: { biomapi: { provided: true, valid: true, user_id: 'clinic-a' }, gemini: { provided: false } },
    });
    expect((await t.api.used()).biomjson).toBe(0);
    expect((await usage(t.api, '?api_key=biom_hashed')).user_id).toBe('clinic-b');
  });

  it('counts an invalid key, or the hash of a valid one, as none', async () => {
    for (const key of ['biom_wrong', 'constructor', `sha256:${digestOfKey('biom_hashed').toString('hex')}`]) {
      const { auth_type, engines, keys } = await usage(t.api.with({ Authorization: `Bearer ${key}` }));
      expect([auth_type, engines.biomai.limit, keys.biomapi]).toEqual(['public', 30, { provided: true, valid: false }]);
    }
  });

  it('counts IPv6 by /64, and only the address that the proxy added', async () => {
    await from('2001:db8:ffff:1::1').process(TYPED);
    expect((await from('192.0.2.1, 2001:db8:ffff:1::2').used()).biomjson).toBe(1);
    expect((await from('2001:db8:ffff:2::1').used()).biomjson).toBe(0);
  });

  it('holds a burst of failures in check', async () => {
    const answers = await times(25, () => t.api.process({ name: 'a.txt', bytes: Buffer.from('a') }));
    expect(tally(answers)).toEqual({ 400: 20, 429: 5 });
    expect((await t.api.request('/api/v1/health')).status).toBe(200);
  });

  it('asks Gemini about a key only under ?validate=true', async () => {
    const api = t.api.with({ 'X-Gemini-API-Key': 'fake-own-key' });
    expect([(await usage(api)).keys.gemini, t.gemini.keyChecks]).toEqual([{ provided: true }, []]);
    for (const [reply, valid] of [
      [MODEL_FOUND, true],
      [INVALID_KEY, false],
    ] as const) {
      t.gemini.keyCheckReply = reply;
      expect((await usage(api, '?validate=true')).keys.gemini).toEqual({ provided: true, valid });
    }
    t.gemini.keyCheckReply = OVERLOADED;
    expect((await usage(api, '?validate=true')).error.code).toBe('GEMINI_UNAVAILABLE');
  });
});

describe('a closed server', () => {
  const env = { API_KEYS_JSON, BIOMAPI_REQUIRE_KEY: 'true', TRUST_PROXY: '', CORS_ORIGINS: 'https://clinic.example' };
  const t = useCluster({ workers: 0, pinServices: 0, env });

  it('wants a valid key on every /biom route', async () => {
    const { paths } = (await t.api.request('/openapi.json')).body;
    const open = [];
    for (const [path, methods] of Object.entries<object>(paths)) {
      for (const method of Object.keys(methods)) {
        const { status } = await t.api
          .with({ Authorization: 'Bearer biom_wrong' })
          .request(path, { method: method.toUpperCase() });
        if (status !== 401) open.push(path);
      }
    }
    expect(open).toEqual(['/api/v1/status', '/api/v1/health']);
    expect((await t.api.with({ Authorization: 'Bearer biom_plain' }).process(TYPED)).status).toBe(200);
  });

  it('allows only the listed origins', async () => {
    const allowed = async (Origin: string) =>
      (await t.api.with({ Origin }).request('/api/v1/biom/usage')).headers.get('access-control-allow-origin');
    expect([await allowed('https://clinic.example'), await allowed('https://other.example')]).toEqual([
      'https://clinic.example',
      null,
    ]);
  });

  it('ignores X-Forwarded-For without TRUST_PROXY', async () => {
    await t.cluster.gateways[0].restart({ BIOMAPI_REQUIRE_KEY: '' });
    await t.api.process(TYPED);
    expect((await newCaller(t.cluster.url).used()).biomjson).toBe(1);
  });
});
