import { expect, it } from 'vitest';
import { withoutLogIns } from '#pages';
import { IOLMASTER_500_TEXT, PENTACAM_INI } from '../../../test/support/device-exports.js';

const ENCODINGS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

it.each([
  ['<Login User="zoë" Pwd=\'a>b\' Office="é"/>', '<Login User="" Pwd=\'\' Office="é"/>'],
  ['<Login\n Pwd="a"b" Office="1">', '<Login\n Pwd="" Office="1">'],
  ['<Login Pwd="cut of', '<Login Pwd="'],
  ['<Login>\n <DbPassword>a</DbPassword>\n</Login>', '<Login>\n <DbPassword></DbPassword>\n</Login>'],
  ['<Pwd type="plain"><![CDATA[a<b]]></Pwd>', '<Pwd type="plain"></Pwd>'],
  ['[Net]\r\nServer Password=a b\r\nPort=1', '[Net]\r\nServer Password=\r\nPort=1'],
  ['[Net]\r\nPassword="a"\r\n', '[Net]\r\nPassword=""\r\n'],
  [PENTACAM_INI, PENTACAM_INI],
  [IOLMASTER_500_TEXT, IOLMASTER_500_TEXT],
])('empties the log-in and nothing else, in each encoding: %#', (text, emptied) => {
  for (const encode of ENCODINGS) expect(withoutLogIns(encode(text))).toEqual(encode(emptied));
});
