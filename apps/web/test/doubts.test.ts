import { describe, expect, it } from 'vitest';
import {
  LABEL_PATHS,
  summarise,
  warningOf,
  type BiomResult,
  type Doubt,
  type FieldCheck,
  type Measurements,
  type Verification,
} from '#biometry';
import { readBiomJson } from '#biomjson';
import { SMALL_PDF, TEXT_PDF } from '../../../test/support/samples.js';
import { draftOf, measurementsOf, numberProblem } from '../src/edit/draft.js';
import { doubtLines, withDoubtsFromNotes, withDoubtsInNotes } from '../src/result/doubt-notes.js';
import { vouchedFor, withCarriedDoubts, withVerification } from '../src/result/doubts.js';

const check = (state: FieldCheck['state'], rest = {}): FieldCheck<never> => ({ state, page: null, box: null, ...rest });
const MARK = { code: 'DEVICE_MARK', fields: ['right_eye.ACD'], message: 'OD: marked by the device.' };
const EYES_GUESSED = { code: 'EYES_BY_POSITION', fields: [], message: 'Check the eyes.' };

function uploaded(values: Measurements): BiomResult {
  const context = { filename: 'a.json', requestId: null, appVersion: '1', now: new Date(0) };
  return readBiomJson(Buffer.from(JSON.stringify(values)), context);
}

function read(
  fields: Verification['fields'],
  warnings: Verification['warnings'] = [],
  labels: Verification['labels'] = {},
): BiomResult {
  const extra_data = { notes: 'Dense cataract.\n[To check] Pupil: small', posterior_keratometry: null };
  return withVerification(uploaded({ ...SMALL_PDF.truth, extra_data }), summarise(fields, warnings, labels));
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
    const warnings = [MARK, EYES_GUESSED].map((warning) => ({ ...warning, code: 'NOTED_DOUBT', kind: 'reading' }));
    expect(back.metadata.verification).toEqual({ status: 'review', fields, labels: {}, warnings });
    expect(back.extra_data).toEqual(sent.extra_data);
    expect(withDoubtsInNotes(back).extra_data).toEqual(withDoubtsInNotes(sent).extra_data);
  });

  it('end only for the fields that an edit changes', () => {
    const before = read({ 'right_eye.AL': check('unconfirmed'), 'right_eye.ACD': check('unconfirmed') }, [MARK]);
    expect(edited(before, { id: 'other' })).toEqual(before.metadata.verification);
    expect(edited(before, { 'right_eye.ACD': '3,01' })).toEqual({
      status: 'review',
      fields: { 'right_eye.AL': check('unconfirmed') },
      labels: {},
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

describe('doubts with reasons', () => {
  const SMUDGED: Doubt = { kind: 'digits', reason: 'A smudge (or a fold) covers it.' };
  const NO_HEADING: Doubt = { kind: 'eye', reason: 'No heading says whose it is: OD or OS.' };
  const fields = {
    'right_eye.AL': check('unconfirmed', { doubts: [SMUDGED, NO_HEADING] }),
    'right_eye.PK1_axis': check('unconfirmed', { doubts: [SMUDGED] }),
    'left_eye.PK1_axis': check('unconfirmed', { doubts: [SMUDGED] }),
    'left_eye.PK1_magnitude': check('conflict', { candidates: [5.5], doubts: [NO_HEADING] }),
  };
  const labels = {
    'patient.id': check('conflict', { candidates: ['007', 'a" or "b) [eye] \\ é'], doubts: [SMUDGED] }),
    exam_date: check('unconfirmed', { doubts: [SMUDGED] }),
  };
  const unread = warningOf('VALUE_UNREAD', ['right_eye.PK1_axis', 'left_eye.PK1_axis'], 'Not read.');
  const idConflict = warningOf('LABEL_CONFLICT', ['patient.id'], 'Check the id.');
  const doubted = read(fields, [unread, idConflict], labels);
  const fromNotes = (notes: string): Verification =>
    withDoubtsFromNotes(uploaded({ ...SMALL_PDF.truth, extra_data: { notes, posterior_keratometry: null } })).metadata
      .verification;

  it('are noted by their own reasons', () => {
    expect(doubtLines(doubted, [])).toEqual([
      `OD AL: unconfirmed [digits] ${SMUDGED.reason} [eye] ${NO_HEADING.reason}`,
      `OD PK1 axis: not read [digits] ${SMUDGED.reason}`,
      `OS PK1: conflict (5.50) [eye] ${NO_HEADING.reason}`,
      `OS PK1 axis: not read [digits] ${SMUDGED.reason}`,
    ]);
    expect(doubtLines(doubted, LABEL_PATHS)).toHaveLength(6);
  });

  it('come back from a trip through the server', () => {
    expect(withDoubtsFromNotes(uploaded(withDoubtsInNotes(doubted))).metadata.verification).toEqual({
      status: 'review',
      fields,
      labels,
      warnings: [{ ...idConflict, code: 'NOTED_DOUBT' }],
    });
  });

  it('do not get in the way of notes that an earlier release wrote', () => {
    const notes = '[To check] OD LT: read once, not confirmed\n[To check] OS K1: readings disagree (43.25 or 48.25)';
    expect(fromNotes(notes).fields).toEqual({
      'right_eye.LT': check('unconfirmed'),
      'left_eye.K1_magnitude': check('conflict', { candidates: [43.25, 48.25] }),
    });
  });

  it('survive notes that a person has mangled', () => {
    const { fields, warnings } = fromNotes(
      '[To check] OD AL: conflict ("x" or 023.5)\n[To check] Patient id: conflict ("\\q")',
    );
    expect(fields['right_eye.AL']?.candidates).toEqual([23.5]);
    expect(warnings).toMatchObject([{ code: 'NOTED_DOUBT', fields: ['patient.id'] }]);
  });

  it('about a label end only when it is changed', () => {
    expect(vouchedFor(doubted, 'right_eye.AL').metadata.verification.labels).toEqual(labels);
    expect(edited(doubted, { 'right_eye.ACD': '3.01' }).labels).toEqual(labels);
    const after = edited(doubted, { id: '007' });
    expect([after.labels, after.warnings]).toEqual([{ exam_date: labels.exam_date }, [unread]]);
  });

  it('warn of an unread number until it is typed in or left empty', () => {
    const leftEmpty = vouchedFor(doubted, 'right_eye.PK1_axis');
    expect(leftEmpty.metadata.verification.warnings[0]).toEqual({ ...unread, fields: ['left_eye.PK1_axis'] });
    expect(edited(leftEmpty, { 'left_eye.PK1_axis': '5' }).warnings).toEqual([idConflict]);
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
