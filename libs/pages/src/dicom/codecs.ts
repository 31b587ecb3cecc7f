import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Size } from '../geometry.js';
import { jpegFrame, MARKER } from '../image/jpeg.js';
import { once } from '../once.js';
import { cutOff, damaged } from '../refusals.js';
import { losslessJpegSamples } from './lossless-jpeg.js';

/** One frame's samples, of one byte or of two in little-endian order. */
export interface Decoded {
  bytes: Uint8Array;
  sampleBytes: number;
  samples: number;
  /** One whole colour after another, and not one whole pixel. */
  planar: boolean;
}

export type Codec = (frame: Buffer, size: Size) => Decoded | Promise<Decoded>;

interface WasmDecoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getFrameInfo(): Size & { bitsPerSample: number; componentCount: number };
  getDecodedBuffer(): Uint8Array;
  delete(): void;
}

interface Charls {
  JpegLSDecoder: new () => WasmDecoder & { getInterleaveMode(): number };
}

interface OpenJpeg {
  J2KDecoder: new () => WasmDecoder;
}

const NOT_INTERLEAVED = 0;
/** The start of a JPEG 2000 code stream, and of the segment that gives its size. */
const JPEG_2000_START = Buffer.from('ff4fff51', 'hex');

async function loadWasm<Module>(name: string): Promise<Module> {
  const require = createRequire(import.meta.url);
  const start = require(`${name}/decodewasmjs`) as (options: object) => Promise<Module>;
  const quiet = (): void => undefined;
  return start({ wasmBinary: await readFile(require.resolve(`${name}/decodewasm`)), print: quiet, printErr: quiet });
}

const loadCharls = once(() => loadWasm<Charls>('@cornerstonejs/codec-charls'));
const loadOpenJpeg = once(() => loadWasm<OpenJpeg>('@cornerstonejs/codec-openjpeg'));

/** The limit on pixels was checked on the tags, and a decoder fills in for an end that is missing. */
function checkFrame(frame: Buffer, stated: Size | undefined, { width, height }: Size): void {
  if (stated?.width !== width || stated.height !== height) throw damaged('DICOM');
  if (!frame.includes(Buffer.of(0xff, MARKER.end), frame.length >> 1)) throw cutOff('DICOM');
}

function decodeWith<Decoder extends WasmDecoder>(
  decoder: Decoder,
  frame: Buffer,
  isPlanar: (decoder: Decoder) => boolean,
): Decoded {
  try {
    decoder.getEncodedBuffer(frame.length).set(frame);
    decoder.decode();
    const { bitsPerSample, componentCount: samples } = decoder.getFrameInfo();
    const bytes = new Uint8Array(decoder.getDecodedBuffer());
    return { bytes, sampleBytes: Math.ceil(bitsPerSample / 8), samples, planar: isPlanar(decoder) };
  } finally {
    decoder.delete();
  }
}

export const decodeJpegLs: Codec = async (frame, size) => {
  checkFrame(frame, jpegFrame(frame), size);
  const { JpegLSDecoder } = await loadCharls();
  return decodeWith(new JpegLSDecoder(), frame, (decoder) => decoder.getInterleaveMode() === NOT_INTERLEAVED);
};

export const decodeJpeg2000: Codec = async (frame, size) => {
  // Some writers wrap the code stream in the boxes of a JP2 file.
  const stream = frame.subarray(Math.max(0, frame.indexOf(JPEG_2000_START)));
  const side = (at: number): number => stream.readUInt32BE(at) - stream.readUInt32BE(at + 8);
  checkFrame(stream, { width: side(8), height: side(12) }, size);
  const { J2KDecoder } = await loadOpenJpeg();
  return decodeWith(new J2KDecoder(), stream, () => false);
};

export const decodeLosslessJpeg: Codec = (frame, size) => {
  const stated = jpegFrame(frame);
  checkFrame(frame, stated, size);
  const bytes = new Uint8Array(losslessJpegSamples(frame).buffer);
  return { bytes, sampleBytes: 2, samples: stated!.components, planar: true };
};
