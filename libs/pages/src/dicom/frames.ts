import { checkJpeg } from '../image/jpeg.js';
import { withSquarePixels } from '../image/pixel-shape.js';
import { onPaper, openPixels, toRaster } from '../image/pixels.js';
import { greyLevel, type Raster } from '../raster.js';
import { checkPageCount, checkPixels, cutOff, damaged, unsupported } from '../refusals.js';
import { decodeJpeg2000, decodeJpegLs, decodeLosslessJpeg, type Codec } from './codecs.js';
import type { Dataset } from './dataset.js';

const PIXEL_DATA = '7FE00010';
const RLE = '1.2.840.10008.1.2.5';
const PLAIN_JPEG = /^1\.2\.840\.10008\.1\.2\.4\.5[0135]$/;
const UNCOMPRESSED = /^1\.2\.840\.10008\.1\.2(\.1|\.1\.99|\.2)?$/;
const CODECS: [transferSyntax: RegExp, codec: Codec][] = [
  [/^1\.2\.840\.10008\.1\.2\.4\.(57|70)$/, decodeLosslessJpeg],
  [/^1\.2\.840\.10008\.1\.2\.4\.8[01]$/, decodeJpegLs],
  [/^1\.2\.840\.10008\.1\.2\.4\.(9[01]|20[123])$/, decodeJpeg2000],
];
/** Of JPEG and JPEG-LS, of JPEG 2000, and of a JP2 file. */
const FRAME_START = /^(ffd8|ff4fff51|0000000c6a502020)/;
const UID_LENGTH = 64;

/** The value of one sample (red, green or blue, say) of one pixel. */
type Samples = (pixel: number, sample: number) => number;

export class Frames {
  readonly count: number;
  private readonly width: number;
  private readonly height: number;
  private readonly samples: number;
  private readonly bits: number;
  private readonly colours: string;

  constructor(
    private readonly dataset: Dataset,
    private readonly transferSyntax: string,
  ) {
    this.width = dataset.number('00280011', 'US') ?? 0;
    this.height = dataset.number('00280010', 'US') ?? 0;
    this.samples = dataset.number('00280002', 'US') ?? 1;
    this.bits = dataset.number('00280100', 'US') ?? 8;
    this.colours = dataset.text('00280004') ?? 'MONOCHROME2';
    const hasPixels = dataset.bytes(PIXEL_DATA) !== null && this.width > 1 && this.height > 1;
    this.count = hasPixels ? Math.max(1, Math.floor(dataset.number('00280008', 'IS') ?? 1)) : 0;
    checkPageCount(this.count);
    checkPixels(this.width, this.height);
  }

  async picture(index: number): Promise<Raster> {
    const { width, height } = this;
    let image;
    if (PLAIN_JPEG.test(this.transferSyntax)) {
      const jpeg = this.compressed(index);
      checkJpeg(jpeg, 'DICOM');
      image = await openPixels(jpeg, { limitInputPixels: width * height });
    } else {
      image = await openPixels(this.toGrey(await this.samplesOf(index)), { raw: { width, height, channels: 1 } });
    }
    // Both tags give a pixel's height and then its width, which is the ratio of the resolutions across and down.
    const shape = (this.dataset.text('00280034') ?? this.dataset.text('00280030'))?.split('\\').map(Number) ?? [];
    const raster = await toRaster(onPaper(image, withSquarePixels({ width, height }, shape[0], shape[1])));
    return this.colours === 'MONOCHROME1' ? { ...raster, data: raster.data.map((level) => 255 - level) } : raster;
  }

  private async samplesOf(index: number): Promise<Samples> {
    if (this.bits > 16) throw unsupported('DICOM', 'over 16 bits for each sample');
    if (UNCOMPRESSED.test(this.transferSyntax)) return this.plainSamples(index);
    if (this.transferSyntax === RLE) return this.runLengthSamples(index);
    const codec = CODECS.find(([syntax]) => syntax.test(this.transferSyntax))?.[1];
    if (!codec) throw unsupported('DICOM', `the transfer syntax ${this.transferSyntax.slice(0, UID_LENGTH)}`);
    const { width, height } = this;
    const { bytes, sampleBytes, samples, planar } = await codec(this.compressed(index), { width, height });
    const pixels = width * height;
    if (samples !== this.samples || bytes.length < pixels * samples * sampleBytes) throw damaged('DICOM');
    const values = sampleBytes === 1 ? bytes : new Uint16Array(bytes.buffer, 0, pixels * samples);
    return (pixel, sample) => values[planar ? sample * pixels + pixel : pixel * samples + sample]!;
  }

  // The first fragment is a table of offsets, which may be empty. A frame may run over several fragments.
  private compressed(index: number): Buffer {
    const frames: Buffer[][] = [];
    for (const fragment of this.dataset.fragments(PIXEL_DATA).slice(1)) {
      const isStart = this.count > 1 && FRAME_START.test(fragment.toString('hex', 0, 8));
      if (isStart || frames.length === 0) frames.push([]);
      frames.at(-1)!.push(fragment);
    }
    if (!frames[index]) throw cutOff('DICOM');
    return Buffer.concat(frames[index]);
  }

  private plainSamples(index: number): Samples {
    const bytes = this.dataset.bytes(PIXEL_DATA)!;
    const pixels = this.width * this.height;
    const subsampled = this.colours.endsWith('_422');
    const perFrame = pixels * (subsampled ? 2 : this.samples);
    if (((index + 1) * perFrame * this.bits) / 8 > bytes.length) throw cutOff('DICOM');
    const planar = this.dataset.number('00280006', 'US') === 1;
    const { bigEndian } = this.dataset.encoding;
    return (pixel, sample) => {
      let at = index * perFrame;
      if (subsampled) at += (pixel >> 1) * 4 + (pixel & 1);
      else at += planar ? sample * pixels + pixel : pixel * this.samples + sample;
      if (this.bits === 1) return (bytes[at >> 3]! >> (at & 7)) & 1;
      if (this.bits === 8) return bytes[at]!;
      return bigEndian ? bytes.readUInt16BE(at * 2) : bytes.readUInt16LE(at * 2);
    };
  }

  private runLengthSamples(index: number): Samples {
    const frame = this.dataset.fragments(PIXEL_DATA)[index + 1];
    if (!frame) throw cutOff('DICOM');
    const planes = Array.from({ length: Math.min(6, frame.readUInt32LE(0)) }, (_, segment) =>
      unpackBits(frame.subarray(frame.readUInt32LE(4 + 4 * segment)), this.width * this.height),
    );
    return this.bits === 8
      ? (pixel, sample) => planes[sample]![pixel]!
      : (pixel, sample) => planes[2 * sample]![pixel]! * 256 + planes[2 * sample + 1]![pixel]!;
  }

  /** Stretched to the full range, whatever the number of bits. */
  private toGrey(sample: Samples): Uint8Array {
    const levels = new Uint16Array(this.width * this.height);
    const palette = this.colours === 'PALETTE COLOR' ? this.dataset.bytes('00281202') : null;
    const stored = this.dataset.number('00280101', 'US') ?? this.bits;
    const signBit = this.dataset.number('00280103', 'US') === 1 ? 1 << (stored - 1) : 0;
    // Only some codecs carry the sign on into the bits above.
    const mask = signBit ? 2 * signBit - 1 : 0xffff;
    // JPEG 2000 undoes its own two transforms of colour.
    const rgb = ['RGB', 'YBR_RCT', 'YBR_ICT'].includes(this.colours);
    let [darkest, lightest] = [0xffff, 0];
    for (let pixel = 0; pixel < levels.length; pixel++) {
      let level = (sample(pixel, 0) & mask) ^ signBit;
      if (rgb) level = greyLevel(level, sample(pixel, 1), sample(pixel, 2));
      else if (palette) level = palette.length <= 256 ? (palette[level] ?? 0) : palette.readUInt16LE(2 * level);
      levels[pixel] = level;
      darkest = Math.min(darkest, level);
      lightest = Math.max(lightest, level);
    }
    const grey = new Uint8Array(levels.length);
    const gain = 255 / Math.max(1, lightest - darkest);
    for (let pixel = 0; pixel < grey.length; pixel++) grey[pixel] = (levels[pixel]! - darkest) * gain;
    return grey;
  }
}

function unpackBits(packed: Buffer, length: number): Uint8Array {
  const plane = new Uint8Array(length);
  for (let from = 0, to = 0; to < length;) {
    const code = packed.readInt8(from++);
    if (code >= 0) {
      to += packed.copy(plane, to, from, from + code + 1);
      from += code + 1;
    } else if (code > -128) {
      plane.fill(packed.readUInt8(from++), to, (to += 1 - code));
    }
  }
  return plane;
}
