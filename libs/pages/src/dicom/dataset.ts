import type { DicomDataset } from '../document.js';
import { cutOff, damaged } from '../refusals.js';
import { decodeText } from './character-sets.js';

export interface Encoding {
  explicit: boolean;
  bigEndian: boolean;
  characterSet: string;
}

interface Element {
  tag: string;
  vr: string | null;
  value: Buffer;
  /** Where the next element starts. */
  end: number;
}

const [ITEM, ITEM_END, SEQUENCE_END] = ['FFFEE000', 'FFFEE00D', 'FFFEE0DD'];
const UNDEFINED_LENGTH = 0xffffffff;
const LONG_VRS = new Set(['OB', 'OD', 'OF', 'OL', 'OV', 'OW', 'SQ', 'SV', 'UC', 'UN', 'UR', 'UT', 'UV']);
const MAX_DEPTH = 64;

const NUMBER_READERS: Record<string, [bytes: number, read: (view: DataView, littleEndian: boolean) => number]> = {
  FD: [8, (view, little) => view.getFloat64(0, little)],
  FL: [4, (view, little) => view.getFloat32(0, little)],
  US: [2, (view, little) => view.getUint16(0, little)],
  SS: [2, (view, little) => view.getInt16(0, little)],
  UL: [4, (view, little) => view.getUint32(0, little)],
  SL: [4, (view, little) => view.getInt32(0, little)],
};

/** What an archive did not know, it passes on as UN, and inside that in implicit little-endian. */
function inside(vr: string | null, encoding: Encoding): Encoding {
  return vr === 'UN' ? { ...encoding, explicit: false, bigEndian: false } : encoding;
}

export function readElement(bytes: Buffer, start: number, encoding: Encoding, depth = 0): Element {
  if (start + 8 > bytes.length) throw cutOff('DICOM');
  if (depth > MAX_DEPTH) throw damaged('DICOM');
  const uint = (offset: number, size: number): number =>
    encoding.bigEndian ? bytes.readUIntBE(start + offset, size) : bytes.readUIntLE(start + offset, size);
  const tag = (uint(0, 2) * 0x10000 + uint(2, 2)).toString(16).toUpperCase().padStart(8, '0');
  const vr = encoding.explicit && !tag.startsWith('FFFE') ? bytes.toString('latin1', start + 4, start + 6) : null;
  const [length, headerBytes] = vr === null ? [uint(4, 4), 8] : LONG_VRS.has(vr) ? [uint(8, 4), 12] : [uint(6, 2), 8];
  const from = start + headerBytes;
  if (length !== UNDEFINED_LENGTH) {
    if (from + length > bytes.length) throw cutOff('DICOM');
    return { tag, vr, value: bytes.subarray(from, from + length), end: from + length };
  }
  for (let at = from; ;) {
    const child = readElement(bytes, at, inside(vr, encoding), depth + 1);
    if (child.tag === (tag === ITEM ? ITEM_END : SEQUENCE_END)) {
      return { tag, vr, value: bytes.subarray(from, at), end: child.end };
    }
    at = child.end;
  }
}

function* readElements(bytes: Buffer, encoding: Encoding): Generator<Element> {
  // Some writers pad a file with zeros.
  for (let at = 0; bytes.subarray(at, at + 16).some((byte) => byte !== 0);) {
    const element = readElement(bytes, at, encoding);
    yield element;
    at = element.end;
  }
}

/** A sequence is parsed only when asked for, so a private one needs no dictionary. */
export class Dataset implements DicomDataset {
  private readonly elements = new Map<string, Element>();
  readonly encoding: Encoding;

  constructor(bytes: Buffer, encoding: Encoding) {
    for (const element of readElements(bytes, encoding)) this.elements.set(element.tag, element);
    this.encoding = { ...encoding, characterSet: this.bytes('00080005')?.toString('latin1') ?? encoding.characterSet };
  }

  bytes(tag: string): Buffer | null {
    return this.elements.get(tag.toUpperCase())?.value ?? null;
  }

  text(tag: string): string | null {
    const bytes = this.bytes(tag);
    return (bytes && decodeText(bytes, this.encoding.characterSet).replaceAll('\0', '').trim()) || null;
  }

  number(tag: string, vr: 'FD' | 'FL' | 'DS' | 'IS' | 'US'): number | null {
    const element = this.elements.get(tag.toUpperCase());
    if (!element) return null;
    const binary = NUMBER_READERS[element.vr === null || element.vr === 'UN' ? vr : element.vr];
    let value = Number(this.text(tag)?.split('\\')[0]?.trim() || NaN);
    if (binary) {
      const [size, read] = binary;
      const { buffer, byteOffset, length } = element.value;
      // Another length means another type than the caller expects, and the bytes would read as nonsense.
      const fits = element.vr === null || element.vr === 'UN' ? length === size : length >= size;
      value = fits ? read(new DataView(buffer, byteOffset, size), !inside(element.vr, this.encoding).bigEndian) : NaN;
    }
    return Number.isFinite(value) ? value : null;
  }

  /** The content of each item of a sequence, or each fragment of compressed pixels. */
  fragments(tag: string): Buffer[] {
    const element = this.elements.get(tag.toUpperCase());
    if (!element) return [];
    const encoding = inside(element.vr, this.encoding);
    if (element.value.toString('hex', 0, 4) !== (encoding.bigEndian ? 'fffee000' : 'feff00e0')) return [];
    return [...readElements(element.value, encoding)].filter((item) => item.tag === ITEM).map(({ value }) => value);
  }

  items(tag: string): Dataset[] {
    const encoding = inside(this.elements.get(tag.toUpperCase())?.vr ?? null, this.encoding);
    return this.fragments(tag).map((bytes) => new Dataset(bytes, encoding));
  }
}
