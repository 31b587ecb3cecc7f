import { describe, expect, it } from 'vitest';
import { check, documentOf, doubtsOf, numbersOf, read, scanned, typed, warningsOf } from './pages.js';
import { IOLMASTER_700, LENSTAR } from './reports.js';

const REPORT = 'Patient ID: 00471    Date of birth: 14/03/1950\nExam date: 20/01/2026\nOD   Phakic\nAL 23.45 mm';
const LETTER =
  'Patient: Sample, Ben\nPatient ID: 93002\nDate of birth: 25/11/1961\nThank you for seeing him.\nWe plan no further visit.';

describe('an id or a date on a scan', () => {
  it('is confirmed by a second look, and says where it stands', async () => {
    const { labels } = (await read(scanned(REPORT))).verification;
    expect(Object.keys(labels!)).toEqual(['patient.id', 'patient.date_of_birth', 'exam_date', 'right_eye.lens_status']);
    for (const label of Object.values(labels!))
      expect(label).toMatchObject({
        state: 'confirmed',
        doubts: [],
        evidence: ['second_recogniser'],
        page: 1,
        box: expect.any(Array),
      });
  });

  it.each([
    ['read once', { second: null }, 'readOnce'],
    ['read with a letter for a digit', { second: REPORT.replace('00471', 'OO471') }, 'readOnce'],
    ['hard to read', { confidence: 0.5 }, 'unclearPrint'],
  ])('is unconfirmed when %s', async (_name, options, doubt) => {
    const result = await read(
      scanned(REPORT.replace('OD', 'Right eye'), { second: REPORT.replace('OD', 'Right eye'), ...options }),
    );
    expect([result.data.patient.id, doubtsOf(result, 'patient.id')]).toEqual(['00471', [doubt]]);
  });

  it.each([
    ['patient.id', '00471', '00477', ['00471', '00477']],
    ['patient.date_of_birth', '1950', '1956', ['1950-03-14', '1956-03-14']],
    ['exam_date', '20/01', '26/01', ['2026-01-20', '2026-01-26']],
  ] as const)('%s is withheld when the recognisers differ', async (path, printed, seen, candidates) => {
    const result = await read(scanned(REPORT, { second: REPORT.replace(printed, seen) }));
    expect(result.verification.labels?.[path]).toMatchObject({ state: 'conflict', candidates });
    expect(JSON.stringify(result.data)).not.toContain(candidates[0]);
    expect(result.verification).toMatchObject({
      status: 'review',
      warnings: [{ code: 'LABEL_CONFLICT', kind: 'reading', fields: [path] }],
    });
  });

  it('is settled by a page on which both agree', async () => {
    const result = await read(scanned(REPORT.replace('00471', '00477'), { second: REPORT }), scanned(REPORT));
    expect([result.data.patient.id, result.verification.labels?.['patient.id']?.state]).toEqual(['00471', 'confirmed']);
  });
});

describe('a label that only Gemini gave', () => {
  it.each(['right_eye.post_refractive', 'patient.id'] as const)('is not confirmed: %s', async (path) => {
    const answer = await read(typed('ID: 00471\nOD\nLVC: Untreated\nAL 23.45 mm'));
    const result = await check(documentOf([typed('OD\nAL 23.45 mm')]), answer);
    expect([result.verification.labels?.[path]?.state, doubtsOf(result, path)]).toEqual([
      'unconfirmed',
      ['onlyGemini'],
    ]);
    expect(result.verification.warnings).toContainEqual(
      expect.objectContaining({ code: 'LABEL_UNCONFIRMED', fields: [path] }),
    );
  });

  it("is withheld when it is a cover letter's", async () => {
    const answer = await read(typed(`${LETTER}\nOD\nAL 23.45 mm`));
    const result = await check(documentOf([typed(LETTER), typed('OD\nAL 23.45 mm')]), answer);
    expect(result.data.patient).toEqual({ name: null, id: null, date_of_birth: null, gender: null });
    expect(doubtsOf(result, 'patient.id')).toEqual(['fromLetter']);
  });
});

describe('identity comes from the report itself', () => {
  it('and never from a letter before it', async () => {
    const result = await read(typed(LETTER), typed('OD\nAL 23.45 mm'));
    expect([numbersOf(result), result.data.patient.id, result.data.patient.name]).toEqual(['OD AL 23.45', null, null]);
  });

  it('with a warning where the letter is about somebody else', async () => {
    const result = await read(typed(LETTER), typed(REPORT));
    expect([result.data.patient.id, warningsOf(result)]).toEqual(['00471', ['OTHER_PATIENT_NAMED']]);
  });

  it.each(['14 March 1950', '14-Mar-1950', 'Mar 14, 1950'])(
    'also from a line with no labels that ends in %s',
    async (date) => {
      const { patient } = (await read(typed(LENSTAR.replace('14.03.1950   ', date)))).data;
      expect([patient.name, patient.date_of_birth]).toEqual(['AE', '1950-03-14']);
    },
  );
});

describe('a page that names nobody, after one that does', () => {
  const OTHER_EYE = 'OS\nAL 23.61 mm';

  it("may be anybody's on a scan", async () => {
    const result = await read(scanned(REPORT), scanned(OTHER_EYE));
    expect([numbersOf(result), doubtsOf(result, 'left_eye.AL')]).toEqual([
      'OD AL 23.45; OS AL (23.61)',
      ['unnamedPage'],
    ]);
  });

  it.each([
    ['counts itself as the second', scanned(`${OTHER_EYE}\nPage 2 of 2`)],
    ['is the headless rest of a PDF', typed(OTHER_EYE)],
  ])("is the patient's if it %s", async (_name, page) => {
    expect(numbersOf(await read(scanned(REPORT), page))).toBe('OD AL 23.45; OS AL 23.61');
  });

  it("is the patient's if it repeats the values", async () => {
    const headless = IOLMASTER_700.slice(IOLMASTER_700.indexOf('  OD: Cyl')).replace('LT: ---', 'LT: 0.80 mm');
    expect((await read(scanned(IOLMASTER_700), scanned(headless))).data.left_eye.LT).toBe(0.8);
  });
});

describe('of two examinations', () => {
  const later = REPORT.replace('23.45 mm', '23.52 mm\nACD 3.01 mm');
  const earlier = `${REPORT.replace('2026', '2021')}\nACD 3.12 mm`;

  it('the later is read, though OCR misread its label', async () => {
    const result = await read(scanned(earlier), scanned(later.replace('Exam date', 'Date 0f measurement')));
    expect(numbersOf(result)).toBe('OD AL 23.52, ACD 3.01');
  });

  it('neither is confirmed where one has no date', async () => {
    const result = await read(typed(earlier), typed(later.replace('Exam date: 20/01/2026\n', '')));
    expect(doubtsOf(result, 'right_eye.AL')).toEqual(['maybeNotLatest']);
  });
});

it('refuses a theatre list with a row for each patient', async () => {
  const list =
    'Patient        Eye    AL       ACD\nSample, Ann    OD     23.45    3.12\nModel, Ben     OS     24.10    3.40';
  await expect(read(typed(list))).rejects.toThrow('more than one patient');
});
