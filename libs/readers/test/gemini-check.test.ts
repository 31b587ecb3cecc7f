import { describe, expect, it } from 'vitest';
import { setNumber, type Measurements } from '#biometry';
import { verify } from '#readers';
import { check, documentOf, numbersOf, read, scanned, typed, warningsOf, type Print, type Result } from './pages.js';
import { IOLMASTER_700, LENSTAR, UNKNOWN_LAYOUT } from './reports.js';

/** Checks the right answer, after `spoil` has changed it, against the page. */
async function checkAnswer(print: Print, spoil: (answer: Measurements) => unknown, page = print.text): Promise<Result> {
  const { data, extra_data } = await read(typed(page));
  const answer = { data, extra_data };
  spoil(answer);
  return check(documentOf([print]), answer);
}

const stateOf = (result: Result, path: 'right_eye.AL'): string | undefined => result.verification.fields[path]?.state;

describe.each([
  ['a known layout in a text layer', typed(IOLMASTER_700), true],
  ['a known layout on a scan', scanned(IOLMASTER_700), false],
  ['an unknown layout in a text layer', typed(UNKNOWN_LAYOUT), false],
  ['an unknown layout on a scan', scanned(UNKNOWN_LAYOUT), false],
])('Gemini against %s', (_name, print, isExact) => {
  it('is verified when it is right', async () => {
    expect((await checkAnswer(print, () => null)).verification.status).toBe('verified');
  });

  it.each([
    ['a slipped digit', 'AL', 23.45, 23.46],
    ['TK for K1', 'K1_magnitude', 43.25, 43.31],
    ['mean K for K1', 'K1_magnitude', 43.25, 43.67],
    ['AQD for ACD', 'ACD', 3.12, 2.58],
    ['a value out of range', 'AL', 23.45, 234.5],
  ] as const)('is caught giving %s', async (_fault, field, printed, claimed) => {
    const result = await checkAnswer(print, ({ data }) => (data.right_eye[field] = claimed));
    expect(result.verification.fields[`right_eye.${field}`]).toMatchObject({
      state: 'conflict',
      candidates: [printed, claimed],
      page: 1,
    });
    expect(result.data.right_eye[field]).toBe(isExact ? printed : null);
    expect(result.verification.fields['left_eye.AL']?.state).toBe('confirmed');
  });

  it('is caught swapping the eyes', async () => {
    const result = await checkAnswer(
      print,
      ({ data }) => ([data.right_eye, data.left_eye] = [data.left_eye, data.right_eye]),
    );
    const measured = Object.entries(result.verification.fields).filter(([path]) => /AL|ACD|K\d/.test(path));
    expect(measured.map(([, { state }]) => state)).toEqual(Array(12).fill('conflict'));
    expect([result.data.right_eye.AL, result.data.left_eye.AL, result.data.left_eye.LT]).toEqual(
      isExact ? [23.45, 23.61, null] : [null, null, null],
    );
  });

  it('is not believed when it invents a value', async () => {
    const result = await checkAnswer(print, ({ data }) => (data.right_eye.WTW = 11.9));
    expect([result.verification.fields['right_eye.WTW']?.state, result.data.right_eye.WTW]).toEqual(['conflict', null]);
    expect(result.verification.status).toBe('review');
  });

  it("leaves the page's value where it gives none", async () => {
    const result = await checkAnswer(print, ({ data }) => (data.right_eye.AL = null));
    expect([result.data.right_eye.AL, stateOf(result, 'right_eye.AL')]).toEqual([23.45, 'confirmed']);
  });
});

describe('where the local reading is weak', () => {
  it('Gemini confirms a number that OCR read once', async () => {
    const result = await checkAnswer(scanned(UNKNOWN_LAYOUT, { second: null }), () => null);
    expect(result.verification.status).toBe('verified');
  });

  it.each([
    ['K1', 'K1_magnitude', 43.31],
    ['ACD', 'ACD', 2.58],
  ] as const)('a look-alike is still caught when the label %s was not read', async (label, field, claimed) => {
    const print = scanned(UNKNOWN_LAYOUT.replace(new RegExp(`  ${label} .*`), ''));
    const result = await checkAnswer(print, ({ data }) => (data.right_eye[field] = claimed), UNKNOWN_LAYOUT);
    expect(result.verification.fields[`right_eye.${field}`]).toMatchObject({
      state: 'conflict',
      candidates: [claimed],
    });
  });

  it.each([
    ['on a scan that was read badly', scanned(UNKNOWN_LAYOUT, { second: null })],
    ['where OCR saw the number but not its label', scanned(`${UNKNOWN_LAYOUT}\n\n  W?W 119`)],
  ])('a value that only Gemini has is kept, unconfirmed, %s', async (_name, print) => {
    const result = await checkAnswer(print, ({ data }) => (data.right_eye.WTW = 11.9), UNKNOWN_LAYOUT);
    expect([result.verification.fields['right_eye.WTW']?.state, result.data.right_eye.WTW]).toEqual([
      'unconfirmed',
      11.9,
    ]);
  });

  it('the only eye of a page cannot be moved to the other side', async () => {
    const print = scanned('OS\nAL 23.61 mm\nWTW 11.9 mm');
    const result = await checkAnswer(
      print,
      ({ data }) => ([data.right_eye, data.left_eye] = [data.left_eye, data.right_eye]),
    );
    expect(numbersOf(result)).toBe('OD AL (23.61), WTW (11.9); OS AL 23.61, WTW 11.9');
  });

  it('a page without headings confirms nothing', async () => {
    const result = await checkAnswer(scanned('AL 23.61 mm'), () => null, 'OD\nAL 23.61 mm');
    expect([numbersOf(result), warningsOf(result)]).toEqual(['OD AL 23.61?', ['EYE_UNKNOWN']]);
  });

  it('with no local reading, values are unconfirmed, and impossible ones withheld', async () => {
    const answer = await read(typed('LENSTAR\nOD\nAL 23.45\nLT 4.51'));
    answer.data.right_eye.LT = 45.1;
    setNumber(answer, 'right_eye', 'PK1_magnitude', 6.1);
    const result = verify(null, answer);
    expect([numbersOf(result), result.extra_data]).toEqual(['OD AL 23.45?, LT (45.1)', null]);
  });

  it('with neither reading, nothing is found', () => {
    expect(() => verify(null, null)).toThrow(expect.objectContaining({ code: 'NO_BIOMETRY_FOUND' }));
  });
});

describe('labels', () => {
  const spoil = ({ data }: Measurements): void => {
    data.patient.id = '00477';
    data.patient.name = 'EA';
    data.biometer = { device_name: 'EyestarES900', manufacturer: 'HaagStreit' };
  };

  it('come from an exact source, with a warning', async () => {
    const { data, verification } = await checkAnswer(typed(LENSTAR), spoil);
    expect([data.patient.id, data.patient.name, data.biometer.device_name]).toEqual(['00471', 'AE', 'LenstarLS900']);
    expect(verification.warnings[1]?.message).toContain('Patient id: the evidence disagrees');
    expect(verification.warnings.map(({ fields }) => fields[0])).toEqual(['biometer.device_name', 'patient.id']);
  });

  it('are withheld when OCR and Gemini disagree', async () => {
    expect((await checkAnswer(scanned(LENSTAR), spoil)).data.patient.id).toBeNull();
  });

  it("do not take Gemini's guess at an ambiguous birth date", async () => {
    const result = await checkAnswer(
      typed('DOB: 03/04/1950\nOD\nAL 23.45'),
      ({ data }) => (data.patient.date_of_birth = '1950-03-04'),
    );
    expect([result.data.patient.date_of_birth, warningsOf(result)]).toEqual([null, ['AMBIGUOUS_BIRTH_DATE']]);
  });
});
