import { jpegFrame, MARKER, type JpegFrame } from '../image/jpeg.js';
import { cutOff, damaged, unsupported } from '../refusals.js';

// ITU-T T.81, annex H. jpeg-lossless-decoder-js gives wrong pixels for predictor 7 and after a point transform.

const CODE_BITS = 16;
/** A sample, from those to its left, above it, and above that left one. Numbered from 1. */
const PREDICTORS: ((left: number, above: number, corner: number) => number)[] = [
  (left) => left,
  (_, above) => above,
  (_, __, corner) => corner,
  (left, above, corner) => left + above - corner,
  (left, above, corner) => left + ((above - corner) >> 1),
  (left, above, corner) => above + ((left - corner) >> 1),
  (left, above) => (left + above) >> 1,
];

/** For any next 16 bits: the length of the code that they start with, times 256, plus its symbol. */
type HuffmanTable = Uint16Array;

interface Scan {
  parts: { plane: Uint16Array; table: HuffmanTable }[];
  predict: (typeof PREDICTORS)[number];
  /** So many of the lowest bits were left out. */
  shift: number;
}

/** The samples, one whole colour after another. */
export function losslessJpegSamples(file: Buffer): Uint16Array {
  const frame = jpegFrame(file);
  if (frame?.marker !== MARKER.lossless) throw unsupported('DICOM', 'a rare kind of lossless JPEG');
  if (frame.samplesPerPixel !== frame.components) throw unsupported('DICOM', 'lossless JPEG with coarser colour');
  const pixels = frame.width * frame.height;
  const samples = new Uint16Array(pixels * frame.components);
  const unread = new Map<number, Uint16Array>();
  const tables = new Map<number, HuffmanTable>();
  let restartInterval = 0;

  function scanOf(header: Buffer): Scan {
    const count = header.readUInt8(0);
    const parts = Array.from({ length: count }, (_, index) => {
      const name = header.readUInt8(1 + 2 * index);
      const [plane, table] = [unread.get(name), tables.get(header.readUInt8(2 + 2 * index) >> 4)];
      if (!plane || !table) throw damaged('DICOM');
      unread.delete(name);
      return { plane, table };
    });
    const predict = PREDICTORS[header.readUInt8(1 + 2 * count) - 1];
    if (!predict || count === 0) throw damaged('DICOM');
    return { parts, predict, shift: header.readUInt8(3 + 2 * count) & 15 };
  }

  for (let at = 2, hasFrame = false; !hasFrame || unread.size > 0;) {
    at = nextMarker(file, at);
    const marker = file[at + 1];
    if (marker === MARKER.end) throw cutOff('DICOM');
    const content = file.subarray(at + 4, (at += 2 + file.readUInt16BE(at + 2)));
    if (marker === MARKER.lossless && !hasFrame) {
      hasFrame = true;
      for (let index = 0; index < frame.components; index++)
        unread.set(content.readUInt8(6 + 3 * index), samples.subarray(index * pixels, (index + 1) * pixels));
    } else if (marker === MARKER.huffmanTable) readTables(content, tables);
    else if (marker === MARKER.restartInterval) restartInterval = content.readUInt16BE(0);
    else if (marker === MARKER.scan) at = decodeScan(file, at, scanOf(content), frame, restartInterval);
  }
  return samples;
}

function nextMarker(file: Buffer, from: number): number {
  for (let at = file.indexOf(0xff, from); at >= 0 && at + 1 < file.length; at = file.indexOf(0xff, at + 1))
    if (file[at + 1] !== 0 && file[at + 1] !== 0xff) return at;
  throw cutOff('DICOM');
}

function readTables(content: Buffer, tables: Map<number, HuffmanTable>): void {
  for (let at = 0; at < content.length;) {
    const table = new Uint16Array(1 << CODE_BITS);
    tables.set(content.readUInt8(at), table);
    const counts = content.subarray(at + 1, (at += 1 + CODE_BITS));
    let code = 0;
    for (const [index, count] of counts.entries()) {
      const length = index + 1;
      for (const symbol of content.subarray(at, (at += count)))
        table.fill(256 * length + symbol, code, (code += 1 << (CODE_BITS - length)));
    }
  }
}

/** Gives where the scan ends. */
function decodeScan(file: Buffer, start: number, scan: Scan, frame: JpegFrame, restartInterval: number): number {
  const { parts, predict, shift } = scan;
  const { width, height, bits } = frame;
  const [pixels, middle] = [width * height, 1 << (bits - shift - 1)];
  const interval = restartInterval || pixels;
  if (interval % width !== 0) throw unsupported('DICOM', 'lossless JPEG that restarts within a row');
  let end = start;
  for (let first = 0; first < pixels; first += interval) {
    if (first > 0 && (file.readUInt8(end + 1) & 0xf8) !== MARKER.firstRestart) throw cutOff('DICOM');
    const from = first > 0 ? end + 2 : start;
    end = nextMarker(file, from);
    const differences = new Differences(file.subarray(from, end));
    for (let at = first; at < Math.min(pixels, first + interval); at++) {
      for (const { plane, table } of parts) {
        let expected: number;
        if (at < first + width) expected = at === first ? middle : plane[at - 1]!;
        else if (at % width === 0) expected = plane[at - width]!;
        else expected = predict(plane[at - 1]!, plane[at - width]!, plane[at - width - 1]!);
        plane[at] = expected + differences.next(table);
      }
    }
  }
  for (const { plane } of shift > 0 ? parts : []) for (let at = 0; at < pixels; at++) plane[at]! <<= shift;
  return end;
}

/** The coded data between two markers. */
class Differences {
  private at = 0;
  private held = 0;
  private heldBits = 0;
  /** Zeros that were added past the end, to look ahead. */
  private paddingBits = 0;

  constructor(private readonly data: Buffer) {}

  next(table: HuffmanTable): number {
    const entry = table[this.peek(CODE_BITS)]!;
    const size = entry & 255;
    if (entry === 0 || size > 16) throw damaged('DICOM');
    this.take(entry >> 8);
    if (size === 0) return 0;
    if (size === 16) return 32768;
    const value = this.take(size);
    return value >> (size - 1) ? value : value - (1 << size) + 1;
  }

  private peek(count: number): number {
    while (this.heldBits < count) {
      const byte = this.data[this.at];
      if (byte === undefined) this.paddingBits += 8;
      // A zero follows each 0xff, to tell it from a marker.
      else this.at += byte === 0xff ? 2 : 1;
      this.held = (this.held << 8) | (byte ?? 0);
      this.heldBits += 8;
    }
    return (this.held >> (this.heldBits - count)) & ((1 << count) - 1);
  }

  private take(count: number): number {
    const value = this.peek(count);
    this.heldBits -= count;
    if (this.heldBits < this.paddingBits) throw cutOff('DICOM');
    return value;
  }
}
