import { asBuffer } from '../format.js';
import type { Size } from '../geometry.js';
import { greyLevel, type Raster } from '../raster.js';
import { checkPixels, cutOff, damaged, unsupported } from '../refusals.js';

// The packages on npm misread bitmaps that Windows tools commonly save: top-down, with bit masks, or run-length coded.
const [PLAIN, RLE8, RLE4, BIT_MASKS] = [0, 1, 2, 3];
/** JPEG, PNG, masks with alpha, and three of CMYK. */
const OTHER_COMPRESSIONS = [4, 5, 6, 11, 12, 13];

interface Header extends Size {
  depth: number;
  compression: number;
  topDown: boolean;
  stride: number;
  paletteAt: number;
  paletteEntryBytes: number;
  pixelsAt: number;
  resolution: [across?: number, down?: number];
}

export function readBmpHeader(bytes: Uint8Array): Header {
  const file = asBuffer(bytes);
  const headerBytes = file.readUInt32LE(14);
  const os2 = headerBytes === 12;
  const width = os2 ? file.readUInt16LE(18) : file.readInt32LE(18);
  const signedHeight = os2 ? file.readUInt16LE(20) : file.readInt32LE(22);
  const height = Math.abs(signedHeight);
  const depth = file.readUInt16LE(os2 ? 24 : 28);
  const compression = os2 ? PLAIN : file.readUInt32LE(30);
  if (OTHER_COMPRESSIONS.includes(compression)) throw unsupported('BMP', `compression ${compression}`);
  if (width < 1 || height < 1 || compression > BIT_MASKS || ![1, 2, 4, 8, 16, 24, 32].includes(depth)) {
    throw damaged('BMP');
  }
  checkPixels(width, height);
  const pixelsAt = file.readUInt32LE(10);
  const stride = Math.ceil((width * depth) / 32) * 4;
  const length = compression === RLE8 || compression === RLE4 ? file.readUInt32LE(34) : stride * height;
  if (pixelsAt + length > file.length) throw cutOff('BMP');
  const layout = { topDown: signedHeight < 0, stride, paletteAt: 14 + headerBytes, paletteEntryBytes: os2 ? 3 : 4 };
  const resolution: Header['resolution'] = os2 ? [] : [file.readInt32LE(38), file.readInt32LE(42)];
  return { width, height, depth, compression, pixelsAt, resolution, ...layout };
}

/** The alpha channel is left out: many programs fill it with zeros. */
export function decodeBmp(bytes: Uint8Array): Raster {
  const file = asBuffer(bytes);
  const header = readBmpHeader(bytes);
  const { width, height, compression, topDown, stride, pixelsAt } = header;
  const data = new Uint8Array(width * height).fill(255);
  const rowAt = (y: number): number => (topDown ? y : height - 1 - y) * width;
  if (compression === RLE8 || compression === RLE4) {
    unpackRuns(file, header, (x, y, level) => {
      if (x < width && y < height) data[rowAt(y) + x] = level;
    });
  } else {
    const levelAt = pixelReader(file, header);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) data[rowAt(y) + x] = levelAt(pixelsAt + y * stride, x);
    }
  }
  return { data, width, height };
}

function pixelReader(file: Buffer, header: Header): (rowAt: number, x: number) => number {
  const { depth, compression, paletteAt, paletteEntryBytes } = header;
  const colourAt = (at: number): number => greyLevel(file[at + 2] ?? 0, file[at + 1] ?? 0, file[at] ?? 0);
  if (depth <= 8) {
    return (rowAt, x) => {
      const entry = (file[rowAt + ((x * depth) >> 3)]! >> (8 - depth - ((x * depth) & 7))) & ((1 << depth) - 1);
      return colourAt(paletteAt + entry * paletteEntryBytes);
    };
  }
  if (compression === PLAIN && depth > 16) return (rowAt, x) => colourAt(rowAt + (x * depth) / 8);
  const [red, green, blue] =
    compression === PLAIN
      ? [0x7c00, 0x3e0, 0x1f]
      : [file.readUInt32LE(54), file.readUInt32LE(58), file.readUInt32LE(62)];
  const channel = (pixel: number, mask: number): number => (((pixel & mask) >>> 0) / mask) * 255;
  return (rowAt, x) => {
    const pixel = file.readUIntLE(rowAt + (x * depth) / 8, depth / 8);
    return greyLevel(channel(pixel, red), channel(pixel, green), channel(pixel, blue));
  };
}

function unpackRuns(file: Buffer, header: Header, put: (x: number, y: number, level: number) => void): void {
  const levelAt = pixelReader(file, header);
  const perByte = 8 / header.depth;
  for (let at = header.pixelsAt, x = 0, y = 0; at + 1 < file.length;) {
    const [count, code] = [file[at]!, file[at + 1]!];
    at += 2;
    if (count > 0) {
      for (let i = 0; i < count; i++) put(x++, y, levelAt(at - 1, i % perByte));
    } else if (code === 0) {
      [x, y] = [0, y + 1];
    } else if (code === 1) {
      return;
    } else if (code === 2) {
      [x, y] = [x + file.readUInt8(at), y + file.readUInt8(at + 1)];
      at += 2;
    } else {
      for (let i = 0; i < code; i++) put(x++, y, levelAt(at, i));
      at += Math.ceil(code / perByte / 2) * 2;
    }
  }
}
