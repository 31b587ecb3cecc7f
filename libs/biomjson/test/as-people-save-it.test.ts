import { parseDecimal } from '#biomjson';
import { expect, test } from 'vitest';
import { cleanReport, read, refusalOf, reportWith } from './support.js';

const TEXT = JSON.stringify(cleanReport(), null, 2);
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const windows1252 = TEXT.replace('Š', '\x8a').replace('Œ', '\x8c').replace('€', '\x80');

test('the clean file comes back as it is', () => {
  expect(read(TEXT)).toMatchObject({ ...cleanReport(), metadata: { verification: { status: 'unchecked' } } });
});

test.each<[string, unknown]>([
  ['a byte-order mark', `\ufeff${TEXT}`],
  ['UTF-16 LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 LE without a mark', utf16(TEXT)],
  ['UTF-16 BE without a mark', utf16(TEXT).swap16()],
  ['Windows-1252', Buffer.from(windows1252, 'latin1')],
  ['CRLF', `${TEXT}\n`.replaceAll('\n', '\r\n')],
  ['decomposed accents', TEXT.normalize('NFD')],
  ['comments and a trailing comma', `// checked\n${TEXT.replace('"None"', '"None", /* asked */')}`],
  ['keys in capitals', TEXT.replace(/"\w+":/g, (key) => key.toUpperCase())],
  ['keys in camel case', TEXT.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase())],
  ['enums in another case', reportWith({ 'data.patient.gender': 'FEMALE', 'data.left_eye.post_refractive': 'none' })],
  ['a device with its space', reportWith({ 'data.biometer.device_name': 'IOLMaster 700' })],
  ['decimal commas', TEXT.replace(/: (\d+)\.(\d+)/g, ': "$1,$2"')],
  [
    'units',
    reportWith({ 'data.right_eye.AL': ' 23.45 mm', 'data.right_eye.CCT': '545µm', 'data.left_eye.K2_axis': '90°' }),
  ],
  ['integers as floats', TEXT.replace('545', '545.0').replace('"K1_axis": 0', '"K1_axis": -0.0')],
  ['a key repeated with the same value', TEXT.replace('"AL": 23.45', '"AL": 23.45, "al": 23.450')],
  ['the whole name', reportWith({ 'data.patient.name': 'Müller, Šárka' })],
])('%s gives the same result', (_, file) => {
  expect(read(file)).toEqual(read(TEXT));
});

test.each(['', '  ', '---', 'N/A', null, undefined])('%j is a missing value', (blank) => {
  const { data } = read(
    reportWith({ 'data.left_eye.AL': blank, 'data.left_eye.lens_status': blank, 'data.exam_date': blank }),
  );
  expect([data.left_eye.AL, data.left_eye.lens_status, data.exam_date]).toEqual([null, null, null]);
});

test.each([
  ['123', '123'],
  ['123.0', '123'],
  ['12345678901234567890123', '12345678901234567890123'],
  ['" 007\\u0000 "', '007'],
])('the id %s is %j', (written, id) => {
  expect(read(TEXT.replace('"00123"', written)).data.patient.id).toBe(id);
});

test.each([
  '23/04/1965',
  '4/23/1965',
  '23.4.1965',
  '1965/4/23',
  '19650423',
  19650423,
  '23 April 1965',
  'Apr 23rd, 1965',
  '23-APR-1965',
  '23 de abril de 1965',
  '23 avr. 1965',
  '1965年4月23日',
  '1965-04-23T00:00:00.000Z',
  '1965-04-23T00:00:00+02:00',
  '4/23/1965 12:00:00 AM',
])('%j is 23 April 1965', (written) => {
  expect(read(reportWith({ 'data.patient.date_of_birth': written })).data.patient.date_of_birth).toBe('1965-04-23');
});

test.each<[string, unknown, string]>([
  ['data.patient.date_of_birth', '03/04/1965', 'Write 1965-04-03 or 1965-03-04'],
  ['data.patient.date_of_birth', '23/04/65', 'YYYY-MM-DD'],
  ['data.patient.date_of_birth', '1965-02-29', 'no date'],
  ['data.patient.date_of_birth', '3 jui 1965', 'no date'],
  ['data.patient.date_of_birth', '1965-04-22T23:00:00.000Z', 'time zone'],
  ['data.patient.id', 1.2345e25, 'lost digits'],
  ['data.patient.gender', 'M', 'Male, Female'],
  ['data.patient.name', ['Ana'], 'text'],
  ['data.right_eye.AL', 2345, '14–40 mm'],
  ['data.right_eye.AL', '23.45 D', 'a number'],
  ['data.right_eye.AL', true, 'a number'],
  ['data.right_eye.CCT', 0.545, '200–900 µm'],
  ['data.left_eye.K1_axis', 90.5, 'whole number'],
  ['data.left_eye', [], 'an object'],
  ['data.biometer.device_name', 'IOLMaster500', 'Other'],
  ['data.biometer.manufacturer', undefined, 'required'],
  ['extra_data.posterior_keratometry.left_eye.PK1_magnitude', -6, 'positive'],
])('%s = %j is refused by name', (field, value, advice) => {
  const error = refusalOf(() => read(reportWith({ [field]: value })));
  expect(error.code).toBe('VALIDATION_ERROR');
  expect(error.details).toEqual([{ field, message: expect.stringContaining(advice) }]);
  expect(error.message).toContain(field);
});

test.each([
  ['"AL": 23.45', '"AL": 23.45, "AL": 24.45', 'data.right_eye.AL'],
  ['"AL": 23.45', '"AL": 23.45, "al": null', 'data.right_eye.AL'],
  ['"left_eye"', '"right_eye"', 'data.right_eye'],
  ['"id": "00123"', '"id": 12345678901234567890, "patient_id": 12345678901234567891', 'data.patient.id'],
])('%s written as %s is refused, since either value may be meant', (from, to, field) => {
  const { details } = refusalOf(() => read(TEXT.replace(from, to)));
  expect(details).toEqual([{ field, message: expect.stringContaining('more than once') }]);
});

test.each<[unknown, string]>([
  [TEXT.slice(0, 200), 'ends too soon'],
  [TEXT.replace('23.45', '23,45'), 'line 14, column 16: write a decimal point'],
  [TEXT.replace('"00123"', '00123'), 'leading zeros'],
  [TEXT.replace('"Zeiss"', '“Zeiss”'), 'straight double quotes'],
  [TEXT.replace('23.45', 'NaN'), 'write null'],
  [['```json', TEXT, '```'].join('\n'), 'remove the ```'],
  [Buffer.from(TEXT.replace('sec', 's#c')).map((byte) => (byte === 0x23 ? 0xe9 : byte)), 'mixes UTF-8'],
  [TEXT + TEXT, 'end of file expected'],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), 'UTF-8'],
])('broken JSON (%#) is refused with its cause', (file, cause) => {
  expect(refusalOf(() => read(file))).toMatchObject({ code: 'INVALID_JSON', message: expect.stringContaining(cause) });
});

test.each([
  ['23.45', 23.45],
  [' 23,45 ', 23.45],
  ['1,338', 1.338],
  [',5', 0.5],
  ['−6.1', -6.1],
  ['２３．４５', 23.45],
  ['', null],
  ['1,234.5', null],
  ['23 45', null],
  ['23²', null],
  ['0x17', null],
  ['2e1', null],
  ['Infinity', null],
])('parseDecimal(%j) is %j', (text, value) => {
  expect(parseDecimal(text)).toBe(value);
});
