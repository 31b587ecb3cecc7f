import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { validMeasurements } from '../../libs/biomjson/test/arbitraries.js';
import { jsonFile, TEXT_PDF } from '../support/samples.js';
import { useCluster } from '../support/suite.js';

const t = useCluster({ workers: 0 });

it('carries any valid result through JSON, a PIN and an export unchanged', async () => {
  const survives = fc.asyncProperty(validMeasurements, async (measurements) => {
    const { body } = await t.api.process(jsonFile(measurements), { biompin: 'true' });
    expect({ data: body.data, extra_data: body.extra_data }).toEqual(measurements);
    expect((await t.api.retrieve(body.biompin.pin)).body).toEqual(body);
    const zip = await t.api.post('export', { responses: [{ json_data: body, filename: 'a.json' }], formats: ['json'] });
    const [bytes] = Object.values(unzipSync(zip.body));
    expect(JSON.parse(Buffer.from(bytes).toString())).toEqual(body);
    expect((await t.api.process({ name: 'again.json', bytes })).body).toMatchObject(measurements);
  });
  await fc.assert(survives, { seed: 3, numRuns: 15 });
});

it('answers any JSON with a result or a refusal', async () => {
  const paths = [
    'data',
    'data.patient',
    'data.patient.name',
    'data.patient.id',
    'data.left_eye.AL',
    'extra_data',
    'metadata',
  ];
  const damaged = fc.tuple(fc.constantFrom(...paths), fc.jsonValue({ stringUnit: 'binary' })).map(([path, value]) => {
    const file: any = structuredClone(TEXT_PDF.truth);
    const keys = path.split('.');
    keys.slice(0, -1).reduce((parent, key) => parent[key], file)[keys.at(-1)!] = value;
    return file;
  });
  const neverFails = fc.asyncProperty(fc.oneof(fc.jsonValue(), damaged), async (value) => {
    expect((await t.api.process(jsonFile(value))).status).toBeLessThan(500);
    expect((await t.api.post('csv', { responses: [{ json_data: value }] })).status).toBeLessThan(500);
  });
  await fc.assert(neverFails, { seed: 4, numRuns: 150 });
});
