import type { ImageFormat } from '../format.js';
import type { Size } from '../geometry.js';
import { jpegHeader, MARKER } from './jpeg.js';

/** A fine fax, at 204 by 196 dpi, is square enough. No device goes past the upper bound. */
const OBLONG = { least: 1.1, most: 4.5 };

/** The size at which a picture with so many pixels to the inch has its true shape, and has lost none of them. */
export function withSquarePixels({ width, height }: Size, across = 1, down = 1): Size {
  const stretch = Math.max(across / down, down / across);
  if (!(stretch > OBLONG.least && stretch < OBLONG.most)) return { width, height };
  return across > down ? { width, height: height * stretch } : { width: width * stretch, height };
}

/** Across and down, in any one unit, where the file states it. A fax keeps it when it is saved in another format. */
export function resolutionOf(file: Buffer, format: ImageFormat): [across?: number, down?: number] {
  if (format === 'JPEG') {
    const jfif = jpegHeader(file).segments.get(MARKER.jfif);
    const isStated = jfif && jfif.length >= 12 && jfif.toString('latin1', 0, 4) === 'JFIF';
    return isStated ? [jfif.readUInt16BE(8), jfif.readUInt16BE(10)] : [];
  }
  if (format !== 'PNG') return [];
  const at = file.subarray(0, file.indexOf('IDAT')).indexOf('\0\0\0\tpHYs');
  return at < 0 ? [] : [file.readUInt32BE(at + 8), file.readUInt32BE(at + 12)];
}
