import { LIMITS } from '#biometry';
import type { Size } from '../geometry.js';
import { checkPixels, unsupported } from '../refusals.js';

export const MARKER = {
  baseline: 0xc0,
  extended: 0xc1,
  progressive: 0xc2,
  lossless: 0xc3,
  huffmanTable: 0xc4,
  firstRestart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  quantisationTable: 0xdb,
  restartInterval: 0xdd,
  jfif: 0xe0,
} as const;
/** With those of lossless JPEG, arithmetic coding and JPEG-LS. */
const FRAME_MARKERS = [0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf, 0xf7];
/** A progressive JPEG is held whole while it is decoded, at two bytes for each sample. */
const MAX_PROGRESSIVE_SAMPLES = 400_000_000;

export interface JpegFrame extends Size {
  marker: number;
  bits: number;
  components: number;
  /** Fewer than the components where colour is coarser than brightness. */
  samplesPerPixel: number;
}

/** The content of the first segment of each kind, and where the segments end: at the first scan, in a whole file. */
export function jpegHeader(file: Buffer): { segments: Map<number, Buffer>; end: number } {
  const segments = new Map<number, Buffer>();
  let at = 2;
  while (at + 4 <= file.length && file[at] === 0xff && file[at + 1] !== MARKER.scan) {
    const marker = file[at + 1]!;
    const end = at + (marker === 0xff ? 1 : 2 + file.readUInt16BE(at + 2));
    if (!segments.has(marker)) segments.set(marker, file.subarray(at + 4, end));
    at = end;
  }
  return { segments, end: at };
}

export function jpegFrame(file: Buffer): JpegFrame | undefined {
  const found = [...jpegHeader(file).segments].find(([marker]) => FRAME_MARKERS.includes(marker));
  if (!found) return undefined;
  const [marker, frame] = found;
  const components = frame.readUInt8(5);
  const blocks = Array.from({ length: components }, (_, index) => {
    const sampling = frame.readUInt8(7 + 3 * index);
    return (sampling >> 4) * (sampling & 15);
  });
  return {
    marker,
    bits: frame.readUInt8(0),
    height: frame.readUInt16BE(1),
    width: frame.readUInt16BE(3),
    components,
    samplesPerPixel: blocks.reduce((sum, count) => sum + count, 0) / Math.max(...blocks),
  };
}

/** Refuses a sound JPEG that sharp has no decoder or no memory for. `format` is that of the file which holds it. */
export function checkJpeg(file: Buffer, format: string): void {
  const frame = jpegFrame(file);
  if (!frame) return;
  const { marker, bits, width, height, samplesPerPixel } = frame;
  if (marker > MARKER.progressive) throw unsupported(format, 'lossless or arithmetic JPEG coding');
  if (bits === 12) throw unsupported(format, '12-bit JPEG coding');
  const room =
    marker === MARKER.progressive ? Math.floor(MAX_PROGRESSIVE_SAMPLES / samplesPerPixel / 1e6) * 1e6 : Infinity;
  checkPixels(width, height, Math.min(LIMITS.jpegPixels, room));
}
