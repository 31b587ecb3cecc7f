import { LIMITS } from '#biometry';
import { buildExport } from '#exports';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validMeasurements } from '../../biomjson/test/arbitraries.js';
import { bytesOf, read, reportWith } from '../../biomjson/test/support.js';
import { bodyOf, filesOf, NOW, PIN, savedResult, STEM, textOf } from './support.js';

test('holds the table and a JSON file a report, with repeats numbered and no path', async () => {
  const results = ['00123', '00123', '../../x', null, '00123'].map((id) => savedResult({ 'data.patient.id': id }));
  expect(await buildExport('zip', bodyOf(results), NOW)).toMatchObject({
    filename: `${STEM}.zip`,
    contentType: 'application/zip',
  });
  expect(Object.keys(await filesOf(results))).toEqual([
    `${STEM}.csv`,
    'biomapi-00123-iolmaster700.json',
    'biomapi-00123-iolmaster700-2.json',
    'biomapi--x-iolmaster700.json',
    'biomapi-2026-03-04-iolmaster700.json',
    'biomapi-00123-iolmaster700-3.json',
  ]);
});

test('holds only the formats asked for', async () => {
  expect(Object.keys(await filesOf([savedResult()], ['FHIR', 'xlsx', 'xlsx']))).toEqual([
    `${STEM}.xlsx`,
    `${STEM}.fhir.json`,
  ]);
});

test('any valid result comes out as it went in, with its metadata and PIN', async () => {
  const property = fc.asyncProperty(validMeasurements, async (measurements) => {
    const result: any = { ...read(measurements), biompin: PIN };
    result.metadata.extraction.source_app = 'newer';
    result.metadata.verification.fields['right_eye.AL'] = { state: 'confirmed', page: 1, box: [0.1, 0.2, 0.3, 0.4] };
    const [file] = Object.values(await filesOf([result], ['json']));
    expect(JSON.parse(textOf(file))).toEqual(result);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a whole name is cut to initials in every format', async () => {
  const files = await filesOf([reportWith({ 'data.patient.name': 'Ana Silva' })], ['csv', 'json', 'fhir']);
  expect(Object.values(files).map((file) => [/\bAS\b/.test(textOf(file)), textOf(file).includes('Silva')])).toEqual(
    Array(3).fill([true, false]),
  );
});

test.each<[Uint8Array, string]>([
  [bytesOf({}), 'responses'],
  [bodyOf([]), 'responses'],
  [bytesOf({ responses: ['x'] }), 'responses[0].json_data'],
  [bodyOf([savedResult(), null]), 'responses[1].json_data'],
  [bodyOf([savedResult(), reportWith({ 'data.left_eye.AL': 99 })]), 'responses[1].json_data.data.left_eye.AL'],
  [
    bodyOf([reportWith({ 'metadata.schema_version': '2.0.0', 'data.left_eye.axial': 23 })]),
    'responses[0].json_data.data.left_eye.axial',
  ],
  [bodyOf([savedResult()], ['csv', 'pdf']), 'formats'],
])('a bad request (%#) names its field', async (body, field) => {
  await expect(buildExport('zip', body, NOW)).rejects.toMatchObject({ code: 'VALIDATION_ERROR', details: [{ field }] });
});

test('takes 10,000 reports of one name, and no more', async () => {
  const small = { biometer: { device_name: 'Other', manufacturer: 'Other' }, right_eye: { AL: 23 } };
  const names = Object.keys(await filesOf(Array(LIMITS.exportReports).fill(small), ['json']));
  expect([names.length, names.at(-1)]).toEqual([10_000, 'biomapi-2026-03-04-other-10000.json']);
  const tooMany = bodyOf(Array(LIMITS.exportReports + 1).fill(small));
  await expect(buildExport('csv', tooMany, NOW)).rejects.toMatchObject({
    status: 413,
    message: expect.stringContaining('10,000'),
  });
});

test.each([
  ['too many bytes', () => new Uint8Array(LIMITS.exportBytes + 1)],
  ['a text that no result can hold', () => bodyOf([reportWith({ 'extra_data.notes': 'a'.repeat(3_000_000) })])],
  ['a flood of tiny values', () => bytesOf(`{"responses":[{"json_data":[${'[],'.repeat(600_000)}[]]}]}`)],
])('refuses %s', async (_, body) => {
  await expect(buildExport('csv', body(), NOW)).rejects.toMatchObject({ code: 'EXPORT_TOO_LARGE' });
});
