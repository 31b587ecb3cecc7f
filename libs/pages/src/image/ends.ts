import { asBuffer, type ImageFormat } from '../format.js';
import { jpegHeader, MARKER } from './jpeg.js';
import { tiffPages } from './tiff.js';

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
  return file.includes(Buffer.of(0xff, MARKER.end), jpegHeader(file).end);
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

function tiffIsComplete(file: Buffer): boolean {
  try {
    tiffPages(file);
    return true;
  } catch {
    return false;
  }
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
