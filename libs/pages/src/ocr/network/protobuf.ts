/** Just enough of the protocol buffer wire format to edit a few fields of a message and keep the rest as they are. */
export interface Field {
  id: number;
  /** The content of a string or nested message, or the encoded bytes of a number. */
  value: Buffer;
  wireType: number;
}

const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5];

export function decode(message: Buffer): Field[] {
  let at = 0;
  function varint(): number {
    let value = 0;
    for (let factor = 1; ; factor *= 128) {
      const byte = message.readUInt8(at++);
      value += (byte & 127) * factor;
      if (byte < 128) return value;
    }
  }
  const fields: Field[] = [];
  while (at < message.length) {
    const key = varint();
    const wireType = key & 7;
    const length = wireType === DELIMITED ? varint() : wireType === FIXED64 ? 8 : wireType === FIXED32 ? 4 : 0;
    const start = at;
    if (wireType === VARINT) varint();
    fields.push({ id: key >> 3, wireType, value: message.subarray(start, (at += length)) });
  }
  return fields;
}

function toVarint(value: number): Buffer {
  return value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 127) | 128), toVarint(value >>> 7)]);
}

export function encode(fields: Field[]): Buffer {
  return Buffer.concat(
    fields.flatMap(({ id, wireType, value }) => {
      const key = toVarint((id << 3) | wireType);
      return wireType === DELIMITED ? [key, toVarint(value.length), value] : [key, value];
    }),
  );
}

export const integer = (id: number, value: number): Field => ({ id, wireType: VARINT, value: toVarint(value) });
export const text = (id: number, value: string): Field => bytes(id, Buffer.from(value));
export const bytes = (id: number, value: Buffer): Field => ({ id, wireType: DELIMITED, value });
export const float = (id: number, value: number): Field => ({
  id,
  wireType: FIXED32,
  value: Buffer.from(Float32Array.of(value).buffer),
});

export function valuesOf(fields: Field[], id: number): Buffer[] {
  return fields.filter((field) => field.id === id).map(({ value }) => value);
}
