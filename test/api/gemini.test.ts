import { setTimeout as sleep } from 'node:timers/promises';
import { PDFDocument } from 'pdf-lib';
import { describe, expect, it } from 'vitest';
import { newCaller } from '../support/api.js';
import { onEachBackend } from '../support/backend.js';
import {
  answer,
  answerText,
  BARE_429,
  OVERLOADED,
  quotaError,
  SILENCE,
  SUSPENDED,
} from '../support/gemini-stand-in.js';
import { SMALL_PDF } from '../support/samples.js';
import { eventually, useCluster } from '../support/suite.js';

const RIGHT = answer(SMALL_PDF.truth);
const GEMINI = { engine: 'gemini' };
const OWN_KEY = { 'X-Gemini-API-Key': 'fake-own-key' };
const warningsOf = (body: any) => body.metadata.verification.warnings.map(({ code }: any) => code);

const blank = await PDFDocument.create();
blank
  .addPage()
  .drawText('Minutes of the meeting of the building committee, with nothing about any eye in them.', { size: 9 });
const NO_REPORT = { name: 'minutes.pdf', bytes: await blank.save() };

onEachBackend('Gemini', (backend) => {
  const t = useCluster({ backend, workers: 2, serverKey: true, env: { RATE_LIMIT_BIOMAI: '2' } });

  it('answers after 429 and 503, with two retries and one slot', async () => {
    t.gemini.reply(BARE_429, OVERLOADED, RIGHT);
    const { body } = await t.api.process(SMALL_PDF);
    expect(body.data.right_eye).toEqual(SMALL_PDF.truth.data.right_eye);
    expect(body.metadata.extraction).toMatchObject({
      method: 'BiomAI',
      byok: false,
      llm: 'gemini-stand-in',
      llm_api_metrics: { total_token_count: 1800, cache_hit_ratio: 0 },
      llm_performance: { retry_attempts: 2 },
    });
    const [first, second, third] = t.gemini.calls.map(({ at }) => at);
    expect(second - first).toBeGreaterThanOrEqual(500);
    expect(third - second).toBeGreaterThanOrEqual(1000);
    expect(body.metadata.extraction.llm_performance.total_retry_delay_seconds).toBeGreaterThanOrEqual(1.5);
    expect(await t.api.used()).toMatchObject({ biomai: 1, biomjson: 0 });
  });

  it('gives 503 after four calls that get 503', async () => {
    t.gemini.reply(OVERLOADED);
    const { status, headers } = await t.api.process(SMALL_PDF, GEMINI);
    expect([status, t.gemini.calls.length, headers.has('retry-after')]).toEqual([503, 4, true]);
    expect((await t.api.used()).biomai).toBe(0);
  });

  it('falls back to a device reader, and moves the slot', async () => {
    t.gemini.reply(OVERLOADED);
    const { body, headers } = await t.api.process(SMALL_PDF);
    expect(body).toMatchObject({ ...SMALL_PDF.truth, metadata: { extraction: { method: 'BiomDIRECT' } } });
    expect(warningsOf(body)).toContain('GEMINI_FALLBACK');
    expect(headers.get('ratelimit')).toMatch(/^"biomjson";r=299;/);
    expect(await t.api.used()).toMatchObject({ biomai: 0, biomjson: 1 });
  });

  it('counts the tokens of an answer that was cut off, and gives 502 for an unusable one', async () => {
    t.gemini.reply(answerText('{"da', 'MAX_TOKENS'), RIGHT);
    expect((await t.api.process(SMALL_PDF)).body.metadata.extraction.llm_api_metrics.total_token_count).toBe(3600);
    t.gemini.reply(answerText('Sorry.'));
    expect((await t.api.process(SMALL_PDF, GEMINI)).status).toBe(502);
  });

  it("charges a caller's own key to its own bucket, and never falls back from a rejected one", async () => {
    const api = t.api.with(OWN_KEY);
    t.gemini.reply(RIGHT, SUSPENDED);
    expect((await api.process(SMALL_PDF)).body.metadata.extraction.byok).toBe(true);
    const { status, body } = await api.process(SMALL_PDF);
    expect([status, body.error.code]).toEqual([400, 'GEMINI_KEY_REJECTED']);
    expect(JSON.stringify(body)).not.toContain('fake-own-key');
    expect(t.gemini.calls.map(({ headers }) => headers['x-goog-api-key'])).toEqual(['fake-own-key', 'fake-own-key']);
    expect(await api.used()).toMatchObject({ biomai: 0, biomai_byok: 1, biomjson: 0 });
  });

  it('reads locally once the Gemini bucket is full, if a device reader can', async () => {
    t.gemini.reply(RIGHT);
    for (let i = 0; i < 2; i++) await t.api.process(SMALL_PDF);
    expect(warningsOf((await t.api.process(SMALL_PDF)).body)).toContain('GEMINI_FALLBACK');
    for (const refused of [await t.api.process(SMALL_PDF, GEMINI), await t.api.process(NO_REPORT)]) {
      expect(refused).toMatchObject({ status: 429, body: { error: { message: expect.stringContaining('biomai') } } });
      expect(refused.headers.has('retry-after')).toBe(true);
    }
    expect(t.gemini.calls).toHaveLength(2);
    expect(await t.api.used()).toMatchObject({ biomai: 2, biomjson: 1 });
  });

  it('caps the answers that held no report', async () => {
    t.gemini.reply(answer({ data: null }));
    const statuses = [];
    for (let i = 0; i < 3; i++) statuses.push((await t.api.process(NO_REPORT, GEMINI)).status);
    expect([statuses, t.gemini.calls.length]).toEqual([[422, 422, 429], 2]);
    expect((await t.api.used()).biomai).toBe(0);
  });

  it('refuses two patients that only Gemini saw, and sends it no broken file', async () => {
    t.gemini.reply(answer({ ...SMALL_PDF.truth, multiple_patients: true }));
    expect((await t.api.process(SMALL_PDF)).body.error.code).toBe('MULTIPLE_PATIENTS');
    expect((await t.api.process({ name: 'cut.pdf', bytes: SMALL_PDF.bytes.subarray(0, 99) })).status).toBe(400);
    expect(t.gemini.calls).toHaveLength(1);
  });

  it('stops the job when its caller hangs up', async () => {
    t.gemini.reply(SILENCE);
    const leave = new AbortController();
    t.api.process(SMALL_PDF, GEMINI, leave.signal).catch(() => undefined);
    await eventually(() => expect(t.gemini.calls).toHaveLength(1));
    leave.abort();
    await eventually(() => expect(t.gemini.calls[0].abandoned).toBe(true), 20_000);
    await eventually(async () => expect((await t.api.used()).biomai).toBe(0), 5000);
  });

  it("slows nobody else for a 429 on a caller's key, and all workers for one on the server's", async () => {
    const stranger = () => newCaller(t.cluster.url);
    t.gemini.reply(quotaError('50s', 'RequestsPerMinute'), RIGHT);
    expect((await t.api.with(OWN_KEY).process(SMALL_PDF, GEMINI)).headers.get('retry-after')).toBe('50');
    expect((await stranger().process(SMALL_PDF, GEMINI)).status).toBe(200);

    t.gemini.reply(quotaError('50s', 'RequestsPerMinute'), RIGHT);
    for (let i = 0; i < 5; i++) expect((await stranger().process(SMALL_PDF, GEMINI)).status).toBe(503);
    expect(t.gemini.calls).toHaveLength(1);
    expect((await t.api.with(OWN_KEY).process(SMALL_PDF, GEMINI)).status).toBe(200);
  });
});

describe('a silent Gemini', () => {
  const t = useCluster({ serverKey: true, env: { BIOMAI_TIMEOUT_SECONDS: '6', JOB_TIMEOUT_SECONDS: '3' } });

  it('gives 504 at the limit, and the job stops', async () => {
    t.gemini.reply(SILENCE);
    const sentAt = Date.now();
    expect((await t.api.process(SMALL_PDF, GEMINI)).status).toBe(504);
    expect(Date.now() - sentAt).toBeGreaterThanOrEqual(5990);
    await eventually(() => expect(t.gemini.calls[0].abandoned).toBe(true));
    await sleep(1000);
    expect(t.gemini.calls).toHaveLength(1);
    expect(await t.cluster.gateways[0].metric('biomapi_queue_jobs')).toBe(0);
    expect((await t.api.used()).biomai).toBe(0);
  });

  it('is replaced by the local reading just before the limit', async () => {
    t.gemini.reply(SILENCE);
    expect(warningsOf((await t.api.process(SMALL_PDF)).body)).toContain('GEMINI_FALLBACK');
  });

  it('fails a polled job at its own limit', async () => {
    t.gemini.reply(SILENCE);
    const job = await t.api.finished((await t.api.submit(SMALL_PDF, GEMINI)).body.id);
    expect(job).toMatchObject({ status: 'failed', error: { code: 'TIMEOUT' } });
  });
});

describe('a server set to local', () => {
  const t = useCluster({ serverKey: true, env: { BIOMAI_ENGINE: 'local' } });

  it('sends nothing to Google, whoever brings a key', async () => {
    const api = t.api.with(OWN_KEY);
    expect((await api.process(SMALL_PDF, { engine: 'auto' })).body.metadata.extraction.method).toBe('BiomDIRECT');
    expect((await api.process(SMALL_PDF, GEMINI)).status).toBe(400);
    await api.request('/api/v1/biom/usage?validate=true');
    expect(await api.status()).toMatchObject({ status: 'operational', engine: 'local', gemini_configured: false });
    expect([...t.gemini.calls, ...t.gemini.keyChecks]).toEqual([]);
  });
});
