import { LIMITS } from '#biometry';
import { cutOff } from '../refusals.js';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripLengths: 279,
  resolutionAcross: 282,
  resolutionDown: 283,
  planar: 284,
  tileOffsets: 324,
  tileLengths: 325,
  sampleFormat: 339,
  jpegProcess: 512,
  jpegOffset: 513,
  jpegLength: 514,
  jpegRestartInterval: 515,
  jpegQuantisationTables: 519,
  jpegDcTables: 520,
  jpegAcTables: 521,
  subsampling: 530,
} as const;

const BIG_TIFF = 43;
const RATIONAL = 5;
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const MAX_VALUES = 65_536;

/** The numbers under one of a page's tags; none where it lacks the tag. */
export type TiffPage = (tag: number) => number[];

/**
 * The pages, up to one past the limit. Each names the next, and a decoder stops without a word at one that is
 * missing, so that is refused here.
 */
export function tiffPages(file: Buffer): TiffPage[] {
  const littleEndian = file[0] === 0x49;
  function uint(at: number, size: number): number {
    if (at + size > file.length) throw cutOff('TIFF');
    if (size === 8) return Number(littleEndian ? file.readBigUInt64LE(at) : file.readBigUInt64BE(at));
    return littleEndian ? file.readUIntLE(at, size) : file.readUIntBE(at, size);
  }
  const [countBytes, wordBytes] = uint(2, 2) === BIG_TIFF ? [8, 8] : [2, 4];
  const entryBytes = 4 + 2 * wordBytes;

  function readEntry(entry: number): () => number[] {
    const [type, count, field] = [uint(entry + 2, 2), uint(entry + 4, wordBytes), entry + 4 + wordBytes];
    const size = TYPE_BYTES[type] ?? 0;
    const start = count * size > wordBytes ? uint(field, wordBytes) : field;
    if (start + count * size > file.length) throw cutOff('TIFF');
    const valueAt = (at: number): number => (type === RATIONAL ? uint(at, 4) / uint(at + 4, 4) : uint(at, size));
    return () =>
      Array.from({ length: size && Math.min(count, MAX_VALUES) }, (_, index) => valueAt(start + index * size));
  }

  const pages = new Map<number, TiffPage>();
  for (let at = uint(wordBytes, wordBytes); at !== 0 && !pages.has(at) && pages.size <= LIMITS.pages;) {
    const end = at + countBytes + entryBytes * uint(at, countBytes);
    const entries = new Map<number, () => number[]>();
    for (let entry = at + countBytes; entry < end; entry += entryBytes) entries.set(uint(entry, 2), readEntry(entry));
    pages.set(at, (tag) => entries.get(tag)?.() ?? []);
    at = uint(end, wordBytes);
  }
  return [...pages.values()];
}
