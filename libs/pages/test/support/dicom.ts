import { deflateRawSync } from 'node:zlib';

export type Element = [
  tag: string,
  vr: string,
  value: string | number | Uint8Array | Element[][] | { fragments: Buffer[] },
];

export interface Style {
  syntax: string;
  /** Sequences and items end with a mark instead of stating their length. */
  delimited?: boolean;
  /** Private elements have lost their types, as after an archive that did not know them. */
  unknown?: boolean;
}

export const SYNTAX = {
  implicit: '1.2.840.10008.1.2',
  explicit: '1.2.840.10008.1.2.1',
  deflated: '1.2.840.10008.1.2.1.99',
  bigEndian: '1.2.840.10008.1.2.2',
  runLength: '1.2.840.10008.1.2.5',
  jpeg: '1.2.840.10008.1.2.4.50',
  losslessJpeg: '1.2.840.10008.1.2.4.57',
  jpegLs: '1.2.840.10008.1.2.4.80',
  jpeg2000: '1.2.840.10008.1.2.4.90',
  video: '1.2.840.10008.1.2.4.102',
};

const NUMBER_ARRAYS = { FD: Float64Array, FL: Float32Array, US: Uint16Array, UL: Uint32Array };

function encode([tag, vr, value]: Element, style: Style): Buffer {
  const number = (type: keyof typeof NUMBER_ARRAYS, value: number): Buffer => {
    const bytes = Buffer.from(NUMBER_ARRAYS[type].of(value).buffer);
    return style.syntax === SYNTAX.bigEndian ? bytes.reverse() : bytes;
  };
  const tagBytes = (tag: string): Buffer[] =>
    [tag.slice(0, 4), tag.slice(4)].map((half) => number('US', parseInt(half, 16)));
  const mark = (tag: string, length: number): Buffer => Buffer.concat([...tagBytes(tag), number('UL', length)]);
  const lost = style.unknown && style.syntax !== SYNTAX.implicit && tag.startsWith('771B');
  const inner = lost ? { ...style, syntax: SYNTAX.implicit } : style;

  let body: Buffer;
  let open = false;
  if (Array.isArray(value) || (typeof value === 'object' && 'fragments' in value)) {
    const isSequence = Array.isArray(value);
    const items = isSequence
      ? value.map((item) => Buffer.concat(item.map((element) => encode(element, inner))))
      : value.fragments;
    open = !isSequence || !!style.delimited;
    const framed = items.flatMap((item) =>
      open && isSequence
        ? [mark('FFFEE000', 0xffffffff), item, mark('FFFEE00D', 0)]
        : [mark('FFFEE000', item.length), item],
    );
    body = Buffer.concat(open ? [...framed, mark('FFFEE0DD', 0)] : framed);
  } else {
    body = typeof value === 'number' ? number(vr as 'FD', value) : Buffer.from(value);
    if (body.length % 2) body = Buffer.concat([body, Buffer.from(vr === 'OB' || vr === 'UI' ? '\0' : ' ')]);
  }
  const length = open ? 0xffffffff : body.length;
  if (style.syntax === SYNTAX.implicit) return Buffer.concat([mark(tag, length), body]);
  const stated = lost ? 'UN' : vr;
  const size = ['OB', 'SQ', 'UN'].includes(stated) ? [Buffer.alloc(2), number('UL', length)] : [number('US', length)];
  return Buffer.concat([...tagBytes(tag), Buffer.from(stated), ...size, body]);
}

export function dicomOf(elements: Element[], style: Style = { syntax: SYNTAX.explicit }): Buffer {
  const meta = encode(['00020010', 'UI', style.syntax], { syntax: SYNTAX.explicit });
  const body = Buffer.concat(elements.map((element) => encode(element, style)));
  return Buffer.concat([
    Buffer.alloc(128),
    Buffer.from('DICM'),
    meta,
    style.syntax === SYNTAX.deflated ? deflateRawSync(body) : body,
  ]);
}
