import { describe, expect, it } from 'vitest';
import { greyLevel, type Raster } from '../src/raster.js';
import { jpeg2000Of, jpegLsOf, losslessJpegOf, type Frame, type LosslessStyle } from './support/codecs.js';
import { dicomOf, SYNTAX, type Element } from './support/dicom.js';
import { differenceOf, drawRows, firstPage, NUMBERS, numbersOf, pixelsOf, rasterOf } from './support/pages.js';

type Encode = (frame: Frame) => Buffer | Promise<Buffer>;

const card = await rasterOf(drawRows, 151);
// The full range, so that no stretch changes a level.
card.data.set([0, 255]);

function greyFrame({ data, width, height }: Raster, bits = 8, signed = false): Frame {
  const sampleOf = (level: number): number =>
    Math.round((level / 255) * (2 ** bits - 1)) - (signed ? 2 ** (bits - 1) : 0);
  return { width, height, bits, signed, planes: [[...data].map(sampleOf)] };
}

/** Red print, so that the colours cannot be mixed up unseen. */
function colourFrame(bits: number): Frame {
  const { planes, ...frame } = greyFrame(card, bits);
  return {
    ...frame,
    planes: [planes[0]!.map((level, at) => (at === 0 ? 0 : level | (2 ** (bits - 1)))), planes[0]!, planes[0]!],
  };
}
const inRed = { ...card, data: card.data.map((level, at) => at && greyLevel(level | 128, level, level)) };

function fileOf(
  { width, height, bits, signed, planes }: Frame,
  syntax: string,
  frames: Buffer[][],
  ...more: Element[]
): Buffer {
  const elements: Element[] = [
    ['00280002', 'US', planes.length],
    ['00280004', 'CS', planes.length === 1 ? 'MONOCHROME2' : 'RGB'],
    ['00280008', 'IS', String(frames.length)],
    ['00280010', 'US', height],
    ['00280011', 'US', width],
    ...more,
    ['00280100', 'US', bits > 8 ? 16 : 8],
    ['00280101', 'US', bits],
    ['00280103', 'US', Number(signed ?? false)],
    ['7FE00010', 'OB', { fragments: [Buffer.alloc(0), ...frames.flat()] }],
  ];
  return dicomOf(elements, { syntax });
}

describe.each<[string, string, Encode]>([
  ['lossless JPEG', SYNTAX.losslessJpeg, losslessJpegOf],
  [
    'JPEG-LS',
    SYNTAX.jpegLs,
    (frame) =>
      jpegLsOf({
        ...frame,
        planes: frame.planes.map((plane) => plane.map((sample) => sample & (2 ** frame.bits - 1))),
      }),
  ],
  ['JPEG 2000', SYNTAX.jpeg2000, jpeg2000Of],
])('a DICOM frame in %s', (_, syntax, encode) => {
  const single = async (frame: Frame): Promise<Buffer> => fileOf(frame, syntax, [[await encode(frame)]]);

  it('gives its numbers', async () => {
    expect(numbersOf(await firstPage(single(greyFrame(await rasterOf()))))).toEqual(NUMBERS);
  });

  it.each([
    [8, false],
    [12, false],
    [16, false],
    [12, true],
    [16, true],
  ])('gives its pixels at %i bits, signed: %s', async (bits, signed) => {
    expect(differenceOf(await pixelsOf(await single(greyFrame(card, bits, signed))), card)).toBeLessThan(0.2);
  });

  it('gives its pixels in colour', async () => {
    expect(differenceOf(await pixelsOf(await single(colourFrame(8))), inRed)).toBe(0);
  });

  it('is found among other frames, each in several fragments', async () => {
    const negative = { ...card, data: card.data.map((level) => 255 - level) };
    const frames = await Promise.all([negative, card, negative].map(async (raster) => encode(greyFrame(raster))));
    const fragments = frames.map((frame) => [frame.subarray(0, 100), frame.subarray(100, 600), frame.subarray(600)]);
    const file = fileOf(greyFrame(card), syntax, fragments);
    expect([differenceOf(await pixelsOf(file, 1), card), differenceOf(await pixelsOf(file, 2), negative)]).toEqual([
      0, 0,
    ]);
  });

  it('is refused when it is cut off', async () => {
    const frame = greyFrame(card);
    const coded = await encode(frame);
    const file = fileOf(frame, syntax, [[coded.subarray(0, 0.8 * coded.length)]]);
    await expect(pixelsOf(file)).rejects.toMatchObject({
      code: 'UNREADABLE_FILE',
      message: expect.stringMatching(/cut off/),
    });
  });

  it('is refused when it is larger than the tags say', async () => {
    const file = fileOf({ ...greyFrame(card), height: 10 }, syntax, [[await encode(greyFrame(card))]]);
    await expect(pixelsOf(file)).rejects.toMatchObject({ code: 'UNREADABLE_FILE' });
  });
});

describe('lossless JPEG', () => {
  const pixelsIn = (frame: Frame, coded: Buffer): Promise<Raster> =>
    pixelsOf(fileOf(frame, SYNTAX.losslessJpeg, [[coded]]));

  it.each<LosslessStyle>([
    ...[2, 3, 4, 5, 6, 7].map((predictor) => ({ predictor })),
    { predictor: 4, shift: 3 },
    { predictor: 6, restartRows: 7 },
    { scanForEachColour: true, restartRows: 1 },
  ])('is decoded in 16-bit colour with %o', async (style) => {
    const frame = colourFrame(16);
    expect(differenceOf(await pixelsIn(frame, losslessJpegOf(frame, style)), inRed)).toBeLessThan(0.3);
  });

  it('is refused when rows are missing before its end mark', async () => {
    const frame = greyFrame(card);
    const coded = losslessJpegOf(frame);
    await expect(pixelsIn(frame, Buffer.concat([coded.subarray(0, -500), coded.subarray(-2)]))).rejects.toThrow(
      /cut off/,
    );
  });
});

it.each([1, 2])('decodes JPEG-LS whose colours are interleaved in mode %i', async (mode) => {
  const frame = colourFrame(8);
  expect(differenceOf(await pixelsOf(fileOf(frame, SYNTAX.jpegLs, [[await jpegLsOf(frame, mode)]])), inRed)).toBe(0);
});

it('gives a frame with oblong pixels its true shape', async () => {
  const frame = greyFrame(card);
  const file = fileOf(frame, SYNTAX.losslessJpeg, [[losslessJpegOf(frame)]], ['00280034', 'IS', '2\\1']);
  expect(await pixelsOf(file)).toMatchObject({ width: card.width, height: 2 * card.height });
});
