import { BiomError, emptyEye, LIMITS } from '#biometry';
import { readExportRequest, readModelAnswer } from '#biomjson';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { validMeasurements } from './arbitraries.js';
import { bytesOf, cleanReport, read, refusalOf, reportWith } from './support.js';

const MODEL_READING = {
  method: 'BiomAI',
  timestamp: '2025-01-02T03:04:05.678901Z',
  filename: 'scan.pdf',
  byok: true,
  llm: 'gemini-x',
  input_schema_version: null,
  llm_api_metrics: {
    prompt_token_count: 900,
    cached_content_token_count: 450,
    candidates_token_count: 80,
    thoughts_token_count: 20,
    total_token_count: 1000,
    cache_hit_ratio: 0.5,
  },
  llm_performance: { llm_response_time_seconds: 2.5, retry_attempts: 1, total_retry_delay_seconds: 0.5 },
};

describe('shapes', () => {
  test('a bare data object is read, and gets metadata', () => {
    const { data } = cleanReport();
    expect(read(data)).toEqual({
      data,
      extra_data: null,
      metadata: {
        schema_version: '1.0.0',
        app_version: '9.9.9',
        request_id: 'request-1',
        extraction: {
          method: 'BiomDIRECT',
          timestamp: '2026-03-04T05:06:07.000Z',
          filename: 'upload.json',
          input_schema_version: '1.0.0',
          reader: null,
        },
        verification: { status: 'unchecked', fields: {}, labels: {}, warnings: [] },
      },
      biompin: null,
    });
  });

  test('a script may leave out whatever it does not know', () => {
    const right_eye = { lens_status: 'Phakic', AL: 23.5, K1_magnitude: 42.5, K2_magnitude: 44 };
    const biometer = { device_name: 'Other', manufacturer: 'Other' };
    const result = read({
      data: { biometer, patient: { gender: 'Female' }, right_eye, left_eye: {} },
      extra_data: { notes: 'x' },
    });
    expect(result.data).toEqual({
      biometer,
      patient: { name: null, id: null, date_of_birth: null, gender: 'Female' },
      right_eye: { ...emptyEye(), ...right_eye },
      left_eye: emptyEye(),
      exam_date: null,
    });
    expect(result.extra_data).toEqual({ notes: 'x', posterior_keratometry: null });
  });

  test('a result from before schema 1.0.0 is read without a warning', () => {
    const metadata = { extraction: { method: 'BiomHAND' }, biompin: { pin: 'old-pin-123456' } };
    const old = reportWith({
      success: true,
      metadata,
      'data.patient.id': undefined,
      'data.patient.patient_id': '00123',
    });
    expect(read(old)).toEqual(read(cleanReport()));
  });

  test.each(['[]', 'null', '"text"', '{}', '{"data": null}', '{"success": false, "error": {}}'])(
    '%s is no result',
    (file) => {
      expect(refusalOf(() => read(file)).status).toBe(422);
    },
  );

  test('one answer names every wrong field', () => {
    const { details } = refusalOf(() => read(reportWith({ 'data.right_eye.AL': 1, 'data.left_eye.LT': 'thick' })));
    expect(details?.map(({ field }) => field)).toEqual(['data.right_eye.AL', 'data.left_eye.LT']);
  });
});

describe('metadata', () => {
  test("a model's provenance is kept; the old PIN and verification are not", () => {
    const verification = { status: 'verified', fields: { 'right_eye.AL': { state: 'confirmed' } }, warnings: [] };
    const metadata = { schema_version: '1.2.3', request_id: 'old', extraction: MODEL_READING, verification };
    const result = read(reportWith({ metadata, biompin: { pin: 'old-pin-123456' } }));
    expect(result.metadata).toEqual({
      ...read(cleanReport()).metadata,
      extraction: { ...MODEL_READING, input_schema_version: '1.2.3' },
    });
    expect(result.biompin).toBeNull();
  });

  test('newer results have no metrics or file name', () => {
    const extraction = { method: 'BiomAI', timestamp: '2025-01-02T03:04:05+01:00', llm: 'gemini-x', source_app: 'x' };
    expect(read(reportWith({ 'metadata.extraction': extraction })).metadata).toMatchObject({
      extraction: { timestamp: '2025-01-02T02:04:05.000Z', filename: 'upload.json', llm_api_metrics: null },
      verification: { warnings: [] },
    });
  });

  test('an upload cannot claim a local reader', () => {
    const upload = reportWith({ 'metadata.extraction': { method: 'BiomDIRECT', reader: 'iolmaster-700' } });
    expect(read(upload).metadata.extraction).toMatchObject({ reader: null });
  });

  test.each(['2.0.0', '0.9.0', '10.0', 2])('schema version %j is refused before its fields are judged', (version) => {
    const error = refusalOf(() => read(reportWith({ 'metadata.schema_version': version, 'data.right_eye.AL': 23450 })));
    expect(error).toMatchObject({
      code: 'UNSUPPORTED_SCHEMA_VERSION',
      details: [{ field: 'metadata.schema_version' }],
    });
  });

  test('unusual values, a wrong maker and unknown keys warn', () => {
    const changes = {
      'data.left_eye.AL': 24.5,
      'data.biometer.manufacturer': 'Tomey',
      'data.right_eye.K3': 44,
      extra: 1,
    };
    const { verification } = read(reportWith(changes)).metadata;
    expect(verification.status).toBe('review');
    expect(verification.warnings.map(({ code, fields }) => [code, fields[0]])).toEqual([
      ['AL_ASYMMETRY', 'right_eye.AL'],
      ['DEVICE_MISMATCH', 'biometer.device_name'],
      ['UNKNOWN_KEY', 'right_eye.K3'],
      ['UNKNOWN_KEY', 'extra'],
    ]);
  });
});

describe('limits', () => {
  const nested = (levels: number): unknown =>
    reportWith({ 'metadata.x': JSON.parse('['.repeat(levels - 2) + ']'.repeat(levels - 2)) });

  test('size', () => {
    const text = JSON.stringify(cleanReport());
    const full = text + ' '.repeat(LIMITS.jsonBytes - Buffer.byteLength(text));
    expect(read(full).data.right_eye.AL).toBe(23.45);
    expect(refusalOf(() => read(`${full} `)).code).toBe('FILE_TOO_LARGE');
    expect(refusalOf(() => read('\ufeff \n')).code).toBe('EMPTY_FILE');
  });

  test('depth', () => {
    expect(read(nested(LIMITS.jsonDepth)).data.right_eye.AL).toBe(23.45);
    expect(refusalOf(() => read(nested(LIMITS.jsonDepth + 1))).code).toBe('JSON_TOO_DEEP');
    expect(refusalOf(() => read('['.repeat(500_000))).code).toBe('JSON_TOO_DEEP');
  });

  test('notes may be long, but an id may not', () => {
    const notes = `a${'\u0301\u0316'.repeat(200_000)}`;
    expect(read(reportWith({ 'extra_data.notes': notes })).extra_data?.notes === notes).toBe(true);
    const { details } = refusalOf(() => read(reportWith({ 'data.patient.id': '7'.repeat(LIMITS.textCharacters + 1) })));
    expect(details).toEqual([{ field: 'data.patient.id', message: expect.stringContaining('longer than 255') }]);
  });

  test('a huge value is not quoted whole', () => {
    expect(refusalOf(() => read(reportWith({ 'data.right_eye.AL': '9'.repeat(900_000) }))).message.length).toBeLessThan(
      200,
    );
  });
});

describe('properties', () => {
  test('any valid result survives a round trip', () => {
    const property = fc.property(validMeasurements, fc.boolean(), (measurements, byModel) => {
      const first = read({ ...measurements, metadata: byModel ? { extraction: MODEL_READING } : undefined });
      expect({ data: first.data, extra_data: first.extra_data }).toEqual(measurements);
      expect(read(first)).toEqual(first);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  const saved = reportWith({ metadata: { schema_version: '1.0.0', extraction: MODEL_READING }, biompin: { pin: 'x' } });
  const text = JSON.stringify(saved, null, 1);
  const lines = text.split('\n');
  const oneValueChanged = fc.tuple(fc.nat(lines.length - 1), fc.json({ maxDepth: 2 })).map(([at, json]) =>
    lines
      .with(
        at,
        lines[at]!.replace(/: .*?(,?)$/, (all, comma) =>
          all.endsWith('{') ? `: ${json}, "x": {` : `: ${json}${comma}`,
        ),
      )
      .join('\n'),
  );
  const oneStretchChanged = fc
    .tuple(fc.nat(text.length), fc.nat(20), fc.string())
    .map(([at, length, other]) => text.slice(0, at) + other + text.slice(at + length));

  test.each<[string, (file: string | Uint8Array) => unknown]>([
    ['an upload', read],
    [
      'an export',
      (file) => readExportRequest(typeof file === 'string' ? bytesOf(`{"responses":[{"json_data":${file}}]}`) : file),
    ],
  ])('%s throws nothing but BiomError', (_, take) => {
    const property = fc.property(fc.oneof(fc.uint8Array(), fc.json(), oneValueChanged, oneStretchChanged), (file) => {
      try {
        take(file);
      } catch (error) {
        expect(error).toBeInstanceOf(BiomError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });

  test("nor does a model's answer", () => {
    const property = fc.property(fc.oneof(fc.json(), oneValueChanged), (answer) => {
      try {
        readModelAnswer(JSON.parse(answer));
      } catch (error) {
        expect(error).toMatchObject({ code: 'GEMINI_BAD_ANSWER' });
      }
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});
