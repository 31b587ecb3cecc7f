import { NUMBER_FIELD_NAMES } from '#biometry';
import { buildExport } from '#exports';
import { unzipSync } from 'fflate';
import { readSheet } from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { reportWith } from '../../biomjson/test/support.js';
import { bodyOf, filesOf, NOW, savedResult, STEM, textOf } from './support.js';

const HEADER =
  'filename,right_eye,biometer_device_name,biometer_manufacturer,patient_name,patient_id,patient_date_of_birth,patient_gender,AL,ACD,K1_magnitude,K1_axis,K2_magnitude,K2_axis,WTW,LT,CCT,lens_status,post_refractive,keratometric_index,PK1_magnitude,PK1_axis,PK2_magnitude,PK2_axis,pk_device_name,extraction_timestamp,biompin,biompin_expires_at';

const csvOf = async (...results: unknown[]): Promise<string> =>
  textOf((await buildExport('csv', bodyOf(results), NOW)).bytes);
const withId = (id: string): unknown => savedResult({ 'data.patient.id': id });

describe('CSV', () => {
  test('has 28 columns and two rows a report, to the byte', async () => {
    const file = await buildExport('csv', bodyOf([savedResult({ 'data.left_eye': {} })]), NOW);
    const patient = 'IOLMaster700,Zeiss,ŠM,00123,1965-04-23,Female';
    const tail = '6.0,5,6.31,95,IOLMaster700,2026-03-04T05:06:07.000Z,lunar-rocket-012345,2026-04-04T05:06:07+00:00';
    expect(file).toMatchObject({ filename: 'biometry_export.csv', contentType: 'text/csv; charset=utf-8' });
    expect(textOf(file.bytes)).toBe(
      `${HEADER}\r\n` +
        `saved.json,1,${patient},23.45,3.1,43.0,0,44.5,90,11.9,4.52,545,Phakic,None,1.3375,${tail}\r\n` +
        `saved.json,0,${patient},,,,,,,,,,,,,${tail}\r\n`,
    );
    expect(HEADER.split(',')).toEqual(expect.arrayContaining(NUMBER_FIELD_NAMES));
  });

  test.each([
    ['a,"b"\nc', '"a,""b""\nc"'],
    ['=1+1', "'=1+1"],
    ['\t+1', "'+1"],
    ['-1', "'-1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['a;=1', "a;'=1"],
    ['A-1=2', 'A-1=2'],
  ])('writes the id %j as %j', async (id, cell) => {
    expect(await csvOf(reportWith({ 'data.patient.id': id }))).toContain(`,ŠM,${cell},1965-04-23,`);
  });

  test('takes results of older and newer versions, and ones without metadata', async () => {
    const old = reportWith({
      success: true,
      'data.patient': { patient_id: 77 },
      'metadata.biompin': { pin: 'old-pin-123456' },
    });
    const newer = reportWith({
      'metadata.schema_version': '1.7.0',
      'data.right_eye.pupil': 3,
      'metadata.extraction': {},
    });
    const [, oldRow, , newerRow, , bareRow] = (await csvOf(old, newer, reportWith({}).data)).split('\r\n');
    expect(oldRow).toMatch(/,Zeiss,,77,,,23\.45,.*,,old-pin-123456,$/);
    expect(newerRow).toMatch(/,23\.45,.*,IOLMaster700,,,$/);
    expect(bareRow).toMatch(/,1\.3375,,,,,,,,$/);
  });
});

describe('XLSX', () => {
  const workbookOf = async (...results: unknown[]): Promise<Buffer> =>
    Buffer.from((await filesOf(results, ['xlsx']))[`${STEM}.xlsx`]!);

  test('has numbers as numbers and ids as text', async () => {
    const [header, right, left] = await readSheet(await workbookOf(savedResult({ 'data.left_eye.AL': null })));
    expect(header?.join()).toBe(HEADER);
    expect(right?.slice(0, 12)).toEqual([
      'saved.json',
      1,
      'IOLMaster700',
      'Zeiss',
      'ŠM',
      '00123',
      '1965-04-23',
      'Female',
      23.45,
      3.1,
      43,
      0,
    ]);
    expect([left?.[1], left?.[8]]).toEqual([0, null]);
  });

  test('keeps any id as it is, and holds no formula', async () => {
    const ids = ['=1+1', 'constructor', '__proto__', '<a b="c">&', '1E5', '张'];
    const workbook = await workbookOf(...ids.map(withId));
    const rows = await readSheet(workbook);
    expect(rows.filter((row) => row[1] === 1).map((row) => row[5])).toEqual(ids);
    const parts = unzipSync(workbook);
    expect(textOf(parts['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
    expect(textOf(parts['xl/sharedStrings.xml'])).toContain('<t>constructor</t>');
  });
});
