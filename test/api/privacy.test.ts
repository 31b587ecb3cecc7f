import { expect, it } from 'vitest';
import { onEachBackend } from '../support/backend.js';
import { LENSTAR_FILE, PASSWORD } from '../support/device-exports.js';
import { dumpStores } from '../support/dump.js';
import { answer, FAKE_KEY, OVERLOADED, SILENCE, SUSPENDED } from '../support/gemini-stand-in.js';
import { jsonFile, TEXT_PDF } from '../support/samples.js';
import { eventually, useCluster } from '../support/suite.js';

const [API_KEY, OWN_KEY, NAME] = ['biom_fake-clinic-key', 'fake-own-gemini-key', 'Quixote, Dulcinea'];
const { patient } = TEXT_PDF.truth.data;
const REPORT = { name: 'Quixote.pdf', bytes: TEXT_PDF.bytes };
const NAMED = { ...TEXT_PDF.truth, data: { ...TEXT_PDF.truth.data, patient: { ...patient, name: NAME } } };

/** A text as it is, and as hex or base64 at any alignment would show it. */
function spellings(text: string): string[] {
  const base64 = [0, 1, 2].map((skip) => btoa(text.slice(skip)).slice(0, -4)).filter(({ length }) => length >= 8);
  return [text, Buffer.from(text).toString('hex'), ...base64];
}

onEachBackend('privacy', (backend) => {
  const env = { LOG_LEVEL: 'debug', API_KEYS_JSON: JSON.stringify({ [API_KEY]: { user_id: 'clinic' } }) };
  const t = useCluster({ backend, serverKey: true, env });

  it("reads a device's export locally, and lets its log-in out nowhere", async () => {
    const read = await t.api.process({ ...LENSTAR_FILE, name: 'export.pdf' }, { engine: 'gemini' });
    const refused = await t.api.process({ ...LENSTAR_FILE, bytes: LENSTAR_FILE.bytes.subarray(0, 140) });
    expect(read.body.metadata.extraction).toMatchObject({ method: 'BiomDIRECT', reader: 'lenstar-xml' });
    expect(refused.body.error.code).toBe('UNREADABLE_FILE');
    expect(t.gemini.calls).toEqual([]);
    expect(JSON.stringify([read.body, refused.body, t.cluster.log, await dumpStores(t.cluster)])).not.toContain(
      PASSWORD,
    );
  });

  it('leaves no patient detail, file name, PIN, job id or key in logs, metrics or stores', async () => {
    const api = t.api.with({ Authorization: `Bearer ${API_KEY}`, 'X-Gemini-API-Key': OWN_KEY });
    t.gemini.reply(OVERLOADED, answer(NAMED));
    const { pin } = (await api.process(REPORT, { biompin: 'true' })).body.biompin;
    await t.api.request(`/api/v1/biom/retrieve?biom_pin=${pin}&api_key=${API_KEY}`);
    await t.api.request(`/pin/${pin}`);
    await t.api.request(`/no-such-route/${pin}`);
    const done = await api.finished((await api.submit(jsonFile(NAMED, 'Quixote.json'), { biompin: 'true' })).body.id);
    await api.post('export', { responses: [{ json_data: done.result, filename: 'Quixote.json' }] });

    const invalid = jsonFile({ ...NAMED.data, right_eye: { AL: NAME } }, 'Quixote.json');
    await api.process(invalid);
    const failed = await api.finished((await api.submit(invalid)).body.id);
    await api.process({ name: 'Quixote.pdf', bytes: Buffer.from(`%PDF-1.4 ${NAME}`) });
    t.gemini.reply(SUSPENDED);
    await api.process(REPORT);
    await t.api.process(REPORT);

    // One job is left in mid-air, with its upload, its caller's key and its local reading in the store.
    t.gemini.reply(OVERLOADED, SILENCE);
    const open = (await api.submit(REPORT)).body.id;
    await eventually(() => expect(t.gemini.calls).toHaveLength(2));

    const stores = await dumpStores(t.cluster);
    const metrics = await Promise.all(
      t.cluster.services.map(async (s) => (await fetch(`${s.operationsUrl}/metrics`)).text()),
    );
    expect(stores.length).toBeGreaterThan(REPORT.bytes.length);
    expect(t.cluster.log).toContain(done.result.metadata.request_id);
    expect(failed.status).toBe('failed');

    const details = ['Quixote', 'Dulcinea', `"${patient.id}"`, patient.date_of_birth!, 'K1_magnitude', '%PDF-1'];
    const secrets = [
      pin,
      pin.slice(0, -7),
      done.result.biompin.pin,
      done.id,
      failed.id,
      open,
      API_KEY,
      OWN_KEY,
      FAKE_KEY,
    ];
    for (const [place, text] of Object.entries({ stores, log: t.cluster.log, metrics: metrics.join() })) {
      const found = [...details, ...secrets, '2001:db8']
        .flatMap(spellings)
        .filter((spelling) => text.includes(spelling));
      expect(found, place).toEqual([]);
    }

    await api.cancel(open);
    expect((await dumpStores(t.cluster)).length).toBeLessThan(stores.length - REPORT.bytes.length);
  });
});
