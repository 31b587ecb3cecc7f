import { describe, expect, it } from 'vitest';
import { DEVICE_HINTS, readReport } from '#readers';
import { PROFILES } from '../src/devices/profiles/index.js';
import * as page from './device-pages.js';
import { documentOf, doubtsOf, numbersOf, read, scanned, typed, warningsOf } from './pages.js';

const [OD_K, OS_K] = ['K1 43.25, K1@ 95, K2 44.1, K2@ 5', 'K1 43.5, K1@ 80, K2 44.35, K2@ 170'];
const PENTACAM = 'OD ACD 3.4, K1 43.3, K1@ 95, K2 44.1, K2@ 5, CCT 553, PK1 6.2, PK1@ 176, PK2 6.5, PK2@ 86';
const ADA = { name: 'AE', id: '00471' };

describe.each([
  {
    reader: 'argos',
    pages: [page.ARGOS],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, WTW 13.05, LT 4.51, CCT 541, n 1.3375; OS AL 23.61, ACD 3.2, ${OS_K}, WTW 12.9, LT 4.44, CCT 552, n 1.3375`,
    data: { patient: { ...ADA, date_of_birth: '1950-03-14' }, exam_date: '2026-01-20' },
  },
  {
    reader: 'oa-2000',
    pages: [page.OA_2000],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, WTW 11.91, LT 4.51, CCT 541, n 1.3375; OS AL 23.61, ACD 3.2, ${OS_K}, WTW 12.02, LT 4.44, CCT 552, n 1.3375`,
    data: { patient: { ...ADA, date_of_birth: '1950-10-14', gender: 'Female' }, exam_date: '2026-01-20' },
  },
  {
    reader: 'al-scan',
    pages: [page.AL_SCAN],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, CCT 541, n 1.3375; OS AL 23.61, ${OS_K}, CCT 552, n 1.3375`,
    data: { patient: { ...ADA, date_of_birth: '1950-10-14' }, left_eye: { lens_status: 'Pseudophakic' } },
  },
  {
    reader: 'aladdin',
    pages: [page.ALADDIN],
    numbers: `OD AL 23.45, ${OD_K}, CCT 541; OS AL 23.61, ${OS_K}, CCT 552`,
    data: { patient: ADA },
  },
  {
    reader: 'anterion',
    pages: [page.ANTERION],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, LT 4.51, CCT 541; OS AL 23.61, ACD 4.7, ${OS_K}, CCT 552`,
    data: { right_eye: { lens_status: 'Phakic' }, left_eye: { lens_status: 'Pseudophakic' } },
  },
  {
    reader: 'lenstar',
    pages: [page.LENSTAR_RADIUS_FIRST],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, LT 4.51, CCT 541, n 1.3375; OS AL 23.61, ACD 3.2, ${OS_K}, LT 4.44, CCT 552, n 1.3375`,
    data: { patient: ADA, exam_date: '2026-01-20' },
  },
  {
    reader: 'galilei',
    pages: [page.GALILEI_G6],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, WTW 11.91, LT 4.51, CCT 541, n 1.3375`,
    data: { patient: { ...ADA, date_of_birth: '1950-03-14' }, exam_date: '2026-01-20' },
  },
  {
    reader: 'galilei',
    pages: [page.GALILEI_G2],
    numbers:
      'OD ACD 3.12, K1 43.4, K1@ 96, K2 44.2, K2@ 6, WTW 11.91, CCT 544, n 1.3375, PK1 6.05, PK1@ 171, PK2 6.38, PK2@ 81',
    data: { biometer: { device_name: 'Other' } },
  },
  {
    reader: 'colombo',
    pages: [page.COLOMBO],
    numbers: `OD AL 23.45, ACD 3.12, ${OD_K}, LT 4.51, CCT 541; OS AL 23.61, ACD 3.2, ${OS_K}, LT 4.44, CCT 552`,
    data: { patient: { ...ADA, date_of_birth: '1950-03-14' } },
  },
  {
    reader: 'myopia-master',
    pages: [page.MYOPIA_MASTER, page.MYOPIA_FORECAST],
    numbers: 'OD AL 23.45; OS AL 23.61',
    data: { patient: { ...ADA, date_of_birth: '2014-03-14' }, exam_date: '2026-01-20' },
  },
  {
    reader: 'iolmaster-700',
    pages: [page.IOLMASTER_700_CORNEA],
    numbers: `OD ${OD_K}, PK1 5.66, PK1@ 2, PK2 6.14, PK2@ 92; OS ${OS_K}, PK1 5.8, PK1@ 175, PK2 6.11, PK2@ 85`,
    data: { biometer: { device_name: 'IOLMaster700' } },
  },
  { reader: 'pentacam', pages: [page.PENTACAM], numbers: PENTACAM, data: { patient: { name: 'AE' } } },
])('$reader', ({ reader, pages, numbers, data }) => {
  it.each([typed, scanned])('is read whole: %o', async (print) => {
    const prints = pages.map((text) => print(text));
    const result = await read(...prints);
    expect(numbersOf(result)).toBe(numbers);
    expect(result.data).toMatchObject(data);
    expect(warningsOf(result)).not.toContain('EYE_UNKNOWN');
    expect((await readReport(documentOf(prints))).reader).toBe(reader);
  });
});

it("tells Gemini each profile's hint", () => {
  expect(DEVICE_HINTS).toHaveLength(PROFILES.length);
});

describe("a device's marks and notices", () => {
  it('hold the (!) after SE against K', async () => {
    const { warnings } = (await read(typed(page.IOLMASTER_700_CORNEA))).verification;
    const marked = warnings.filter(({ code }) => code === 'DEVICE_MARK').flatMap(({ fields }) => fields);
    expect(marked).toEqual(['right_eye.K1_magnitude', 'right_eye.K2_magnitude']);
  });

  const iolMaster500 = (rows: string): string =>
    `  OD\n${rows}\n  K1: 43.25 D / 7.80 mm @ 95°\n  K2: 44.10 D / 7.65 mm @ 5°\n  IOLMaster Advanced Technology`;

  it('do not make a length of the SNR after "Evaluation!"', async () => {
    const { data } = await read(typed(iolMaster500('  Comp. AL: Evaluation!   (SNR = 23.4)')));
    expect([data.right_eye.AL, data.right_eye.K1_magnitude]).toEqual([null, 43.25]);
  });

  it('tell of laser surgery by the formula, unconfirmed', async () => {
    const result = await read(typed(iolMaster500('  Formula: Haigis-L (myopic)\n  AL: 26.45 mm (SNR = 120.5)')));
    expect(result.data.right_eye.post_refractive).toBe('Myopic LVC');
    expect(doubtsOf(result, 'right_eye.post_refractive')).toEqual(['surgeryByFormula']);
  });

  it('leave an axis unconfirmed that is marked neither flat nor steep', async () => {
    const result = await read(typed('PENTACAM\nOD\nK1: 43.3D    Axis: 95.2°\nK2: 44.1D'));
    expect(numbersOf(result)).toBe('OD K1 43.3, K1@ 95?, K2 44.1, K2@ 5?');
  });
});

it('does not take single readings in even steps for a scale', async () => {
  const rows = [561, 560, 559, 558, 557].map((thickness, at) => `  ${at + 1}       23.4${at}    ${thickness}`);
  const table = ['OD', '          AL       CCT', ...rows, '  Mean    23.42    559'];
  expect(numbersOf(await read(typed(table.join('\n'))))).toBe('OD AL 23.42, CCT 559');
});

describe("OCR's slips", () => {
  it.each([
    ['a quality label read as the left eye', 'QS: OK', 'OS: OK'],
    ['a title that has run together', 'Cornea Back', 'Comea Back '],
    ['a lost letter in the second line of a label', '(flat)', '(lat) '],
    ['lost minus signs', ': -6.', ':  6.'],
  ])('change nothing on a Pentacam: %s', async (_, printed, misread) => {
    expect(numbersOf(await read(scanned(page.PENTACAM.replaceAll(printed, misread))))).toBe(PENTACAM);
  });

  it.each([
    ['confirms it, if it is at right angles to the other', '@  5°', 'K1@ 95, K2 44.1, K2@ 5,'],
    ['confirms neither, if it is not', '@  8°', /K1@ (\(|95\?).*K2@ (\(|8\?)/],
  ])('of a lone digit of an axis go to the second recogniser, which %s', async (_, seen, numbers) => {
    const [text, second] = ['@    ', seen].map((axis) => page.OA_2000.replace('@  5°', axis));
    const result = await read(scanned(text!, { second: second!.replace(/@ {2}(\d°)/, '@$1  ') }));
    expect(numbersOf(result)).toMatch(numbers);
  });

  it('do not make the left eye of a lens table\'s "IOL"', async () => {
    const result = await read(scanned('OD\nAL 23.45 mm\n\nI OL\nACD 3.12 mm\nLT 4.51 mm'));
    expect(numbersOf(result)).toBe('OD AL 23.45, ACD 3.12, LT 4.51');
  });

  it('do not make the examination a birth date', async () => {
    const { data } = await read(scanned(page.OA_2000.replace('/Oct/', '/0ct/')));
    expect(data.patient.date_of_birth).toBe('1950-10-14');
  });

  it("cost no initial where the second recogniser sees the name's spaces", async () => {
    const text = page.OA_2000.replace('ADA EXAMPLE', 'ADAMARIE EXAMPLE ');
    const { data } = await read(scanned(text, { second: text.replace('ADAMARIE EXAMPLE ', 'ADA MARIE EXAMPLE') }));
    expect(data.patient.name).toBe('AME');
  });
});

describe("a biometer's report, and then a tomographer's", () => {
  const ALADDIN = `OD AL 23.45, ${OD_K}, CCT 541; OS AL 23.61, ${OS_K}, CCT 552`;

  it.each([
    ['in that order', [page.ALADDIN, page.GALILEI_G2]],
    ['the other way round', [page.GALILEI_G2, page.ALADDIN]],
  ])('give posterior K from the tomographer, and nothing else: %s', async (_, pages) => {
    const result = await read(...pages.map(typed));
    expect(numbersOf(result)).toBe(ALADDIN.replace(';', ', PK1 6.05, PK1@ 171, PK2 6.38, PK2@ 81;'));
    expect(result.data.biometer.device_name).toBe('Aladdin');
    expect(result.extra_data?.posterior_keratometry?.pk_device_name).toBe('Galilei');
    expect(warningsOf(result)).not.toContain('MULTIPLE_EXAMS');
  });

  it.each([
    ['of another day', page.GALILEI_G2.replace('Jan 20', 'Jan 19')],
    ['without a date', page.GALILEI_G2.replace('2026 Jan 20 - 09:35', '')],
    ['under an id with a further digit', page.GALILEI_G2.replace('00471', '100471')],
  ])('stay apart, with a warning: %s', async (_, tomography) => {
    const result = await read(typed(page.ALADDIN), typed(tomography));
    expect([numbersOf(result), warningsOf(result)]).toEqual([ALADDIN, expect.arrayContaining(['MULTIPLE_EXAMS'])]);
  });
});
