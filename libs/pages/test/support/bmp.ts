import type { Raster } from '../../src/raster.js';

export interface BmpStyle {
  depth: 1 | 8 | 16 | 24 | 32;
  topDown?: boolean;
  runLength?: boolean;
}

function encodeRow(row: number[], { depth, runLength }: BmpStyle): Buffer {
  if (runLength) return Buffer.from([...row.flatMap((level) => [1, level]), 0, 0]);
  const bytes = Buffer.alloc(Math.ceil((row.length * depth) / 32) * 4);
  row.forEach((level, x) => {
    if (depth === 1) bytes[x >> 3]! |= (level >> 7) << (7 - (x & 7));
    else if (depth === 16) bytes.writeUInt16LE(((level >> 3) << 11) | ((level >> 2) << 5) | (level >> 3), 2 * x);
    else bytes.fill(level, (x * depth) / 8, (x * depth) / 8 + Math.min(3, depth / 8));
  });
  return bytes;
}

/** 16 bits are written with masks, and 32 with an alpha channel of zeros. */
export function bmpOf({ data, width, height }: Raster, style: BmpStyle): Buffer {
  const { depth, topDown, runLength } = style;
  const rows = Array.from({ length: height }, (_, y) =>
    encodeRow([...data.subarray(y * width, (y + 1) * width)], style),
  );
  const pixels = Buffer.concat(topDown ? rows : rows.reverse());
  const palette = Array.from(
    { length: depth <= 8 ? 1 << depth : 0 },
    (_, entry) => (depth === 1 ? 255 : 1) * entry * 0x010101,
  );
  const table = Buffer.from(Uint32Array.from(depth === 16 ? [0xf800, 0x7e0, 0x1f] : palette).buffer);
  const compression = runLength ? 1 : depth === 16 ? 3 : 0;
  const pixelsAt = 54 + table.length;
  const fields = [pixelsAt + pixels.length, 0, pixelsAt, 40, width, topDown ? -height : height, 1 + (depth << 16)];
  const header = Int32Array.of(...fields, compression, pixels.length, 0, 0, 0, 0);
  return Buffer.concat([Buffer.from('BM'), Buffer.from(header.buffer), table, pixels]);
}
