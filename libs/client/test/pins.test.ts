import { describe, expect, it } from 'vitest';
import { emptyMeasurements } from '#biometry';
import { findPin, pinContext, pinHistory, type HistoryStorage } from '#client';

const PIN = 'lunar-rocket-731904';
const JD = 'eyJ2IjoxLCJwYXRpZW50X25hbWUiOiJKRCIsInBhdGllbnRfaWQiOiIxMjM0NSJ9';

describe('findPin', () => {
  it.each([
    ' Lunar Rocket 731904\n',
    'PIN: LUNAR–ROCKET–731904.',
    'lunar-\u200brocket-731904',
    `${PIN}, or else other-share-111111`,
    `https://eye-clinic-123456.example/pin/${PIN}#biomctx=${JD}`,
    `https://calculator.example/?biompin=${PIN}&lang=en`,
    `https://scanner.example/?url=https%3A%2F%2Fclinic.example%2Fpin%2F${PIN}`,
  ])('finds it in %j', (text) => expect(findPin(text)).toBe(PIN));

  it.each(['', 'lunar-rocket-73190', 'lunar-rocket-7319045', 'see patient id 123456', 'müller-rocket-731904'])(
    'finds none in %j',
    (text) => expect(findPin(text)).toBeNull(),
  );
});

describe('pinContext', () => {
  const decode = (json: string): unknown =>
    pinContext.decodeFromLocation(`#biomctx=${Buffer.from(json).toString('base64url')}`);

  it('writes what other clients write, from either spelling', () => {
    expect(pinContext.encode({ patientName: 'JD', patientId: '12345' })).toBe(JD);
    expect(pinContext.buildUrl(PIN, { patient_name: 'JD', patient_id: '12345' })).toBe(`/pin/${PIN}#biomctx=${JD}`);
    expect(pinContext.buildUrl(PIN, pinContext.fromResponse(emptyMeasurements()))).toBe(`/pin/${PIN}`);
  });

  it('carries any script', () => {
    const context = { patientName: 'Ø李???', patientId: null };
    expect(pinContext.decodeFromLocation(new URL(pinContext.buildUrl(PIN, context), 'http://a.example'))).toEqual(
      context,
    );
    expect(decode('{"patient_name":"\\u00d8"}')).toEqual({ patientName: 'Ø', patientId: null });
  });

  it('ignores what is malformed', () => {
    for (const json of ['', '[]', 'null', '{"v":2,"patient_id":"1"}', '{"patient_id":{}}'])
      expect(decode(json)).toBeNull();
    expect(pinContext.decodeFromLocation('#biomctx=%%%')).toBeNull();
    expect(pinContext.decodeFromLocation()).toBeNull();
  });

  it('links to a calculator by address or template', () => {
    const context = { patientName: 'JD', patientId: '12345' };
    expect(pinContext.buildCalculatorUrl('https://c.example', PIN, context)).toBe(
      `https://c.example/?biompin=${PIN}#biomctx=${JD}`,
    );
    expect(pinContext.buildCalculatorUrl('https://c.example/#/open/{pin}', PIN, context)).toBe(
      `https://c.example/#/open/${PIN}`,
    );
  });

  it("prefers the server's value, then the link's, then this PIN's history", () => {
    const entries = [
      { pin: 'other-share-111111', patient_name: 'XX', patient_id: 'x' },
      { pin: PIN, patient_name: 'HH', patient_id: 'h' },
    ];
    const merged = (name: string | null, context: object | null): unknown => {
      const result = emptyMeasurements();
      result.data.patient.name = name;
      return pinContext.merge(PIN, result, context, entries).data.patient;
    };
    expect(merged('SS', { patientName: 'LL', patientId: 'l' })).toMatchObject({ name: 'SS', id: 'l' });
    expect(merged(null, null)).toMatchObject({ name: 'HH', id: 'h' });
  });
});

describe('pinHistory', () => {
  function storageWith(text: string | null = null): HistoryStorage {
    return { getItem: () => text, setItem: (_key, value) => void (text = value) };
  }
  const pins = (entries: { pin: string }[]): string[] => entries.map(({ pin }) => pin);

  it('keeps the newest first, each once, with what was known before', () => {
    const history = pinHistory.create({ storage: storageWith(), maxEntries: 2 });
    history.add({ pin: 'a', dbId: '1' });
    history.add({ biomPin: 'b', dbId: '1', patientName: 'JD', patientId: '007' });
    history.add({ pin: 'c', dbId: '1' });
    history.add({ pin: 'b', dbId: '1', patientName: '' });
    expect(history.list()).toMatchObject([{ pin: 'b', biompin: 'b', patient_name: 'JD', db_id: '1' }, { pin: 'c' }]);
    expect(['jd', '07', 'C', 'z'].map((query) => pins(history.search(query)))).toEqual([['b'], ['b'], ['c'], []]);
    expect(pins(history.clearOne('b'))).toEqual(['c']);
    expect([history.clearAll(), history.list()]).toEqual([[], []]);
  });

  it('drops what has expired or belongs to another database, but not while that is unknown', () => {
    const history = pinHistory.create({ storage: storageWith() });
    history.add({ pin: 'old', dbId: '1', expiresAt: '2020-01-01T00:00:00Z' });
    history.add({ pin: 'live', dbId: '1', expiresAt: '2999-01-01T00:00:00Z' });
    expect([history.isExpired('old'), history.isExpired('live'), history.hasDbIdMismatch('live', '2')]).toEqual([
      true,
      false,
      true,
    ]);
    expect(pins(history.pruneExpired())).toEqual(['live']);
    expect(pins(history.pruneDbIdMismatch(null))).toEqual(['live']);
    history.add({ pin: 'new', dbId: '2' });
    expect(pins(history.list())).toEqual(['new']);
    expect(history.pruneDbIdMismatch('3')).toEqual([]);
  });

  it.each(['{', '{}', '[null, 3, {"patient_id": "1"}]'])('gets over the stored text %s', (text) => {
    const history = pinHistory.create({ storage: storageWith(text) });
    history.add({ pin: 'a' });
    expect(pins(history.list())).toEqual(['a']);
  });

  it('works without storage', () => {
    const blocked = (): never => {
      throw new Error('blocked');
    };
    const history = pinHistory.create({ storage: { getItem: blocked, setItem: blocked } });
    history.add({ pin: 'a' });
    expect(pins(history.list())).toEqual(['a']);
  });
});
