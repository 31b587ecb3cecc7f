import { expect, it } from 'vitest';
import { LIMITS, MIB } from '#biometry';
import { onEachBackend } from '../support/backend.js';
import { sendRaw } from '../support/raw-http.js';
import { jsonFile, SCAN, SMALL_PDF, TEXT_PDF, TYPED } from '../support/samples.js';
import { useCluster } from '../support/suite.js';

onEachBackend('/process with no key', (backend) => {
  const t = useCluster({ backend, env: { UPLOAD_TIMEOUT_SECONDS: '10' } });

  it('reads a PDF, and says where each confirmed number stands', async () => {
    const { status, body, headers } = await t.api.process({ ...TEXT_PDF, name: 'Müller.PDF' });
    expect(status).toBe(200);
    expect(body).toMatchObject({ ...TEXT_PDF.truth, biompin: null });
    expect(body.metadata).toMatchObject({
      request_id: headers.get('x-request-id'),
      extraction: { method: 'BiomDIRECT', reader: 'iolmaster-700', filename: 'Müller.PDF' },
      verification: {
        fields: { 'left_eye.AL': { state: 'confirmed', page: expect.any(Number), box: expect.any(Array) } },
      },
    });
    expect(headers.get('cache-control')).toBe('no-store');
    expect(await t.api.used()).toEqual({ biomai: 0, biomai_byok: 0, biomjson: 1, retrieve: 0 });
  });

  it('reads a scan by its content, whatever its extension', async () => {
    expect((await t.api.process({ ...SCAN, name: 'scan.png' })).body).toMatchObject(SCAN.truth);
  });

  it.each(['report', '1.2.3.4', 'report.docx'])('reads a report that is named %s', async (name) => {
    expect((await t.api.process({ ...SMALL_PDF, name })).body).toMatchObject(SMALL_PDF.truth);
  });

  it('refuses other content before it becomes a job', async () => {
    const { status, body } = await t.api.submit({ name: 'notes.pdf', bytes: Buffer.from('hello') });
    expect([status, body.error.code]).toEqual([400, 'UNSUPPORTED_FILE_TYPE']);
  });

  it('takes JSON, whatever the engine and Gemini key', async () => {
    const { body } = await t.api.with({ 'X-Gemini-API-Key': 'not a key' }).process(TYPED, { engine: 'gemini' });
    expect(body).toMatchObject(TEXT_PDF.truth);
    expect(body.metadata.verification.fields).toEqual({});
  });

  const cut = ({ bytes }: { bytes: Uint8Array }) => bytes.subarray(0, bytes.length / 2);
  const outOfRange = jsonFile({ ...TEXT_PDF.truth.data, right_eye: { AL: 234 } }).bytes;

  it.each([
    ['empty.pdf', Buffer.alloc(0), 400, 'EMPTY_FILE', /empty/],
    ['cut.pdf', cut(TEXT_PDF), 400, 'UNREADABLE_FILE', /cut off|incomplete/],
    ['cut.jpg', cut(SCAN), 400, 'UNREADABLE_FILE', /cut off|incomplete/],
    ['text.pdf', Buffer.from('hello'), 400, expect.stringMatching(/^UN/), /PDF/],
    ['report.docx', Buffer.from('PK\x03\x04'), 400, 'UNSUPPORTED_FILE_TYPE', /Office.*PDF/],
    ['big.pdf', Buffer.alloc(LIMITS.fileBytes + 1), 413, 'FILE_TOO_LARGE', /64 MiB/],
    ['big.json', Buffer.alloc(LIMITS.jsonBytes + 1), 413, 'FILE_TOO_LARGE', /1 MiB/],
    ['cut.json', cut(TYPED), 400, 'INVALID_JSON', /JSON/],
    ['range.json', outOfRange, 422, 'VALIDATION_ERROR', /right_eye\.AL/],
  ])('refuses %s at no cost', async (name, bytes, status, code, message) => {
    const answer = await t.api.process({ name, bytes });
    expect(answer).toMatchObject({
      status,
      body: { success: false, error: { code, message: expect.stringMatching(message) } },
    });
    expect(answer.headers.get('access-control-allow-origin')).toBe('*');
    expect((await t.api.used()).biomjson).toBe(0);
  });

  it('still reads after all those', async () => {
    expect((await t.api.process(SMALL_PDF)).body).toMatchObject(SMALL_PDF.truth);
  });

  it('names a wrong field, a missing file and a missing key', async () => {
    const codeOf = async (answer: Promise<any>) => (await answer).body.error.code;
    const { body } = await t.api.process(SMALL_PDF, { engine: 'magic', biompin: 'perhaps' });
    expect(body.error.details.map(({ field }: any) => field).sort()).toEqual(['biompin', 'engine']);
    expect(await codeOf(t.api.process(SMALL_PDF, { engine: 'gemini' }))).toBe('ENGINE_UNAVAILABLE');
    expect(await codeOf(t.api.request('/api/v1/biom/process', { method: 'POST' }))).toBe('NO_FILE');
    expect(await codeOf(t.api.request('/api/v1/biom/process', { method: 'POST', body: new FormData() }))).toBe(
      'NO_FILE',
    );
    expect(await codeOf(t.api.request('/api/v1/nothing'))).toBe('NOT_FOUND');
    expect(await codeOf(t.api.request('/api/v1/biom/jobs/%zz'))).toBe('BAD_REQUEST');
  });

  const head = (length: number) => [
    'POST /api/v1/biom/process HTTP/1.1',
    'Host: localhost',
    'Connection: close',
    'Content-Type: multipart/form-data; boundary=b',
    `Content-Length: ${length}`,
  ];

  it('gets its 413 through to a client that writes everything first', async () => {
    expect((await sendRaw(t.cluster.url, head(70 * MIB), Buffer.alloc(70 * MIB))).status).toBe(413);
  });

  it.runIf(backend === 'postgres')('gives up on a sender that stalls', async () => {
    expect((await sendRaw(t.cluster.url, head(1000), '--b')).status).toBe(408);
  });
});
