import { cutOff, unsupported } from '../refusals.js';
import { jpegHeader, MARKER } from './jpeg.js';
import { TAG, type TiffPage } from './tiff.js';

// TIFF's first way to hold JPEG, which sharp is built without. Scanners read its specification in several ways.

const BASELINE_PROCESS = 1;
const RGB = 2;
const QUANTISATION_BYTES = 64;
const CODE_LENGTHS = 16;

const marker = (code: number): Buffer => Buffer.of(0xff, code);
const uint16 = (value: number): number[] => [value >> 8, value & 0xff];
const segment = (code: number, content: number[]): Buffer =>
  Buffer.of(0xff, code, ...uint16(content.length + 2), ...content);
const isJpeg = (bytes: Buffer): boolean => bytes[0] === 0xff && bytes[1] === MARKER.start;

/** The page as ordinary JPEG files, from top to bottom. Nearly always there is one. */
export function oldJpegsOf(file: Buffer, page: TiffPage): Buffer[] {
  const tiles = page(TAG.tileOffsets);
  if (tiles.length > 1) throw unknownKind();
  const [offsets, lengths] =
    tiles.length > 0 ? [tiles, page(TAG.tileLengths)] : [page(TAG.stripOffsets), page(TAG.stripLengths)];
  const strips = offsets.map((at, index) => {
    if (at + (lengths[index] ?? 0) > file.length) throw cutOff('TIFF');
    return file.subarray(at, lengths[index] ? at + lengths[index] : undefined);
  });
  if (strips.length > 0 && strips.every(isJpeg)) return strips.map(withEnd);

  const [[start = 0], [length = 0]] = [page(TAG.jpegOffset), page(TAG.jpegLength)];
  const stream = strips[0] && isJpeg(strips[0]) ? file.subarray(offsets[0]) : file.subarray(start);
  if (!isJpeg(stream)) return [withScan(headerFromTags(file, page), strips, page)];

  // The stated length is often that of the header alone, or plain wrong.
  const { end } = jpegHeader(stream);
  const hasScan = stream[end + 1] === MARKER.scan;
  const dataAt = hasScan ? end + 2 + stream.readUInt16BE(end + 2) : end;
  const first = strips.findIndex((strip) => strip.byteOffset >= stream.byteOffset);
  const runsOn = hasScan && (first < 0 ? strips.length === 0 : strips[first]!.byteOffset < stream.byteOffset + dataAt);
  if (runsOn || (hasScan && length > dataAt + 2 && stream[length - 1] === MARKER.end)) return [stream];
  return [withScan(stream.subarray(0, hasScan ? dataAt : length || end), strips, page)];
}

const withEnd = (jpeg: Buffer): Buffer => Buffer.concat([jpeg, marker(MARKER.end)]);

/** Each strip is coded afresh, as a JPEG is after a restart mark. */
function withScan(header: Buffer, strips: Buffer[], page: TiffPage): Buffer {
  const [[width = 0], [rows = 0], [planar]] = [page(TAG.width), page(TAG.rowsPerStrip), page(TAG.planar)];
  const { segments, end } = jpegHeader(header);
  const frame = segments.get(MARKER.baseline) ?? segments.get(MARKER.extended);
  if (!frame || strips.length === 0 || (planar === 2 && frame[5] !== 1)) throw unknownKind();
  // The decoder would paint the missing rows grey.
  if (rows > 0 && strips.length * rows < (page(TAG.height)[0] ?? 0)) throw cutOff('TIFF');
  const sampling = frame[5] === 1 ? 0x11 : frame.readUInt8(7);
  const unitsInStrip = Math.ceil(width / (8 * (sampling >> 4))) * Math.ceil(rows / (8 * (sampling & 15)));
  const [interval = 0] = strips.length > 1 ? [unitsInStrip] : page(TAG.jpegRestartInterval);
  const ownScan = strips[0]![0] === 0xff && strips[0]![1] === MARKER.scan;
  const scan = header[end + 1] === MARKER.scan ? header.subarray(end) : scanHeader(frame, page);
  const data = strips.flatMap((strip, index) => {
    const isMarked = index === 0 || isRestart(strip, 0) || isRestart(strips[index - 1]!, -2);
    return isMarked ? [strip] : [marker(MARKER.firstRestart + ((index - 1) % 8)), strip];
  });
  const restarts = segments.has(MARKER.restartInterval) ? [] : [segment(MARKER.restartInterval, uint16(interval))];
  return withEnd(Buffer.concat([header.subarray(0, end), ...restarts, ...(ownScan ? [] : [scan]), ...data]));
}

const isRestart = (bytes: Buffer, at: number): boolean =>
  bytes.at(at) === 0xff && ((bytes.at(at + 1) ?? 0) & 0xf8) === MARKER.firstRestart;

/** A component uses the table of its own number, or else the last one. */
const tableOf = (component: number, tables: number): number => Math.min(component, tables - 1);

function scanHeader(frame: Buffer, page: TiffPage): Buffer {
  const tables = page(TAG.jpegDcTables).length || 2;
  const components = Array.from({ length: frame.readUInt8(5) }, (_, index) => [
    frame.readUInt8(6 + 3 * index),
    0x11 * tableOf(index, tables),
  ]);
  return segment(MARKER.scan, [components.length, ...components.flat(), 0, 63, 0]);
}

function headerFromTags(file: Buffer, page: TiffPage): Buffer {
  const [[width = 0], [height = 0], [samples = 1]] = [page(TAG.width), page(TAG.height), page(TAG.samplesPerPixel)];
  const [process = BASELINE_PROCESS] = page(TAG.jpegProcess);
  const quantisation = page(TAG.jpegQuantisationTables).slice(0, samples);
  if (process !== BASELINE_PROCESS || quantisation.length === 0 || samples > 4) throw unknownKind();
  const isRgb = page(TAG.photometric)[0] === RGB;
  const [across = 2, down = 2] = samples === 3 && !isRgb ? page(TAG.subsampling) : [1, 1];
  const components = Array.from({ length: samples }, (_, index) => [
    // A decoder tells RGB from YCbCr by these names.
    isRgb ? 'RGBA'.charCodeAt(index) : index + 1,
    index === 0 ? 16 * across + down : 0x11,
    tableOf(index, quantisation.length),
  ]);
  const huffmanTables = [TAG.jpegDcTables, TAG.jpegAcTables].flatMap((tag, kind) =>
    page(tag)
      .slice(0, samples)
      .map((at, index) => {
        const codes = file.subarray(at, at + CODE_LENGTHS).reduce((sum, count) => sum + count, 0);
        return segment(MARKER.huffmanTable, [16 * kind + index, ...file.subarray(at, at + CODE_LENGTHS + codes)]);
      }),
  );
  return Buffer.concat([
    marker(MARKER.start),
    ...quantisation.map((at, index) =>
      segment(MARKER.quantisationTable, [index, ...file.subarray(at, at + QUANTISATION_BYTES)]),
    ),
    ...huffmanTables,
    segment(MARKER.extended, [8, ...uint16(height), ...uint16(width), samples, ...components.flat()]),
  ]);
}

const unknownKind = (): Error => unsupported('TIFF', 'a rare kind of old-style JPEG');
