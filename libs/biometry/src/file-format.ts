import { BiomError } from './errors.js';

export type ImageFormat = 'PNG' | 'JPEG' | 'GIF' | 'BMP' | 'TIFF' | 'WebP' | 'HEIC' | 'AVIF';
/** A device's own text file. Each is also the name of its reader. */
export type DeviceExportFormat = 'lenstar-xml' | 'iolmaster-700-xml' | 'pentacam-ini' | 'iolmaster-500-text';
export type Format = ImageFormat | DeviceExportFormat | 'PDF' | 'DICOM';

/** This much of a file's start tells its format. */
export const HEAD_BYTES = 65_536;
const SIGNATURE_BYTES = 1024;

// DICOM comes first, since its preamble may pose as TIFF and its body may hold a PDF.
const SIGNATURES: [Format, RegExp][] = [
  ['DICOM', /^.{128}DICM/s],
  ['PNG', /^\x89PNG/],
  ['JPEG', /^\xff\xd8\xff/],
  ['GIF', /^GIF8[79]a/],
  ['BMP', /^BM.{13}\0\0\0/s],
  ['TIFF', /^(II[*+]\0|MM\0[*+])/],
  ['WebP', /^RIFF.{4}WEBP/s],
  ['AVIF', /^.{4}ftyp(.{4}){0,8}avif/s],
  ['HEIC', /^.{4}ftyp(hei[cx]|hev[cx]|m[is]f1)/s],
  // eslint-disable-next-line no-control-regex -- a data set saved without its preamble starts with group 2 or 8
  ['DICOM', /^[\x02\x08]\0[\0-\x18]\0(UL|CS|UI|OB|.\0\0\0)/s],
  ['PDF', /^(?!PK).*%PDF-/s],
];

const XML = /^\W{0,64}<(?!!doctype html|html|svg)[?!a-z]/i;
/** A file of each format shows all of its signs. */
const EXPORT_SIGNS: Record<DeviceExportFormat, RegExp[]> = {
  'lenstar-xml': [
    XML,
    /<(Haag-?Streit|Lenstar|EyeSuite)|=\s*["'](Lenstar|LS ?900|EyeSuite)|>(Lenstar|LS ?900)\b/i,
    /<Haag-?Streit|[<\s"'>](O[DS]|Eye|(Right|Left)_?Eye)[\s_="'<>]/i,
  ],
  'iolmaster-700-xml': [XML, /<(\w+:)?O[ds][\s>]/i, /<(\w+:)?(AxialData|MaximalRadius)[\s>]/i],
  'pentacam-ini': [/^\W{0,8}\[[\w ]+\]/m, /^[ \t]*Pentacam SW Version\s*=|\[Test Data O[DS] \d+\]/im],
  'iolmaster-500-text': [/Last Name[ "]*[;,\t|].{0,400}\bAL ?\(O[DS]\)/i],
};

const LOOKALIKES: [string, RegExp][] = [
  ['a ZIP archive or an Office document', /^PK/],
  ['a web page, or XML that is no export of a Lenstar or an IOLMaster 700', /^\W*<(!doctype|html|\?xml|svg)/i],
  ['a settings file that is no export of a Pentacam', /^\W*\[\.?[a-z][\w ]*\]\s/i],
  ['JSON, which needs a name that ends in .json', /^(\xef\xbb\xbf)?\s*[{[]/],
];

/** One character for each byte. */
function startOf(bytes: Uint8Array, length: number): string {
  let text = '';
  for (let at = 0; at < Math.min(length, bytes.length); at += SIGNATURE_BYTES)
    text += String.fromCharCode(...bytes.subarray(at, at + SIGNATURE_BYTES));
  return text;
}

/** By content alone. Null for what is no report. */
export function findFormat(bytes: Uint8Array): Format | null {
  const start = startOf(bytes, SIGNATURE_BYTES);
  const format = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  if (format) return format;
  if (start.startsWith('PK')) return null;
  // Every sign is ASCII, which is what is left of UTF-16 without its zeros.
  const text = startOf(bytes, HEAD_BYTES).replaceAll('\0', '');
  const exports = Object.keys(EXPORT_SIGNS) as DeviceExportFormat[];
  return exports.find((name) => EXPORT_SIGNS[name].every((sign) => sign.test(text))) ?? null;
}

/** Like `findFormat`, but refuses what is no report, and says what it is instead. */
export function formatOf(bytes: Uint8Array): Format {
  if (bytes.length === 0) throw new BiomError('EMPTY_FILE', 'This file is empty. Export or copy it again.');
  const format = findFormat(bytes);
  if (format) return format;
  const start = startOf(bytes, SIGNATURE_BYTES);
  const content = LOOKALIKES.find(([, signature]) => signature.test(start))?.[0] ?? 'not in a supported format';
  throw new BiomError(
    'UNSUPPORTED_FILE_TYPE',
    `The content of this file is ${content}. Send a PDF, JPEG, PNG, GIF, BMP, TIFF, WebP, HEIC, AVIF or DICOM file, ` +
      'or the export of a Lenstar, Pentacam or IOLMaster.',
  );
}

export const isDeviceExport = (format: Format | null): format is DeviceExportFormat =>
  format !== null && format in EXPORT_SIGNS;

/** The index that lies beside the files on a DICOM disc or stick. */
export const isDicomIndex = (bytes: Uint8Array): boolean =>
  /^.{128}DICM.*1\.2\.840\.10008\.1\.3\.10/s.test(startOf(bytes, SIGNATURE_BYTES));
