import sharp, { type Sharp } from 'sharp';
import { describe, expect, it } from 'vitest';
import { openDocument, prepareFile } from '#pages';
import { jpegHeader, MARKER } from '../src/image/jpeg.js';
import { TAG } from '../src/image/tiff.js';
import { MAX_RASTER_PIXELS } from '../src/raster.js';
import { bmpOf } from './support/bmp.js';
import {
  differenceOf,
  distanceFrom,
  firstPage,
  fromRaster,
  LENGTH_CENTRE,
  NUMBERS,
  numbersOf,
  pixelsOf,
  rasterOf,
} from './support/pages.js';
import { tiffOf, type TiffTags } from './support/tiff.js';

const card = await rasterOf();
const { width, height } = card;
const picture = (): Sharp => fromRaster(card);
const stripsOf = (...strips: Buffer[]): TiffTags => ({
  [TAG.stripOffsets]: strips,
  [TAG.stripLengths]: strips.map(({ length }) => length),
});
const GREY: TiffTags = {
  [TAG.width]: [width],
  [TAG.height]: [height],
  [TAG.bitsPerSample]: [8],
  [TAG.photometric]: [1],
};
const PLAIN: TiffTags = { ...GREY, ...stripsOf(Buffer.from(card.data)) };

describe('oblong pixels', () => {
  const fax = (image: Sharp, across: number, down: number): Promise<Buffer> =>
    image
      .threshold(170)
      .toColourspace('b-w')
      .tiff({ compression: 'ccittfax4', bitdepth: 1, xres: across / 25.4, yres: down / 25.4 })
      .toBuffer();

  it('of a fax give the same numbers in the same place', async () => {
    const page = await firstPage(fax(picture().resize(1020, 327, { fit: 'fill' }), 204, 98));
    expect(numbersOf(page)).toEqual(NUMBERS);
    expect(distanceFrom(page, '23.45', LENGTH_CENTRE)).toBeLessThan(0.015);
  });

  it.each([
    [200, 100, { width, height: 2 * height }],
    [200, 400, { width: 2 * width, height }],
    [204, 196, { width, height }],
  ])('at %i by %i dpi are made square', async (across, down, size) => {
    expect(await pixelsOf(await fax(picture(), across, down))).toMatchObject(size);
  });

  it('are made square on each page by its own resolution, before its turn', async () => {
    const oblong = { ...PLAIN, [TAG.resolutionAcross]: [200], [TAG.resolutionDown]: [100], [TAG.orientation]: [6] };
    const file = tiffOf(PLAIN, oblong);
    expect([await pixelsOf(file, 0), await pixelsOf(file, 1)]).toMatchObject([
      { width, height },
      { width: 2 * height, height: width },
    ]);
  });

  it('are made square in a fax that was saved as PNG, JPEG or BMP', async () => {
    const png = await sharp(await fax(picture(), 200, 100))
      .keepMetadata()
      .png()
      .toBuffer();
    const jfif = Buffer.from('ffd8ffe000104a46494600010101' + '00c80064' + '0000', 'hex');
    const jpeg = Buffer.concat([jfif, (await picture().jpeg().toBuffer()).subarray(2)]);
    const bmp = Buffer.from(bmpOf(card, { depth: 1 }));
    bmp.writeInt32LE(7874, 38);
    bmp.writeInt32LE(3937, 42);
    for (const file of [png, jpeg, bmp]) {
      expect(await pixelsOf(file)).toMatchObject({ width, height: 2 * height });
      expect(await sharp((await prepareFile(file)).parts[0]!.bytes).metadata()).toMatchObject({ height: 2 * height });
    }
  });
});

describe.each(['grey', 'colour'])('old-style JPEG in a TIFF, in %s', async (colours) => {
  const ROWS_IN_STRIP = 48;
  const jpegOf = (image: Sharp): Promise<Buffer> =>
    image
      .toColourspace(colours === 'grey' ? 'b-w' : 'srgb')
      .jpeg({ quality: 85, optimiseCoding: false })
      .toBuffer();
  const dataAt = (jpeg: Buffer): number => jpegHeader(jpeg).end + 2 + jpeg.readUInt16BE(jpegHeader(jpeg).end + 2);
  const dataOf = (jpeg: Buffer): Buffer => jpeg.subarray(dataAt(jpeg), -2);
  const whole = await jpegOf(picture());
  const bands: Buffer[] = [];
  for (let top = 0; top < height; top += ROWS_IN_STRIP)
    bands.push(await jpegOf(picture().extract({ left: 0, top, width, height: Math.min(ROWS_IN_STRIP, height - top) })));
  const inStrips = (strips: Buffer[]): TiffTags => ({ ...stripsOf(...strips), [TAG.rowsPerStrip]: [ROWS_IN_STRIP] });
  const stream = (bytes: Buffer): TiffTags => ({ [TAG.jpegOffset]: [bytes], [TAG.jpegLength]: [bytes.length] });

  const tables: Record<number, Buffer[]> = {};
  for (let at = 2; at < jpegHeader(whole).end; at += 2 + whole.readUInt16BE(at + 2)) {
    const huffman = whole[at + 4]! >> 4 ? TAG.jpegAcTables : TAG.jpegDcTables;
    const tag = { [MARKER.quantisationTable]: TAG.jpegQuantisationTables, [MARKER.huffmanTable]: huffman }[
      whole[at + 1]!
    ];
    if (tag) (tables[tag] ??= []).push(whole.subarray(at + 5, at + 2 + whole.readUInt16BE(at + 2)));
  }

  const common: TiffTags = {
    ...GREY,
    [TAG.compression]: [6],
    ...(colours === 'colour' && { [TAG.samplesPerPixel]: [3], [TAG.photometric]: [6] }),
  };
  const kinds: Record<string, TiffTags> = {
    'a whole JPEG that the tags point to': stream(whole),
    'a whole JPEG as its one strip': stripsOf(whole),
    'a whole JPEG as its one tile': { [TAG.tileOffsets]: [whole], [TAG.tileLengths]: [whole.length] },
    'a JPEG for each strip': inStrips(bands),
    'a header, and the data in a strip': { ...stream(whole.subarray(0, dataAt(whole))), ...stripsOf(dataOf(whole)) },
    'a header with no scan, and the data in strips': {
      ...stream(whole.subarray(0, jpegHeader(whole).end)),
      ...inStrips(bands.map(dataOf)),
    },
    'tables in tags, and the data in strips': { ...tables, ...inStrips(bands.map(dataOf)) },
  };

  it.each(Object.keys(kinds))('is decoded from %s', async (kind) => {
    expect(differenceOf(await pixelsOf(tiffOf({ ...common, ...kinds[kind] })), card)).toBeLessThan(1);
  });

  it('gives its numbers, also on a later page', async () => {
    const document = await openDocument(tiffOf(PLAIN, { ...common, ...stream(whole) }));
    expect(numbersOf(await document.page(2))).toEqual(NUMBERS);
  });

  it.each([2, 3, 4, 5, 6, 7, 8])('is turned as any other TIFF with the orientation %i', async (orientation) => {
    const turned = (tags: TiffTags): Buffer => tiffOf({ ...tags, [TAG.orientation]: [orientation] });
    const [old, plain] = [await pixelsOf(turned({ ...common, ...stream(whole) })), await pixelsOf(turned(PLAIN))];
    expect(differenceOf(old, plain)).toBeLessThan(1);
  });

  it('is refused when its data ends early', async () => {
    const file = tiffOf({ ...common, ...tables, ...inStrips(bands.slice(0, -3).map(dataOf)) });
    await expect(pixelsOf(file)).rejects.toMatchObject({ code: 'UNREADABLE_FILE' });
  });
});

it("does not take a TIFF's thumbnail for a page", async () => {
  const file = tiffOf({ ...PLAIN, [TAG.subfileType]: [1], [TAG.height]: [20] }, PLAIN);
  expect([(await openDocument(file)).pageCount, differenceOf(await pixelsOf(file), card)]).toEqual([1, 0]);
});

describe('a JPEG with the frame header changed', async () => {
  const jpeg = await picture().jpeg({ chromaSubsampling: '4:4:4' }).toBuffer();
  function withFrame(marker: number, bits: number, side = 1000): Buffer {
    const file = Buffer.from(jpeg);
    const at = file.indexOf(Buffer.of(0xff, MARKER.baseline));
    file.set([marker], at + 1);
    file.set([bits, side >> 8, side & 255, side >> 8, side & 255], at + 4);
    return file;
  }

  it.each([
    [MARKER.baseline, 15_000, /210 megapixels/],
    [MARKER.progressive, 12_000, /133 megapixels/],
  ])('to kind %i and %i pixels a side is past the limit', async (marker, side, limit) => {
    await expect(prepareFile(withFrame(marker, 8, side))).rejects.toMatchObject({
      code: 'TOO_MANY_PIXELS',
      message: expect.stringMatching(limit),
    });
  });

  it.each([
    [MARKER.extended, 12, /12-bit/],
    [0xc9, 8, /arithmetic/],
  ])('to kind %i at %i bits is named as unsupported', (marker, bits, cause) =>
    expectUnsupported(withFrame(marker, bits), cause),
  );
});

function expectUnsupported(file: Uint8Array, cause: RegExp): Promise<void> {
  return expect(prepareFile(file)).rejects.toMatchObject({
    code: 'UNSUPPORTED_FILE_TYPE',
    message: expect.stringMatching(cause),
  });
}

it.each<[RegExp, TiffTags]>([
  [/compression 34661/, { [TAG.compression]: [34661] }],
  [/12 bits/, { [TAG.bitsPerSample]: [12] }],
  [/floating-point/, { [TAG.sampleFormat]: [3] }],
  [/old-style JPEG/, { [TAG.compression]: [6], [TAG.jpegProcess]: [14] }],
])('names a TIFF as unsupported for %s', (cause, tags) => expectUnsupported(tiffOf({ ...PLAIN, ...tags }), cause));

it("reads a phone's photograph of 108 megapixels, held upright, at a smaller size", async () => {
  const sideways = await picture().rotate(270).png().toBuffer();
  const photo = await sharp(sideways)
    .resize(8490, 12_740, { kernel: 'linear' })
    .withMetadata({ orientation: 6 })
    .jpeg({ optimiseCoding: false })
    .toBuffer();
  const page = await firstPage(photo);
  expect(numbersOf(page)).toEqual(NUMBERS);
  expect(distanceFrom(page, '23.45', LENGTH_CENTRE)).toBeLessThan(0.015);
  const sent = await sharp((await prepareFile(photo)).parts[0]!.bytes).metadata();
  expect((sent.width * sent.height) / MAX_RASTER_PIXELS).toBeCloseTo(1);
});
