import { LIMITS } from '#biometry';
import { asBuffer, type ImageFormat } from '../format.js';

const CLASSIC_TIFF = 42;
const TIFF_TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];

/** Whether the file runs to its end mark. Decoders would show what came before the cut, and half a report with it. */
export function isComplete(bytes: Uint8Array, format: ImageFormat): boolean {
  const file = asBuffer(bytes);
  switch (format) {
    case 'PNG':
      return file.lastIndexOf('IEND', undefined, 'latin1') > 0;
    case 'JPEG':
      return jpegIsComplete(file);
    case 'GIF':
      return gifIsComplete(file);
    case 'TIFF':
      return tiffIsComplete(file);
    case 'WebP':
      return file.readUInt32LE(4) + 8 <= file.length;
    case 'HEIC':
    case 'AVIF':
      return boxesAreComplete(file);
    default:
      return true;
  }
}

// The segments before the scan are stepped over, since a thumbnail in one has an end mark of its own.
function jpegIsComplete(file: Buffer): boolean {
  let at = 2;
  while (at + 4 <= file.length && file[at] === 0xff && file[at + 1] !== 0xda) {
    at += file[at + 1] === 0xff ? 1 : 2 + file.readUInt16BE(at + 2);
  }
  return file.includes(Buffer.of(0xff, 0xd9), at);
}

function gifIsComplete(file: Buffer): boolean {
  const paletteBytes = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let at = 13 + paletteBytes(file[10]);
  while (file[at] === 0x21 || file[at] === 0x2c) {
    at += file[at] === 0x21 ? 2 : 11 + paletteBytes(file[at + 9]);
    while (file[at]) at += file[at]! + 1;
    at++;
  }
  return at <= file.length;
}

/** Each page's directory names the next, and a decoder stops without a word at one that is missing. */
function tiffIsComplete(file: Buffer): boolean {
  const uint = (at: number, size: number): number =>
    file[0] === 0x49 ? file.readUIntLE(at, size) : file.readUIntBE(at, size);
  if (uint(2, 2) !== CLASSIC_TIFF) return true;
  const seen = new Set<number>();
  for (let at = uint(4, 4); at !== 0 && !seen.has(at) && seen.size <= LIMITS.pages;) {
    seen.add(at);
    const end = at + 2 > file.length ? Infinity : at + 2 + 12 * uint(at, 2);
    if (end + 4 > file.length) return false;
    for (let entry = at + 2; entry < end; entry += 12) {
      const length = uint(entry + 4, 4) * (TIFF_TYPE_BYTES[uint(entry + 2, 2)] ?? 0);
      if (length > 4 && uint(entry + 8, 4) + length > file.length) return false;
    }
    at = uint(end, 4);
  }
  return true;
}

function boxesAreComplete(file: Buffer): boolean {
  for (let at = 0; at + 16 <= file.length;) {
    const stated = file.readUInt32BE(at);
    const length = stated === 1 ? Number(file.readBigUInt64BE(at + 8)) : stated;
    if (length < 8) return true;
    if (file.toString('latin1', at + 4, at + 8) === 'mdat') return at + length <= file.length;
    at += length;
  }
  return false;
}
