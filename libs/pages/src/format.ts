import { BiomError } from '#biometry';

export type ImageFormat = 'PNG' | 'JPEG' | 'GIF' | 'BMP' | 'TIFF' | 'WebP' | 'HEIC' | 'AVIF';
export type Format = ImageFormat | 'PDF' | 'DICOM';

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

const LOOKALIKES: [string, RegExp][] = [
  ['a ZIP archive or an Office document', /^PK/],
  ['a web page or XML', /^\W*<(!doctype|html|\?xml|svg)/i],
  ['JSON, which needs a name that ends in .json', /^(\xef\xbb\xbf)?\s*[{[]/],
];

/** @internal Left out of the published types, which must not need those of Node. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function formatOf(bytes: Uint8Array): Format {
  if (bytes.length === 0) throw new BiomError('EMPTY_FILE', 'This file is empty. Export or copy it again.');
  const head = asBuffer(bytes).toString('latin1', 0, 1024);
  const format = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (format) return format;
  const content = LOOKALIKES.find(([, signature]) => signature.test(head))?.[0] ?? 'not in a supported format';
  throw new BiomError(
    'UNSUPPORTED_FILE_TYPE',
    `The content of this file is ${content}. Send a PDF, JPEG, PNG, GIF, BMP, TIFF, WebP, HEIC or DICOM file.`,
  );
}
