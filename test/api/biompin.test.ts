import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Secrets } from '#sealing';
import { draftPin, ShareClient } from '#shares';
import { newCaller, tally, times } from '../support/api.js';
import { TEST_SECRET } from '../support/cluster.js';
import { query } from '../support/dump.js';
import { SMALL_PDF, TYPED } from '../support/samples.js';
import { eventually, useCluster, type Suite } from '../support/suite.js';

const share = async (t: Suite) => (await t.api.process(TYPED, { biompin: 'true' })).body;
const wrongFor = (pin: string, by = 1) =>
  pin.replace(/\d+$/, (digits) => String((+digits + by) % 1e6).padStart(6, '0'));

describe('BiomPIN over two pin-services', () => {
  const t = useCluster({ pinServices: 2 });
  const tries = async (outcome: string) =>
    Promise.all(
      t.cluster.pinServices.map((service) => service.metric(`biomapi_pin_tries_total{outcome="${outcome}"}`)),
    );
  const client = (secret = TEST_SECRET) =>
    new ShareClient(
      t.cluster.pinServices.map(({ url }) => url),
      new Secrets(secret),
    );

  it('opens as it was shared, however the PIN is typed', async () => {
    const shared = (await t.api.process(SMALL_PDF, { create_biompin: 'True' })).body;
    const { pin, expires_at, db_id } = shared.biompin;
    expect((Date.parse(expires_at) - Date.now()) / 3_600_000).toBeCloseTo(744, 1);
    expect(await t.api.status()).toMatchObject({ db_id, db_records: 1, db_connected: true });
    expect((await t.api.retrieve(` ${pin.toUpperCase().replaceAll('-', ' ')} `)).body).toEqual(shared);
  });

  it('is destroyed by the third wrong try, which a right one does not put off', async () => {
    const { pin } = (await share(t)).biompin;
    const statuses = [];
    for (const typed of [wrongFor(pin), wrongFor(pin), pin, wrongFor(pin), pin])
      statuses.push((await t.api.retrieve(typed)).status);
    expect(statuses).toEqual([404, 404, 200, 404, 404]);
    expect((await t.api.used()).retrieve).toBe(5);
  });

  it('opens for 40 right tries at once', async () => {
    const { pin } = (await share(t)).biompin;
    expect(tally(await times(40, () => t.api.retrieve(pin)))).toEqual({ 200: 40 });
    expect(Math.min(...(await tries('opened')))).toBeGreaterThan(5);
  });

  it('judges three of 20 wrong tries at once', async () => {
    const { pin } = (await share(t)).biompin;
    const judged = async () => (await tries('wrong')).reduce((a, b) => a + b);
    const before = await judged();
    expect(tally(await times(20, (i) => t.api.retrieve(wrongFor(pin, i + 1))))).toEqual({ 404: 20 });
    expect((await judged()) - before).toBe(3);
    expect((await t.api.retrieve(pin)).status).toBe(404);
  });

  it('gives one answer for unknown, wrong and expired, and purges the expired', async () => {
    const { pin } = (await share(t)).biompin;
    const [unknown, wrong] = [await t.api.retrieve('no-such-000000'), await t.api.retrieve(wrongFor(pin))];
    const expire = `UPDATE shares SET expires_at = now() WHERE name_hash = sha256($1)`;
    await query(t.cluster, expire, [Buffer.from(pin.slice(0, -7))]);
    expect([wrong.body, (await t.api.retrieve(pin)).body]).toEqual([unknown.body, unknown.body]);

    await t.cluster.pinServices[0].restart();
    await eventually(async () =>
      expect(await query(t.cluster, 'SELECT FROM shares WHERE expires_at <= now()')).toEqual([]),
    );
  });

  it('refuses a malformed PIN at no cost', async () => {
    for (const typed of ['', 'one-123456', 'one-two-12345', "a-b-123456' OR 1=1"]) {
      expect((await t.api.retrieve(typed)).body.error.code).toBe('INVALID_PIN');
    }
    expect((await t.api.request('/api/v1/biom/retrieve')).status).toBe(400);
    expect((await t.api.used()).retrieve).toBe(0);
  });

  it('stops a guesser at 30 misses, even sent at once', async () => {
    expect(tally(await times(36, () => t.api.retrieve(`${draftPin().names[0]}-000000`)))).toEqual({ 404: 30, 429: 6 });
    expect(Number((await t.api.retrieve('one-two-123456')).headers.get('retry-after'))).toBeGreaterThan(3000);
  });

  it('never overwrites a name, and stores one share for one origin', async () => {
    const result = { ...(await share(t)), biompin: null };
    const first = await client().share(result, 'first', { names: ['same-name'], digits: '111111' });
    const draft = { names: ['same-name', 'next-name', 'last-name'], digits: '222222' };
    const again = await times(4, () => client().share(result, 'second', draft));
    expect(again.map(({ biompin }) => biompin?.pin)).toEqual(Array(4).fill('next-name-222222'));
    expect((await t.api.retrieve('same-name-111111')).body).toEqual(first);
    expect((await t.api.retrieve('last-name-222222')).status).toBe(404);
  });

  it('serves no caller that lacks the secret', async () => {
    const { url } = t.cluster.pinServices[0];
    expect((await fetch(`${url}/shares/status`, { method: 'POST' })).status).toBe(401);
    await expect(client('another-secret-altogether').status(5000)).rejects.toMatchObject({ status: 503 });
  });

  it('refuses a flood instead of hashing it all at once', async () => {
    const one = new ShareClient([t.cluster.pinServices[0].url], new Secrets(TEST_SECRET));
    const flood = Array.from({ length: 300 }, () => one.open({ name: draftPin().names[0], digits: '000000' }));
    const refused = await Promise.any(
      flood.map((each) =>
        each.then(
          () => Promise.reject(),
          (error) => error,
        ),
      ),
    );
    expect(refused).toMatchObject({ status: 503, cause: { code: 'HTTP_503' } });
    await Promise.all(t.cluster.pinServices.map((service) => service.restart()));
  });
});

describe("the pin-service's life", () => {
  const t = useCluster();
  const restart = (env = {}) => t.cluster.pinServices[0].restart(env);

  it('opens a stored record of format 1', async () => {
    const fixture = JSON.parse(readFileSync(new URL('fixtures/share-format-1.json', import.meta.url), 'utf8'));
    await restart({ BIOMAPI_SECRET_PREVIOUS: fixture.secret });
    const columns = Object.keys(fixture.row).join();
    const insert = `INSERT INTO shares (${columns}) SELECT ${columns} FROM json_populate_record(null::shares, $1)`;
    await query(t.cluster, insert, [fixture.row]);
    expect((await t.api.retrieve(fixture.pin)).body).toMatchObject({
      ...fixture.result,
      biompin: { pin: fixture.pin },
    });
  });

  it('refuses to start without the secret of a live share', async () => {
    await expect(restart({ BIOMAPI_SECRET_PREVIOUS: '' })).rejects.toThrow(/BIOMAPI_SECRET is not the secret/);
  });

  it('leaves /process working while it is down', async () => {
    for (const file of [TYPED, SMALL_PDF]) {
      const { status, body } = await t.api.process(file, { biompin: 'true' });
      expect([status, body.biompin]).toEqual([200, null]);
      expect(body.metadata.verification.warnings.at(-1).code).toBe('BIOMPIN_UNAVAILABLE');
    }
    expect((await t.api.retrieve('one-two-123456')).status).toBe(503);
    expect(await t.api.status()).toMatchObject({ status: 'degraded', db_connected: false });
    await eventually(async () => expect((await t.api.used()).retrieve).toBe(0));
  });

  it('wipes once for each time the reset flag comes on', async () => {
    await restart({ BIOMPIN_RESET_DB: 'true' });
    const { pin, db_id } = (await share(t)).biompin;
    for (const flag of ['true', 'false']) {
      await restart({ BIOMPIN_RESET_DB: flag });
      expect((await newCaller(t.cluster.url).retrieve(pin)).body.biompin.db_id).toBe(db_id);
    }
    await restart({ BIOMPIN_RESET_DB: 'true' });
    expect(await t.api.status()).toMatchObject({ db_records: 0, db_id: expect.not.stringContaining(db_id) });
  });
});
