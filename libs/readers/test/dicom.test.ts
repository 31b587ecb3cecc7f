import { describe, expect, it } from 'vitest';
import type { DicomDataset } from '#pages';
import { check, documentOf, numbersOf, scanned, typed, type Print, type Result } from './pages.js';
import { IOLMASTER_700, IOLMASTER_700_NUMBERS } from './reports.js';

interface Tags {
  [tag: string]: string | number | Tags[];
}

function datasetOf(tags: Tags): DicomDataset {
  return {
    text: (tag) => (typeof tags[tag] === 'string' ? tags[tag] : null),
    number: (tag, vr) => (typeof tags[tag] !== 'number' ? null : vr === 'FL' ? Math.fround(tags[tag]) : tags[tag]),
    items: (tag) => (Array.isArray(tags[tag]) ? tags[tag].map(datasetOf) : []),
  };
}

const HEADER = {
  '00100010': 'Example^Ada^Marie^Mrs',
  '00100020': '00471',
  '00100030': '19500304',
  '00100040': 'F',
  '00080023': '20260120',
};
const readTags = (tags: Tags, ...pages: Print[]): Promise<Result> =>
  check(documentOf(pages, datasetOf({ ...HEADER, ...tags })));
const code = (value: string): Tags[] => [{ '00080100': value }];
const length = (mm: number, segment?: string): Tags => ({
  '00221019': mm,
  ...(segment && { '00221101': code(segment) }),
});
const meridians = (flat: number, steep: number): Tags => ({
  '00460080': [{ '00460076': flat, '00460077': 0 }],
  '00460074': [{ '00460076': steep, '00460077': 90 }],
});

describe('standard objects', () => {
  const eye = {
    '00221024': code('309649001'),
    '00221050': [{ '00221210': [length(23.4), length(23.52)] }],
    '00221255': [
      {
        '00221260': [length(23.45)],
        '00221257': [
          length(0.541, '28726007'),
          length(2.58, 'T-AA050'),
          length(4.51, '111778'),
          length(15.8, '26386000'),
        ],
      },
    ],
  };

  it('give the selected lengths, and the header', async () => {
    const result = await readTags({ '00221008': [eye], '00080070': 'Haag-Streit AG', '00081090': 'LS 900' });
    expect(numbersOf(result)).toBe('OS AL 23.45, ACD 2.58, LT 4.51, CCT 541');
    expect(result.data).toMatchObject({
      biometer: { device_name: 'LenstarLS900', manufacturer: 'HaagStreit' },
      patient: { name: 'AME', id: '00471', date_of_birth: '1950-03-04', gender: 'Female' },
      exam_date: '2026-01-20',
      left_eye: { lens_status: 'Phakic' },
    });
    expect(result.verification.fields['left_eye.AL']).toEqual({ state: 'confirmed', page: null, box: null });
  });

  it('add the cornea to a depth measured from its back', async () => {
    expect(numbersOf(await readTags({ '00221007': [eye], '00221125': code('111777') }))).toContain('ACD 3.12');
  });

  it('leave the mean of single readings unconfirmed', async () => {
    expect(numbersOf(await readTags({ '00221007': [{ '00221050': eye['00221050'] }] }))).toBe('OD AL 23.46?');
  });

  it('give keratometry', async () => {
    expect(numbersOf(await readTags({ '00460070': [meridians(43.2512, 44.1)] }))).toBe(
      'OD K1 43.25, K1@ 0, K2 44.1, K2@ 90',
    );
  });

  it("give a calculation's inputs, in either edition, and show where two calculations differ", async () => {
    const item = {
      '00221012': [length(23.45)],
      '00221128': [{ '00221131': 3.12 }],
      '00221033': 1.3375,
      ...meridians(43.25, 44.1),
    };
    const result = await readTags({
      '00221300': [
        { ...item, '00460047': [{ '00460046': 11.9 }] },
        { ...item, '00221012': [length(23.5)] },
      ],
      '00221310': [{ '00460046': 12.1 }],
    });
    expect(numbersOf(result)).toBe(
      'OD AL 23.45(23.45 23.5), ACD 3.12, K1 43.25, K1@ 0, K2 44.1, K2@ 90, WTW 11.9, n 1.3375; OS WTW 12.1',
    );
  });
});

describe("Zeiss's private group", () => {
  const group = {
    '771B0011': '99CZM',
    '771B1130': [
      { '771B1108': 'L', '771B1143': 23.6112 },
      { '771B1108': 'OD', '771B1143': 23.4489 },
    ],
    '771B1132': [
      { '771B1108': 'R', '771B114A': 43.25, '771B114B': 95, '771B114D': 44.1, '771B114E': 5, '771B1116': 1.3375 },
    ],
  };

  it('is read in whichever block it stands, and the frames are left alone', async () => {
    const inputs = { '771B1125': '3', '771B115A': 11.6349, '771B115C': 0, '771B1126': 4.4, '771B1113': 5 };
    const result = await readTags(
      { ...group, '771B1136': [{ '771B1101': [{ '771B1108': 'R', '771B1102': [inputs] }] }] },
      scanned('OD\nLT 4.00'),
    );
    expect(numbersOf(result)).toBe(
      'OD AL 23.45, ACD 4.4, K1 43.25, K1@ 95, K2 44.1, K2@ 5, WTW 11.6, n 1.3375; OS AL 23.61',
    );
    expect(result.data.right_eye.lens_status).toBe('Pseudophakic');
  });

  it('is completed by an embedded report', async () => {
    expect(numbersOf(await readTags({ ...group, '00420012': 'application/pdf' }, typed(IOLMASTER_700)))).toBe(
      IOLMASTER_700_NUMBERS,
    );
  });

  it("is ignored under another creator's name", async () => {
    await expect(readTags({ ...group, '771B0011': 'OTHER' })).rejects.toMatchObject({ code: 'NO_BIOMETRY_FOUND' });
  });
});

it('reads the frames when the tags hold no biometry', async () => {
  const result = await readTags({}, scanned('OD\nAL 23.45 mm'));
  expect([numbersOf(result), result.data.patient.id]).toEqual(['OD AL 23.45', '00471']);
});

it('refuses a report filed under another patient', async () => {
  const other = {
    '00100010': 'Sample^Ben',
    '00100020': '93002',
    '00100030': '19611125',
    '00420012': 'application/pdf',
  };
  await expect(readTags(other, typed(IOLMASTER_700))).rejects.toMatchObject({ code: 'MULTIPLE_PATIENTS' });
});
