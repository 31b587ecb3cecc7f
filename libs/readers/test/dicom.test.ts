import { describe, expect, it } from 'vitest';
import type { DicomDataset } from '#pages';
import {
  check,
  documentOf,
  doubtsOf,
  numbersOf,
  scanned,
  typed,
  warningsOf,
  type Print,
  type Result,
} from './pages.js';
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
    const device = { '00080070': 'Haag-Streit AG', '00081090': 'LS 900', '00221125': code('111776') };
    const result = await readTags({ '00221008': [eye], ...device });
    expect(numbersOf(result)).toBe('OS AL 23.45, ACD 2.58, LT 4.51, CCT 541');
    expect(result.data).toMatchObject({
      biometer: { device_name: 'LenstarLS900', manufacturer: 'HaagStreit' },
      patient: { name: 'AME', id: '00471', date_of_birth: '1950-03-04', gender: 'Female' },
      exam_date: '2026-01-20',
      left_eye: { lens_status: 'Phakic' },
    });
    expect(result.verification.fields['left_eye.AL']).toEqual({
      state: 'confirmed',
      page: null,
      box: null,
      doubts: [],
      evidence: ['dicom_tag'],
    });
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

describe('what the tags around a number say', () => {
  const [CORNEA, CHAMBER, LENS, SECOND_LENS, VITREOUS] = ['28726007', '31636006', '111778', '111779', '26386000'];
  const axial = (segments: Tags[], more: Tags = {}, top: Tags = {}): Promise<Result> =>
    readTags({
      '00221007': [{ '00221255': [{ '00221260': [length(23.45)], '00221257': segments }], ...more }],
      ...top,
    });
  const calculation = (more: Tags): Promise<Result> =>
    readTags({ '00221300': [{ '00221012': [length(23.45)], ...meridians(43.25, 44.1), ...more }] });

  it.each([
    ['that add up with the cornea', 2.58, 15.82, 'ACD 3.12'],
    ['that add up without it', 3.12, 15.82, 'ACD 3.12'],
    ['that do not add up', 2.58, 15.0, 'ACD 2.58?'],
    ['without the vitreous', 2.58, 0, 'ACD 2.58?'],
  ])('an undefined depth among segments %s', async (_name, chamber, vitreous, expected) => {
    const result = await axial([
      length(0.541, CORNEA),
      length(chamber, CHAMBER),
      length(4.51, LENS),
      length(vitreous, VITREOUS),
    ]);
    expect(numbersOf(result)).toBe(`OD AL 23.45, ${expected}, LT 4.51, CCT 541`);
  });

  it('the natural lens is the one behind a phakic implant', async () => {
    const [implant, front] = [{ '00221024': code('397559001') }, { '00221125': code('111776') }];
    const lenses = [length(2.9, CHAMBER), length(0.39, LENS), length(4.51, SECOND_LENS)];
    const result = await axial(lenses, implant, front);
    expect([numbersOf(result), doubtsOf(result, 'right_eye.ACD')]).toEqual([
      'OD AL 23.45, ACD 2.9?, LT 4.51',
      ['depthToImplant'],
    ]);
    expect(doubtsOf(await axial(lenses, {}, front), 'right_eye.LT')).toEqual(['whichLens']);
    expect(doubtsOf(await axial(lenses.slice(0, 2), implant, front), 'right_eye.LT')).toEqual(['whichLens']);
  });

  it.each([
    ['ULTRASOUND', 'device', {}, { '00221009': 'ULTRASOUND', '00221044': code('111750') }],
    ['SILICONE_OIL', 'clinical', { '00221025': code('247095003') }, {}],
    ['DEVICE_MARK', 'device', { '00221050': [{ '00221210': [{ ...length(23.45), '00221140': 'YES' }] }] }, {}],
  ])('warns of %s', async (warning, kind, more, top) => {
    expect((await axial([], more, top)).verification.warnings).toMatchObject([
      { code: warning, kind, fields: ['right_eye.AL'] },
    ]);
  });

  it.each([
    [{ '00221039': 'NO' }, 'None', []],
    [{ '00221039': 'YES', '00221040': code('312965008'), '00221103': code('57190000') }, 'Myopic LVC', []],
    [{ '00221039': 'YES', '00221040': code('397516006'), '00221103': code('38101003') }, 'Hyperopic LVC', []],
    [{ '00221039': 'YES', '00221040': code('51683002'), '00221103': code('57190000') }, 'Radial Keratotomy', []],
    [{ '00221039': 'YES', '00221040': code('312965008') }, null, ['REFRACTIVE_SURGERY']],
    [{ '00221039': 'YES', '00221103': code('57190000') }, null, ['REFRACTIVE_SURGERY']],
  ])('refractive surgery in %j is %s', async (tags, expected, warnings) => {
    const result = await calculation(tags as Tags);
    expect([result.data.right_eye.post_refractive, warningsOf(result)]).toEqual([expected, warnings]);
  });

  it('equivalent K readings are not returned as K', async () => {
    const result = await calculation({ '00221096': code('111756') });
    expect(numbersOf(result)).toBe('OD AL 23.45, K1 (43.25), K1@ (0), K2 (44.1), K2@ (90)');
    expect(doubtsOf(result, 'right_eye.K1_magnitude')).toEqual(['notPlainK']);
  });

  it('posterior K is that of the back surface alone', async () => {
    const surface = (method: string, flat: number, steep: number): Tags => ({
      '00460116': code(method),
      '00460113': [{ '00460114': flat, '00460115': 174 }],
      '00460112': [{ '00460114': steep, '00460115': 84 }],
    });
    const result = await calculation({ '00460110': [surface('111758', 43.1, 44), surface('111759', -5.73, -6.12)] });
    expect(numbersOf(result)).toContain('PK1 5.73, PK1@ 174, PK2 6.12, PK2@ 84');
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

  const calculatedWith = (inputs: Tags): Promise<Result> =>
    readTags({ ...group, '771B1101': [{ '771B1108': 'R', '771B1102': [inputs] }] });

  it('shows both numbers where the operator typed over a measurement, and returns neither', async () => {
    const result = await calculatedWith({ '771B110B': 22.11, '771B1145': 'YES', '771B1111': 43.26, '771B1146': 'NO' });
    expect(numbersOf(result)).toMatch(/^OD AL \(23.45 22.11\), K1 43.25, .*; OS AL 23.61$/);
    expect([doubtsOf(result, 'right_eye.AL'), warningsOf(result)]).toEqual([
      ['typedOver'],
      ['DEVICE_MARK', 'VALUE_CONFLICT'],
    ]);
  });

  it('marks a value that was typed and never measured, and warns of silicone oil', async () => {
    const result = await calculatedWith({ '771B1126': 3.1, '771B1148': 'YES', '771B1125': '2' });
    expect([result.data.right_eye.ACD, warningsOf(result)]).toEqual([3.1, ['DEVICE_MARK', 'SILICONE_OIL']]);
  });

  it('takes the last diameter that was measured', async () => {
    const readings = [12.4, 12.2, 0].map((diameter) => ({ '771B111D': diameter }));
    expect(
      (await readTags({ ...group, '771B1135': [{ '771B1108': 'R', '771B113B': readings }] })).data.right_eye.WTW,
    ).toBe(12.2);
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
