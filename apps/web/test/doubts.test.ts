import { describe, expect, it } from 'vitest';
import { summarise, type BiomResult, type FieldCheck, type Measurements, type Verification } from '#biometry';
import { readBiomJson } from '#biomjson';
import { SMALL_PDF, TEXT_PDF } from '../../../test/support/samples.js';
import { draftOf, measurementsOf, numberProblem } from '../src/edit/draft.js';
import { withDoubtsFromNotes, withDoubtsInNotes } from '../src/result/doubt-notes.js';
import { vouchedFor, withCarriedDoubts, withVerification } from '../src/result/doubts.js';

const check = (state: FieldCheck['state'], rest = {}): FieldCheck => ({ state, page: null, box: null, ...rest });
const MARK = { code: 'DEVICE_MARK', fields: ['right_eye.ACD'], message: 'OD: marked by the device.' };
const EYES_GUESSED = { code: 'EYES_BY_POSITION', fields: [], message: 'Check the eyes.' };

function uploaded(values: Measurements): BiomResult {
  const context = { filename: 'a.json', requestId: null, appVersion: '1', now: new Date(0) };
  return readBiomJson(Buffer.from(JSON.stringify(values)), context);
}

function read(fields: Verification['fields'], warnings: Verification['warnings'] = []): BiomResult {
  const extra_data = { notes: 'Dense cataract.\n[To check] Pupil: small', posterior_keratometry: null };
  return withVerification(uploaded({ ...SMALL_PDF.truth, extra_data }), summarise(fields, warnings));
}

function edited(before: BiomResult, typed: object): Verification {
  return withCarriedDoubts(before, uploaded(measurementsOf({ ...draftOf(before), ...typed }))).metadata.verification;
}

describe('doubts', () => {
  it('come back from a trip through the server, beside the notes of the user', () => {
    const fields = {
      'right_eye.K1_axis': check('unconfirmed'),
      'left_eye.PK1_magnitude': check('conflict', { candidates: [-5.5, 5.555] }),
      'left_eye.keratometric_index': check('conflict', { candidates: [] }),
    };
    const sent = read(fields, [MARK, EYES_GUESSED]);
    const back = withDoubtsFromNotes(uploaded(withDoubtsInNotes(sent)));
    const warnings = [MARK, EYES_GUESSED].map((warning) => ({ ...warning, code: 'NOTED_DOUBT' }));
    expect(back.metadata.verification).toEqual({ status: 'review', fields, warnings });
    expect(back.extra_data).toEqual(sent.extra_data);
    expect(withDoubtsInNotes(back).extra_data).toEqual(withDoubtsInNotes(sent).extra_data);
  });

  it('end only for the fields that an edit changes', () => {
    const before = read({ 'right_eye.AL': check('unconfirmed'), 'right_eye.ACD': check('unconfirmed') }, [MARK]);
    expect(edited(before, { id: 'other' })).toEqual(before.metadata.verification);
    expect(edited(before, { 'right_eye.ACD': '3,01' })).toEqual({
      status: 'review',
      fields: { 'right_eye.AL': check('unconfirmed') },
      warnings: [],
    });
  });

  it('about the whole report outlast any edit', () => {
    expect(edited(read({}, [EYES_GUESSED]), { 'right_eye.ACD': '3.01' }).warnings).toEqual([EYES_GUESSED]);
  });

  it('that a person settles leave the result unchecked, never verified', () => {
    const conflict = { code: 'VALUE_CONFLICT', fields: ['left_eye.AL'], message: 'Disagrees.' };
    const before = read({ 'right_eye.AL': check('confirmed'), 'left_eye.AL': check('conflict') }, [conflict]);
    expect(vouchedFor(before, 'left_eye.AL').metadata.verification).toMatchObject({
      status: 'unchecked',
      warnings: [],
    });
  });
});

describe('the form', () => {
  it('gives back what it was filled with, to the last digit', () => {
    const values = structuredClone(TEXT_PDF.truth);
    values.data.exam_date = '2025-11-19';
    values.data.right_eye.AL = 23.4567;
    values.data.left_eye.K1_axis = 0;
    expect(measurementsOf(draftOf(values))).toEqual(values);
  });

  it.each([
    ['AL', '23,45', null],
    ['AL', ' ', null],
    ['AL', '2345', 'Must be 14–40 mm'],
    ['AL', '23.4.5', 'Enter a number alone'],
    ['K1_axis', '90,5', 'Enter a whole number'],
  ] as const)('judges %s "%s"', (field, text, problem) => expect(numberProblem(field, text)).toBe(problem));
});
