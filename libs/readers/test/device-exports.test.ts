import { describe, expect, it } from 'vitest';
import { openDocument, prepareFile } from '#pages';
import { readReport } from '#readers';
import {
  IOLMASTER_500_ROW as ROW,
  IOLMASTER_500_TEXT,
  IOLMASTER_700_XML,
  iolMaster500Text,
  LENSTAR_OD,
  LENSTAR_OS,
  LENSTAR_XML,
  lenstarXml,
  PASSWORD,
  PENTACAM_INI,
  pentacamScan,
} from '../../../test/support/device-exports.js';
import { check, doubtsOf, numbersOf, warningsOf, type Result } from './pages.js';

const read = async (file: string | Buffer): Promise<Result> => check(await openDocument(Buffer.from(file)));
const numbersIn = async (file: string | Buffer): Promise<string> => numbersOf(await read(file));
const refusal = (code: string, cause: RegExp): object => ({ code, message: expect.stringMatching(cause) });

const LENSTAR_RIGHT = 'OD AL 23.45, ACD 3.12, K1 43.27, K1@ 95, K2 44.12, K2@ 5, WTW 11.92, LT 4.51, CCT 541, n 1.3375';
const LENSTAR_LEFT = 'OS AL 23.61, K1 43.49, K1@ 80, K2 44.35, K2@ 170, CCT 552, n 1.3375';
const PENTACAM_EYE = 'AL 23.45, ACD 3.12, K1 43.3, K1@ 95, K2 44.1, K2@ 5, CCT 541';
const IOLMASTER_500_NUMBERS =
  'OD AL 23.45?, ACD 3.12?, K1 43.27?, K1@ 1?, K2 44.12?, K2@ 91?, WTW 11.9?; ' +
  'OS AL 23.61?, K1 43.49?, K1@ 80?, K2 44.35?, K2@ 170?, WTW 12.1?';

describe.each([
  ['lenstar-xml', LENSTAR_XML, 'LenstarLS900', 'verified', `${LENSTAR_RIGHT}; ${LENSTAR_LEFT}`],
  ['pentacam-ini', PENTACAM_INI, 'PentacamAXL', 'verified', `OD ${PENTACAM_EYE}`],
  ['iolmaster-500-text', IOLMASTER_500_TEXT, 'Other', 'review', IOLMASTER_500_NUMBERS],
  [
    'iolmaster-700-xml',
    IOLMASTER_700_XML,
    'IOLMaster700',
    'review',
    'OS AL 23.61?, ACD 3.2?, K1 43.49?, K1@ 80?, K2 44.35?, K2@ 170?',
  ],
])('%s', (reader, text, device, status, numbers) => {
  const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
  it.each([
    ['in UTF-8', text],
    ['with a byte-order mark', `\ufeff${text}`],
    ['in Windows-1252', Buffer.from(text, 'latin1')],
    ['in UTF-16', wide],
    ['in big-endian UTF-16 with no mark', Buffer.from(wide).swap16().subarray(2)],
    ['with decimal commas', text.replace(/(?<!version="1)(?<=\d)\.(?=\d)/g, ',')],
    ['with other line ends', text.replaceAll('\r\n', '\r')],
    ['with no last line end', text.trimEnd()],
    ['between blank lines', `\r\n${text}\r\n\r\n`],
  ])('is read %s', async (_how, file) => {
    const result = await read(file);
    expect(numbersOf(result)).toBe(numbers);
    expect(result.verification.status).toBe(status);
    expect(result.data).toMatchObject({
      biometer: { device_name: device },
      patient: { name: 'AMÖ', id: '00471', date_of_birth: '1950-03-04' },
      exam_date: '2026-01-20',
    });
  });

  it('names its reader, keeps no log-in, and has nothing to show a model', async () => {
    const reading = await readReport(await openDocument(Buffer.from(text)));
    expect(reading.reader).toBe(reader);
    expect(JSON.stringify(reading)).not.toContain(PASSWORD);
    expect(await prepareFile(Buffer.from(text))).toEqual({ kind: 'export', pageCount: 0, parts: [] });
  });

  it('refuses two patients, even if only the id differs', async () => {
    await expect(read(text + text.replace('00471', '00472'))).rejects.toMatchObject({ code: 'MULTIPLE_PATIENTS' });
  });

  it('takes a copy of itself for no second examination', async () => {
    const result = await read(text + text);
    expect(numbersOf(result)).toBe(numbers);
    expect(warningsOf(result)).not.toContain('MULTIPLE_EXAMS');
  });

  it('confirms no other value wherever it is cut off', async () => {
    const whole = numbers.split(/[,;] |O[DS] /);
    for (let length = 1; length < text.length; length++) {
      const outcome = await read(text.slice(0, length)).catch((error: Error) => error);
      if (outcome instanceof Error) {
        expect(outcome.name).toBe('BiomError');
        expect(outcome.message).not.toMatch(/hunter|xample/);
        continue;
      }
      const values = numbersOf(outcome).split(/[,;] |O[DS] /);
      expect(values.filter((value) => !whole.includes(value) && !/[?)]$/.test(value))).toEqual([]);
    }
  });
});

describe('a Lenstar export', () => {
  const changed = (from: string | RegExp, to: string): Promise<Result> =>
    read(lenstarXml(LENSTAR_OD.replace(from, to)));

  it('gives the sex, each lens and the source', async () => {
    const { data, verification } = await read(LENSTAR_XML);
    expect([data.patient.gender, data.right_eye.lens_status, data.left_eye.lens_status]).toEqual([
      'Female',
      'Phakic',
      'Pseudophakic',
    ]);
    expect(verification.fields['left_eye.AL']).toMatchObject({ evidence: ['device_export'], page: null, box: null });
    expect(verification.warnings).toEqual([]);
  });

  it('goes by the name of the eye, not its place', async () => {
    expect(await numbersIn(lenstarXml(LENSTAR_OS))).toBe(LENSTAR_LEFT);
  });

  it.each([
    ['no ACD, only the aqueous depth', ' ACD="3.12"', ''],
    ['a minus cylinder', '"0.85 " AxisAstig="5"', '"-0.85" AxisAstig="95"'],
    ['one axis', ' R1Axis="95"', ''],
    ['units', 'AL="23.45"', 'AL="23.45 mm"'],
    ['CCT in mm', '"541"', '"0.541"'],
    ['radii alone', / \w+K1="[\d.]+"/g, ''],
    ['a lens constant called ACD', '/>', '><Lens ACD="5.2"/></Exam>'],
    [
      'elements for attributes',
      /.+/,
      `<Exam>${LENSTAR_OD.slice(5, -2).replace(/(\w+)="(.*?)"/g, '<$1>$2</$1>')}</Exam>`,
    ],
  ])('is read with %s', async (_what, from, to) => {
    expect(numbersOf(await changed(from, to))).toBe(LENSTAR_RIGHT);
  });

  it.each([
    '<Export Source="Lenstar"><OS AL="23,61" KFLAT="43,49" KSTEEP="44,35" AXIS="80" CCT="{OS_CCT}"/></Export>',
    '<EyeSuite><OS_AL>23.61</OS_AL><OS_KFLAT>43.49</OS_KFLAT><OS_KSTEEP>44.35</OS_KSTEEP><OS_AXIS>80</OS_AXIS></EyeSuite>',
    '<Haag-Streit><Eye Side="Left" AxialLength="23.61" K1="43.49" K2="44.35" K2Axis="170"/></Haag-Streit>',
  ])('is not confirmed in another template: %s', async (xml) => {
    const result = await read(xml);
    expect(numbersOf(result)).toBe('OS AL 23.61?, K1 43.49?, K1@ 80?, K2 44.35?, K2@ 170?');
    expect(doubtsOf(result, 'left_eye.AL')).toEqual(['unseenFormat']);
  });

  it('doubts what does not add up, what is no number, and one axis given twice', async () => {
    expect(numbersOf(await changed('ACD="3.12"', 'ACD="2.58"'))).toContain('ACD 2.58(2.58 3.12)');
    expect(doubtsOf(await changed('23.45', '23.4.5'), 'right_eye.AL')).toEqual(['unread']);
    expect(numbersOf(await changed('AxisAstig="5"', 'AxisAstig="95"'))).toContain('K1@ 95?, K2 44.12, K2@ 5?');
  });

  it('warns of silicone oil and of a mark', async () => {
    expect(warningsOf(await changed('Phakic', 'Silicone oil filled, phakic'))).toEqual(['SILICONE_OIL']);
    expect(warningsOf(await changed('23.45', '23.45*'))).toEqual(['DEVICE_MARK']);
  });

  it('gives no value whose eye is not named', async () => {
    const result = await read(lenstarXml(LENSTAR_OD.replace('"OD"', '""'), LENSTAR_OS));
    expect([numbersOf(result), warningsOf(result)]).toEqual([LENSTAR_LEFT, ['EYE_UNKNOWN']]);
  });

  it('takes escaped and bare ampersands, and the code page that it declares', async () => {
    const id = async (text: string): Promise<unknown> =>
      (await read(LENSTAR_XML.replace('00471', text))).data.patient.id;
    expect([await id('A&amp;&#66;'), await id('A&B')]).toEqual(['A&B', 'A&B']);
    const cyrillic = LENSTAR_XML.replace('utf-8', 'windows-1251').replace('Ö', '\xc6');
    expect((await read(Buffer.from(cyrillic, 'latin1'))).data.patient.name).toBe('AMЖ');
  });

  it.each([
    ['entities', LENSTAR_XML.replace('<Haag', '<!DOCTYPE a [<!ENTITY b "c">]><Haag'), /entities/],
    ['deep nesting', lenstarXml('<a>'.repeat(40) + '</a>'.repeat(40)), /32 levels/],
    ['no end', LENSTAR_XML.slice(0, LENSTAR_XML.indexOf('<Exam Eye="OS"')), /cut off/],
    ['an attribute given twice', LENSTAR_XML.replace(' AL=', ' AL="22.00" AL='), /damaged/],
  ])('is refused with %s', (_what, xml, cause) =>
    expect(read(xml)).rejects.toMatchObject(refusal('UNREADABLE_FILE', cause)),
  );

  it('is refused when it is huge, or holds no measurement', async () => {
    await expect(read(LENSTAR_XML + ' '.repeat(2 ** 23))).rejects.toMatchObject(refusal('FILE_TOO_LARGE', /8 MiB/));
    await expect(read(lenstarXml())).rejects.toMatchObject({ code: 'NO_BIOMETRY_FOUND' });
  });
});

describe('of repeated examinations', () => {
  const exam = (time: string, AL: string): string => `<Exam Eye="OD" Time="${time}" AL="${AL}" LT="4.51"/>`;
  it.each([
    ['the latest day', '2026/01/20 08:00', '2025/12/30 17:00', ''],
    ['the latest time', '2026/01/20 1:05 PM', '2026/01/20 11:00 AM', ''],
    ['a dated one, in doubt', '2026/01/20', '', '?'],
    ['the last in the file, in doubt, where the times are equal', '2026/01/20', '2026/01/20', '?'],
    ['the day-first one, in doubt, where the order of day and month decides', '01/02/2026', '02/01/2026', '?'],
  ])('it takes %s', async (_which, wanted, other, mark) => {
    const exams = [exam(wanted, '23.45'), exam(other, '23.99')];
    const result = await read(lenstarXml(...(wanted === other ? exams.reverse() : exams)));
    expect(numbersOf(result)).toBe(`OD AL 23.45${mark}, LT 4.51${mark}`);
    expect(warningsOf(result)).toContain('MULTIPLE_EXAMS');
  });

  it('it takes no eye from another day, and prefers one with an axial length', async () => {
    const earlier = LENSTAR_OS.replace('2026', '2025');
    expect(await numbersIn(lenstarXml(earlier, LENSTAR_OD, exam('2026/02/01', '-----')))).toBe(LENSTAR_RIGHT);
  });
});

describe('a Pentacam export', () => {
  it('gives each eye its own sections', async () => {
    const left = pentacamScan('OS', 1).replace('23.452', '24.10').replace('94.6', '90').replace('4.6', '180');
    expect(await numbersIn(PENTACAM_INI + left)).toBe(
      `OD ${PENTACAM_EYE}; OS AL 24.1, ACD 3.12, K1 43.3, K1@ 90, K2 44.1, K2@ 180, CCT 541`,
    );
  });

  it('works out ACD from the internal depth', async () => {
    expect(await numbersIn(PENTACAM_INI.replaceAll('external=3.12', 'external='))).toBe(`OD ${PENTACAM_EYE}`);
  });

  it('shows a conflict between its sections, and leaves out one that names the other eye', async () => {
    expect(await numbersIn(PENTACAM_INI.replace(/3\.12(?=\s+ACD \()/, '3.40'))).toContain('ACD 3.12(3.12 3.4)');
    const result = await read(PENTACAM_INI.replace(/OD(?=\s+TCRP)/, 'OS'));
    expect([result.data.right_eye.AL, result.data.left_eye.AL, warningsOf(result)]).toEqual([
      null,
      null,
      ['EYE_UNKNOWN'],
    ]);
  });

  it('warns when the device found fault with the scan', async () => {
    expect(warningsOf(await read(PENTACAM_INI.replace('=OK', '=Blinking!')))).toContain('DEVICE_MARK');
  });

  it('doubts the number that it ends in, and misses the keys after it', async () => {
    const result = await read(PENTACAM_INI.slice(0, PENTACAM_INI.indexOf('4.6\r\nSimK flat D')));
    expect(doubtsOf(result, 'right_eye.K1_axis')).toEqual(['maybeCutOff']);
    expect(doubtsOf(result, 'right_eye.K2_axis')).toEqual(['missing']);
  });
});

describe('an IOLMaster 500 export', () => {
  it.each([
    ['tabs', IOLMASTER_500_TEXT.replaceAll(';', '\t')],
    ['commas', IOLMASTER_500_TEXT.replaceAll(';', ',')],
    [
      'commas between quoted decimal commas',
      IOLMASTER_500_TEXT.replaceAll(';', ',').replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
    ],
    ['a row of units', iolMaster500Text(`;;;;;mm;mm${';-'.repeat(26)};`, ROW)],
    ["a spreadsheet's exponents", IOLMASTER_500_TEXT.replace('23.45', '2.345E+01').replace('3.12', '3,12E+00')],
    ['a title and an empty row', `sep=;\r\nExport of today\r\n${iolMaster500Text(';;;', ROW)}`],
  ])('is read with %s', async (_what, text) => expect(await numbersIn(text)).toBe(IOLMASTER_500_NUMBERS));

  it('takes radii for what they are', async () => {
    const result = await read(iolMaster500Text(ROW.replace('43.49;44.35', '7.76;7.61')));
    expect(numbersOf(result)).toBe(IOLMASTER_500_NUMBERS);
    expect(warningsOf(result)).toContain('INDEX_ASSUMED');
  });

  it('gives no mean of readings that are far apart', async () => {
    const { data, verification } = await read(iolMaster500Text(ROW.replace('11.8', '10.1')));
    expect([data.right_eye.WTW, verification.fields['right_eye.WTW']?.state]).toEqual([null, 'conflict']);
  });

  it("takes the latest of a patient's rows, and refuses a row with no name among them", async () => {
    const earlier = ROW.replace('2026', '2025').replace('23.45', '23.11');
    expect(await numbersIn(iolMaster500Text(ROW, earlier))).toBe(IOLMASTER_500_NUMBERS);
    const nameless = ROW.replace(/^.*?00471/, ';;;21/01/2026;');
    await expect(read(iolMaster500Text(ROW, nameless))).rejects.toMatchObject({ code: 'MULTIPLE_PATIENTS' });
  });

  it.each([
    ['a cell too many', iolMaster500Text(ROW.replace('Ada ', 'Ada;')), /Row 1 .* 35 cells/],
    ['a cell too few', iolMaster500Text(ROW.replace('23.45;', '')), /Row 1 .* 33 cells/],
    ['half a row', IOLMASTER_500_TEXT.slice(0, -30), /cut off/],
    ['moved columns', IOLMASTER_500_TEXT.replace('K2; Ax', 'Ax; K2'), /order/],
  ])('is refused with %s', (_what, text, cause) =>
    expect(read(text)).rejects.toMatchObject(refusal('UNREADABLE_FILE', cause)),
  );
});
