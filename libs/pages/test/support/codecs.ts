import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export interface Frame {
  width: number;
  height: number;
  bits: number;
  signed?: boolean;
  /** One for grey, three for colour. */
  planes: number[][];
}

export interface LosslessStyle {
  predictor?: number;
  /** So many of the lowest bits are left out. */
  shift?: number;
  restartRows?: number;
  scanForEachColour?: boolean;
}

const uint16 = (value: number): number[] => [value >> 8, value & 255];
const segment = (marker: number, content: number[]): number[] => [
  255,
  marker,
  ...uint16(content.length + 2),
  ...content,
];

/** ITU-T T.81, annex H, with a code of five bits for each size of difference. */
export function losslessJpegOf({ width, height, bits, planes }: Frame, style: LosslessStyle = {}): Buffer {
  const { predictor = 1, shift = 0, restartRows = height, scanForEachColour } = style;

  function codeOf(plane: number[], x: number, y: number): string {
    const at = (across: number, down: number): number => (plane[down * width + across]! & (2 ** bits - 1)) >> shift;
    const [a, b, c] = [at(x - 1, y), at(x, y - 1), at(x - 1, y - 1)];
    const inside = [a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) >> 1][predictor - 1]!;
    const expected = y % restartRows === 0 ? (x === 0 ? 2 ** (bits - shift - 1) : a) : x === 0 ? b : inside;
    const difference = ((at(x, y) - expected) << 16) >> 16;
    const size = 32 - Math.clz32(Math.abs(difference));
    const rest = size % 16 === 0 ? '' : (difference < 0 ? difference + 2 ** size - 1 : difference).toString(2);
    return size.toString(2).padStart(5, '0') + rest.padStart(size % 16, '0');
  }

  function scanOf(colours: number[]): number[] {
    const bytes = segment(0xda, [colours.length, ...colours.flatMap((colour) => [colour + 1, 0]), predictor, 0, shift]);
    for (let top = 0; top < height; top += restartRows) {
      if (top > 0) bytes.push(255, 0xd0 + ((top / restartRows - 1) % 8));
      let code = '';
      for (let y = top; y < Math.min(height, top + restartRows); y++)
        for (let x = 0; x < width; x++) for (const colour of colours) code += codeOf(planes[colour]!, x, y);
      for (const digits of code.match(/.{1,8}/g)!) {
        const byte = parseInt(digits.padEnd(8, '1'), 2);
        bytes.push(...(byte === 255 ? [255, 0] : [byte]));
      }
    }
    return bytes;
  }

  const colours = [...planes.keys()];
  const components = colours.flatMap((colour) => [colour + 1, 0x11, 0]);
  const codeCounts = Array.from({ length: 16 }, (_, index) => (index === 4 ? 17 : 0));
  return Buffer.from(
    [
      [255, 0xd8],
      segment(0xc3, [bits, ...uint16(height), ...uint16(width), planes.length, ...components]),
      segment(0xc4, [0, ...codeCounts, ...Array(17).keys()]),
      restartRows < height ? segment(0xdd, uint16(restartRows * width)) : [],
      ...(scanForEachColour ? colours.map((colour) => scanOf([colour])) : [scanOf(colours)]),
      [255, 0xd9],
    ].flat(),
  );
}

interface Encoder {
  getDecodedBuffer(frame: object): Uint8Array;
  setInterleaveMode(mode: number): void;
  encode(): void;
  getEncodedBuffer(): Uint8Array;
}

async function encoderOf(codec: string, name: string): Promise<Encoder> {
  const require = createRequire(import.meta.url);
  const start = require(`${codec}/wasmjs`) as (options: object) => Promise<Record<string, new () => Encoder>>;
  const module = await start({ wasmBinary: readFileSync(require.resolve(`${codec}/wasm`)), print: () => undefined });
  return new module[name]!();
}

function encode(encoder: Encoder, { width, height, bits, signed = false, planes }: Frame, planar: boolean): Buffer {
  const samples = planar ? planes.flat() : planes[0]!.flatMap((_, pixel) => planes.map((plane) => plane[pixel]!));
  const bytes = bits > 8 ? new Uint8Array(Uint16Array.from(samples).buffer) : samples;
  const frame = { width, height, bitsPerSample: bits, componentCount: planes.length, isSigned: signed };
  encoder.getDecodedBuffer(frame).set(bytes);
  encoder.encode();
  return Buffer.from(encoder.getEncodedBuffer());
}

/** `interleave` is 0 for one whole colour after another, 1 for by line and 2 for by pixel. */
export async function jpegLsOf(frame: Frame, interleave = 0): Promise<Buffer> {
  const encoder = await encoderOf('@cornerstonejs/codec-charls', 'JpegLSEncoder');
  encoder.setInterleaveMode(interleave);
  return encode(encoder, frame, interleave === 0);
}

export async function jpeg2000Of(frame: Frame): Promise<Buffer> {
  return encode(await encoderOf('@cornerstonejs/codec-openjpeg', 'J2KEncoder'), frame, false);
}
