import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { sendRaw } from '../support/raw-http.js';
import { SMALL_PDF, TEXT_PDF } from '../support/samples.js';
import { answer } from '../support/gemini-stand-in.js';
import { useCluster } from '../support/suite.js';

// Each request is written out as that client puts it on the wire, and each assertion is something that client reads.

const t = useCluster({ env: { API_KEYS_JSON: '{"biom_key": {"user_id": "clinic"}}' } });
const { data, extra_data } = TEXT_PDF.truth;

function multipart(boundary: string, file: [name: string, type: string, bytes: Uint8Array | string], fields: object) {
  const [filename, type, bytes] = file;
  const part = (name: string) => `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  const rest = Object.entries(fields).map(([name, value]) => `${part(name)}\r\n\r\n${value}\r\n`);
  const pieces = [`${part('file')}; filename="${filename}"\r\nContent-Type: ${type}\r\n\r\n`, bytes, '\r\n', ...rest];
  const body = Buffer.concat([...pieces, `--${boundary}--\r\n`].map((piece) => Buffer.from(piece)));
  return { type: `multipart/form-data; boundary=${boundary}`, body };
}

async function send(line: string, headers: string[], content?: { type: string; body: Buffer }) {
  const about = content ? [`Content-Type: ${content.type}`, `Content-Length: ${content.body.length}`] : [];
  const head = [`${line} HTTP/1.1`, 'Host: localhost', ...headers, ...about, 'Connection: close'];
  const raw = await sendRaw(t.cluster.url, head, content?.body);
  return { ...raw, json: /content-type: application\/json/i.test(raw.head) ? JSON.parse(String(raw.body)) : undefined };
}

const asJson = (value: unknown) => ({ type: 'application/json', body: Buffer.from(JSON.stringify(value)) });

describe('the official command line', () => {
  const OLD = ['Accept-Encoding: identity', 'User-Agent: Python-urllib/3.11', 'Authorization: Bearer biom_key'];
  const NEW = [...OLD, 'X-Biomapi-Integrator-Id: biomapi.cli'];
  const BOUNDARY = `----BiomAPI${'0123456789abcdef'.repeat(2)}`;
  const upload = (headers: string[], file: Parameters<typeof multipart>[1], fields: object) =>
    send('POST //api/v1/biom/process', headers, multipart(BOUNDARY, file, fields));

  it('processes, retrieves, uploads the saved answer again, and makes a CSV of it', async () => {
    const name = 'João "Zé" a\\b.PDF';
    const { json: saved } = await upload(OLD, [name, 'application/pdf', TEXT_PDF.bytes], { biompin: 'true' });
    expect(Object.keys(saved)).toEqual(['data', 'extra_data', 'metadata', 'biompin']);
    expect(saved.data).toMatchObject({ patient: data.patient, biometer: { device_name: 'IOLMaster700' } });
    expect(saved.metadata.extraction.filename).toBe(name);
    expect((await send(`GET //api/v1/biom/retrieve?biom_pin=${saved.biompin.pin}`, OLD)).json).toEqual(saved);

    const again = await upload(OLD, ['saved.json', 'application/json', JSON.stringify(saved, null, 2)], {
      biompin: 'false',
    });
    expect(again.json).toMatchObject({ data: saved.data, extra_data: saved.extra_data, biompin: null });

    const csv = await send(
      'POST /api/v1/biom/csv',
      OLD,
      asJson({ responses: [{ json_data: saved, filename: 'a.json' }] }),
    );
    const rows = String(csv.body)
      .split('\r\n')
      .map((row) => row.split(','));
    expect(csv.head).toMatch(/content-disposition: attachment; filename="?biometry_export\.csv/i);
    expect(rows.map((row) => row.length)).toEqual([28, 28, 28, 1]);
    expect(rows[1].slice(0, 9).join()).toBe('a.json,1,IOLMaster700,Zeiss,AL,0609561,1947-10-20,Male,25.4');
    expect([rows[2][1], rows[2][26]]).toEqual(['0', saved.biompin.pin]);
  });

  it('sends a service tier and its own Gemini key, and exports a ZIP', async () => {
    t.gemini.reply(answer(SMALL_PDF.truth));
    const fields = { biompin: 'true', service_tier: 'slow' };
    const { json } = await upload(
      [...NEW, 'X-Gemini-Api-Key: fake-own'],
      ['a.pdf', 'application/pdf', SMALL_PDF.bytes],
      fields,
    );
    expect(json.metadata.extraction).toMatchObject({ method: 'BiomAI', byok: true });
    const request = { responses: [{ json_data: json, filename: 'a.json' }], formats: ['csv', 'xlsx', 'json'] };
    const zip = await send('POST /api/v1/biom/export', NEW, asJson(request));
    expect(
      Object.keys(unzipSync(zip.body))
        .map((name) => name.split('.').pop())
        .sort(),
    ).toEqual(['csv', 'json', 'xlsx']);
  });

  it('prints usage and status, and the limit in a 413', async () => {
    for (const path of ['/api/v1/biom/usage', '/api/v1/status']) {
      const { status, json } = await send(`GET ${path}`, NEW);
      expect([status, json.error]).toEqual([200, undefined]);
    }
    const { status, json } = await upload(NEW, ['a.pdf', 'application/pdf', Buffer.alloc(65 << 20)], {
      biompin: 'true',
    });
    expect([status, json.error.message]).toEqual([413, expect.stringContaining('64 MiB')]);
  });
});

describe('CYL, from a page on another origin', () => {
  const HEADERS = ['Accept: application/json', 'Origin: https://cyl.example'];
  const upload = (bytes: Uint8Array) =>
    send(
      'POST /api/v1/biom/process',
      HEADERS,
      multipart('----WebKitFormBoundary7MA4YWxk', ['a%22.pdf', 'application/pdf', bytes], { biompin: 'true' }),
    );

  it('gets K with its index, both posterior eyes, and a PIN it can keep', async () => {
    const { json, head } = await upload(TEXT_PDF.bytes);
    expect(head).toContain('Access-Control-Allow-Origin: *');
    expect(json.data.left_eye).toMatchObject({ keratometric_index: 1.3375, K1_axis: data.left_eye.K1_axis });
    expect(json.extra_data.posterior_keratometry).toEqual(extra_data!.posterior_keratometry);
    expect(json.biompin).toEqual({
      pin: expect.stringMatching(/^[a-z]+-[a-z]+-\d{6}$/),
      expires_at: expect.stringMatching(/Z$/),
      db_id: (await send('GET /api/v1/status', HEADERS)).json.db_id,
    });
    expect((await send(`GET /api/v1/biom/retrieve?biom_pin=${json.biompin.pin}`, HEADERS)).json.biompin).toEqual(
      json.biompin,
    );
  });

  it('can see the status of an error, and may send keys after a preflight', async () => {
    expect((await upload(Buffer.from('x'))).head).toMatch(/^HTTP\/1.1 400.*Access-Control-Allow-Origin: \*/s);
    const asked = 'authorization,x-biomapi-integrator-id,x-gemini-api-key';
    const preflight = [...HEADERS, 'Access-Control-Request-Method: POST', `Access-Control-Request-Headers: ${asked}`];
    expect((await send('OPTIONS /api/v1/biom/process', preflight)).head).toContain(
      `Access-Control-Allow-Headers: ${asked}`,
    );
  });
});

it('gives Cer-ai a PIN for its bare file', async () => {
  const file =
    '{"data":{"biometer":{"device_name":"Other","manufacturer":"Other"},"patient":{"gender":"Female"},"right_eye":{"lens_status":"Phakic",' +
    '"AL":23.5,"ACD":3.1,"CCT":550.0,"K1_magnitude":42.5,"K2_magnitude":44.0,"keratometric_index":1.3375},"left_eye":{}},"extra_data":{"notes":"..."}}';
  const headers = ['Accept: application/json', 'X-Biomapi-Integrator-Id: cer-ai'];
  const form = multipart('cerai0123', ['cerai-escrs.json', 'application/json', file], { biompin: 'true' });
  const { json } = await send('POST /api/v1/biom/process', headers, form);
  expect(json.biompin).toMatchObject({ pin: expect.stringMatching(/\d{6}$/), expires_at: expect.any(String) });
  expect(json.data).toMatchObject({ right_eye: { CCT: 550, K1_axis: null }, left_eye: { AL: null } });
});
