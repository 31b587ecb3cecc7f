import { emptyMeasurements, emptyPosteriorEye } from '#biometry';
import { readModelAnswer } from '#biomjson';
import { expect, test } from 'vitest';
import { cleanReport, refusalOf, reportWith } from './support.js';

const answerWith = (changes: Record<string, unknown>) =>
  readModelAnswer(reportWith({ 'data.patient.name': 'Müller, Šárka', ...changes }));

test('a full answer is kept, with initials for the name and without unknown keys', () => {
  expect(answerWith({ 'data.right_eye.TK1': 43, reasoning: 'x' })).toEqual(cleanReport());
});

test('a name in capitals is a name, not initials', () => {
  expect(answerWith({ 'data.patient.name': 'SILVA' }).data.patient.name).toBe('S');
});

test.each([{ data: null }, { data: null, extra_data: { notes: 'An invoice.' } }, { data: {} }, {}])(
  '%j is empty',
  (answer) => {
    expect(readModelAnswer(answer)).toEqual(emptyMeasurements());
  },
);

test('what does not fit the schema becomes null or Other', () => {
  const { data } = answerWith({
    'data.biometer.device_name': 'IOLMaster 500',
    'data.patient.date_of_birth': '03/04/1965',
    'data.patient.gender': 'unknown',
    'data.right_eye.lens_status': 'Silicone',
    'data.right_eye.AL': 'long',
  });
  expect(data.biometer).toEqual({ device_name: 'Other', manufacturer: 'Zeiss' });
  expect(data.patient).toMatchObject({ date_of_birth: null, gender: null });
  expect(data.right_eye).toMatchObject({ lens_status: null, AL: null, ACD: 3.1 });
});

test('numbers out of range are kept, and only posterior powers lose their sign', () => {
  const { data, extra_data } = answerWith({
    'data.right_eye.AL': 234.5,
    'data.right_eye.K1_magnitude': -43,
    'extra_data.posterior_keratometry.right_eye': { PK1_magnitude: -6.1, PK1_axis: -5 },
    'extra_data.posterior_keratometry.left_eye': null,
  });
  expect(data.right_eye).toMatchObject({ AL: 234.5, K1_magnitude: -43 });
  expect(extra_data?.posterior_keratometry?.right_eye).toMatchObject({ PK1_magnitude: 6.1, PK1_axis: -5 });
  expect(extra_data?.posterior_keratometry?.left_eye).toEqual(emptyPosteriorEye());
});

test('the device settles its maker, and whether there is posterior K', () => {
  const { data, extra_data } = answerWith({ 'data.biometer.device_name': 'Argos', 'extra_data.notes': '' });
  expect(data.biometer.manufacturer).toBe('Alcon');
  expect(extra_data).toBeNull();
});

test.each([[null], ['text'], [[]], [{ AL: 23.45 }], [{ data: 'none' }], [{ data: { right_eye: [23.45] } }]])(
  '%j is no answer',
  (answer) => {
    expect(refusalOf(() => readModelAnswer(answer)).code).toBe('GEMINI_BAD_ANSWER');
  },
);
