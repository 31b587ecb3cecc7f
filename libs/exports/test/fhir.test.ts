import { NUMBER_SLOTS } from '#biometry';
import { indexStructureDefinitionBundle, validateResource } from '@medplum/core';
import { readJson } from '@medplum/definitions';
import fc from 'fast-check';
import { Fhir } from 'fhir';
import { beforeAll, expect, test } from 'vitest';
import { validMeasurements } from '../../biomjson/test/arbitraries.js';
import { filesOf, savedResult, STEM, textOf } from './support.js';

beforeAll(() => {
  indexStructureDefinitionBundle(readJson('fhir/r4/profiles-types.json'));
  indexStructureDefinitionBundle(readJson('fhir/r4/profiles-resources.json'));
});

async function bundleOf(...results: unknown[]): Promise<any> {
  return JSON.parse(textOf((await filesOf(results, ['fhir']))[`${STEM}.fhir.json`]));
}

const resourcesOf = (bundle: any, type: string): any[] =>
  bundle.entry.map(({ resource }: any) => resource).filter(({ resourceType }: any) => resourceType === type);
const observation = (bundle: any, text: string): any =>
  resourcesOf(bundle, 'Observation').find(({ code }) => code.text === text);

/** Each validator misses what the other catches, and both miss empty lists and loose references. */
function expectValid(bundle: any): void {
  expect(validateResource(bundle).filter(({ severity }) => severity === 'error')).toEqual([]);
  const { messages } = new Fhir().validate(bundle, { errorOnUnexpected: true });
  expect(messages.filter(({ severity }) => severity === 'error' || severity === 'fatal')).toEqual([]);
  const urls = bundle.entry.map(({ fullUrl }: any) => fullUrl);
  expect(new Set(urls).size).toBe(urls.length);
  JSON.stringify(bundle, (key, value) => {
    expect([[], {}, '', null]).not.toContainEqual(value);
    if (key === 'reference') expect(urls).toContain(value);
    return value;
  });
}

function readFromReport(): any {
  const result = savedResult({ 'data.right_eye.WTW': 13.5, 'data.left_eye.LT': null });
  const { fields, warnings } = result.metadata.verification;
  for (const { path } of NUMBER_SLOTS) fields[path] = { state: 'confirmed', page: 1, box: null };
  fields['left_eye.AL'].state = 'unconfirmed';
  fields['left_eye.ACD'].state = fields['left_eye.LT'].state = 'conflict';
  warnings.push({ code: 'DEVICE_MARK', fields: ['right_eye.ACD'], message: 'Marked as borderline.' });
  return result;
}

test('any valid result gives a valid bundle', async () => {
  expectValid(await bundleOf(readFromReport(), ...fc.sample(validMeasurements, { seed: 1, numRuns: 12 })));
});

test('the checks do catch a broken bundle', async () => {
  for (const fault of [{ status: 'done' }, { effectiveDateTime: '15.01.2026' }, { note: [] }]) {
    const bundle = await bundleOf(savedResult());
    Object.assign(resourcesOf(bundle, 'Observation')[0], fault);
    expect(() => expectValid(bundle)).toThrow();
  }
});

test('an observation has its eye, unit, patient and date', async () => {
  const bundle = await bundleOf(savedResult());
  expect(bundle.timestamp).toBe('2026-03-04T05:06:07.000Z');
  expect(resourcesOf(bundle, 'Patient')).toEqual([
    {
      resourceType: 'Patient',
      identifier: [{ value: '00123' }],
      name: [{ text: 'ŠM' }],
      gender: 'female',
      birthDate: '1965-04-23',
    },
  ]);
  expect(observation(bundle, 'Axial length, left eye')).toMatchObject({
    valueQuantity: { value: 23.61, code: 'mm' },
    bodySite: { coding: [{ code: '1290031003' }], text: 'Left eye' },
    effectiveDateTime: '2026-01-15',
  });
  expect(observation(bundle, 'Flat K axis, right eye').valueQuantity).toMatchObject({ value: 0, code: 'deg' });
  expect(observation(bundle, 'Steep posterior K, right eye').valueQuantity).toMatchObject({
    value: 6.31,
    code: '[diop]',
  });
});

test('LOINC codes only AL and CCT; every other code is in the bundle itself', async () => {
  const bundle = await bundleOf(savedResult());
  const [own] = resourcesOf(bundle, 'CodeSystem');
  const foreign = resourcesOf(bundle, 'Observation').flatMap(({ code }) =>
    code.coding
      .filter(
        (coding: any) => coding.system !== own.url || !own.concept.some((concept: any) => concept.code === coding.code),
      )
      .map((coding: any) => `${code.text}: ${coding.system} ${coding.code}`),
  );
  expect(foreign).toEqual([
    'Axial length, right eye: http://loinc.org 64742-0',
    'Central corneal thickness, right eye: http://loinc.org 79825-6',
    'Axial length, left eye: http://loinc.org 66067-0',
    'Central corneal thickness, left eye: http://loinc.org 79826-4',
  ]);
});

test('only a confirmed value that nothing warns of is final', async () => {
  const bundle = await bundleOf(readFromReport());
  const doubted = (note: string) => ({ status: 'preliminary', note: [{ text: expect.stringContaining(note) }] });
  expect(observation(bundle, 'Axial length, right eye').status).toBe('final');
  expect(observation(bundle, 'Axial length, left eye')).toMatchObject(doubted('nothing to confirm'));
  expect(observation(bundle, 'Anterior chamber depth, left eye')).toMatchObject(doubted('disagree'));
  expect(observation(bundle, 'Anterior chamber depth, right eye')).toMatchObject(doubted('borderline'));
  expect(observation(bundle, 'White-to-white, right eye')).toMatchObject(doubted('outside the usual'));
  const withheld = observation(bundle, 'Lens thickness, left eye');
  expect(withheld).toMatchObject({ ...doubted('disagree'), dataAbsentReason: { coding: [{ code: 'error' }] } });
  expect(withheld).not.toHaveProperty('valueQuantity');
});

test('an unread value is absent, and each doubt gives its own reason', async () => {
  const result = savedResult({ 'data.left_eye.LT': null, 'data.left_eye.AL': null, 'data.left_eye.lens_status': null });
  const doubted = (state: string, reason: string) => ({ state, doubts: [{ kind: 'digits', reason }, 'junk'] });
  Object.assign(result.metadata.verification, {
    fields: { 'left_eye.LT': doubted('unconfirmed', 'Smudged.'), 'left_eye.AL': doubted('conflict', 'Struck out.') },
    labels: {
      'left_eye.lens_status': doubted('conflict', 'Two are ticked.'),
      'right_eye.lens_status': { state: 'confirmed' },
    },
  });
  const bundle = await bundleOf(result);
  expectValid(bundle);
  const absent = (code: string, text: string) => ({
    status: 'preliminary',
    dataAbsentReason: { coding: [{ code }] },
    note: [{ text }],
  });
  expect(observation(bundle, 'Lens thickness, left eye')).toMatchObject(absent('unknown', 'Smudged.'));
  expect(observation(bundle, 'Axial length, left eye')).toMatchObject(absent('error', 'Struck out.'));
  expect(observation(bundle, 'Lens status, left eye')).toMatchObject(absent('error', 'Two are ticked.'));
  expect(observation(bundle, 'Lens status, right eye').status).toBe('final');
});

test('typed values are never final', async () => {
  const statuses = resourcesOf(await bundleOf(savedResult()), 'Observation').map(({ status }) => status);
  expect(statuses).toEqual(Array(32).fill('preliminary'));
});
