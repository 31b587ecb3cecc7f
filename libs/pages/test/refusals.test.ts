import { readFile } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import * as pdf from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { BiomError, LIMITS } from '#biometry';
import { openDocument, prepareFile } from '#pages';
import { bmpOf } from './support/bmp.js';
import { dicomOf } from './support/dicom.js';
import { drawRows, firstPage, fromRaster, pdfOf, rasterOf } from './support/pages.js';

const card = await rasterOf(drawRows, 300);
const fixture = (name: string): Promise<Buffer> => readFile(new URL(`fixtures/${name}`, import.meta.url));
const FILES: Record<string, Uint8Array> = {
  PDF: await pdfOf(drawRows),
  PNG: await fromRaster(card).png().toBuffer(),
  JPEG: await fromRaster(card).jpeg().toBuffer(),
  GIF: await fromRaster(card).gif().toBuffer(),
  WebP: await fromRaster(card).webp().toBuffer(),
  TIFF: await fromRaster(card).tiff().toBuffer(),
  HEIC: await fixture('card.heic'),
  BMP: bmpOf(card, { depth: 8 }),
  DICOM: dicomOf([
    ['00100020', 'LO', '1'],
    ['00420011', 'OB', await pdfOf(drawRows)],
  ]),
};

async function expectRefusal(bytes: Uint8Array, code: string, cause: RegExp): Promise<void> {
  for (const open of [openDocument, prepareFile]) {
    await expect(open(bytes)).rejects.toMatchObject({ name: 'BiomError', code, message: expect.stringMatching(cause) });
  }
}

describe('a file that cannot be read', () => {
  it('is called empty', () => expectRefusal(new Uint8Array(), 'EMPTY_FILE', /empty/));

  it.each([
    ['plain words', /not in a supported format/],
    ['PK\x03\x04 %PDF-1.4', /ZIP/],
    ['<!DOCTYPE html>', /web page/],
    ['<svg xmlns="http://www.w3.org/2000/svg"/>', /XML/],
    ['{"data": {}}', /JSON/],
    ['<?xml version="1.0"?><Invoice Item="Lenstar service"/>', /XML that is no export/],
    ['[.ShellClassInfo]\r\nIconIndex=0', /settings file/],
    ['Last Name;First Name;Room', /not in a supported format/],
  ])('is named for what it is: %s', (content, cause) =>
    expectRefusal(Buffer.from(content), 'UNSUPPORTED_FILE_TYPE', cause),
  );

  it.each(Object.keys(FILES))('is called cut off: %s', async (format) => {
    const file = FILES[format]!;
    for (const share of [0.3, 0.6, 0.95]) {
      await expectRefusal(
        file.subarray(0, Math.floor(share * file.length)),
        'UNREADABLE_FILE',
        new RegExp(`${format}.*cut off`),
      );
    }
  });

  it('is called cut off when a later revision of a PDF is', () =>
    expectRefusal(Buffer.concat([FILES.PDF!, Buffer.from('\n9 0 obj\n<< /Len')]), 'UNREADABLE_FILE', /cut off/));

  it('asks for a copy without its password', async () =>
    expectRefusal(await fixture('user-password.pdf'), 'PASSWORD_PROTECTED', /password/));

  it.each(Object.keys(FILES))('gives only errors of our own when bytes of a %s change', async (format) => {
    const changes = fc.array(fc.tuple(fc.nat(400), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(changes, async (changes) => {
      const file = Uint8Array.from(FILES[format]!);
      for (const [at, byte] of changes) file[at] = byte;
      await prepareFile(file).catch((error: unknown) => expect(error).toBeInstanceOf(BiomError));
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe('bytes after the end', () => {
  it.each(['PDF', 'PNG', 'JPEG', 'GIF'])('do no harm to a %s', async (format) => {
    expect((await prepareFile(Buffer.concat([FILES[format]!, Buffer.alloc(3000, 'trailer ')]))).pageCount).toBe(1);
  });
});

describe('a file past a limit', () => {
  const blankPages = (count: number): Promise<Uint8Array> =>
    pdfOf(...Array.from({ length: count }, () => () => undefined));

  it('has too many pages', async () => {
    expect((await prepareFile(await blankPages(LIMITS.pages))).pageCount).toBe(LIMITS.pages);
    await expectRefusal(await blankPages(LIMITS.pages + 1), 'TOO_MANY_PAGES', /31 pages/);
    const tiff = sharp(Array<Uint8Array>(LIMITS.pages + 1).fill(FILES.PNG!), { join: { animated: true } }).tiff();
    await expectRefusal(await tiff.toBuffer(), 'TOO_MANY_PAGES', /31 pages/);
  });

  it('has too many pixels, going by its header', async () => {
    const png = Buffer.from(FILES.PNG!);
    png.writeUInt32BE(50_000, 16);
    png.writeUInt32BE(50_000, 20);
    png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
    const bmp = Buffer.from(FILES.BMP!);
    bmp.writeInt32LE(50_000, 18);
    bmp.writeInt32LE(-50_000, 22);
    const dicom = dicomOf([
      ['00280010', 'US', 50_000],
      ['00280011', 'US', 50_000],
      ['7FE00010', 'OB', Buffer.alloc(2)],
    ]);
    for (const file of [png, bmp, dicom]) await expectRefusal(file, 'TOO_MANY_PIXELS', /50000 × 50000/);
  });

  it('has too many pixels in a picture inside a PDF', async () => {
    const file = pdfOf((page, _, { context }) => {
      const picture = {
        Subtype: 'Image',
        Width: 50_000,
        Height: 50_000,
        BitsPerComponent: 8,
        ColorSpace: 'DeviceGray',
      };
      page.pushOperators(
        pdf.drawObject(page.node.newXObject('Bomb', context.register(context.flateStream('\0', picture)))),
      );
    });
    await expect(firstPage(file)).rejects.toMatchObject({ code: 'TOO_MANY_PIXELS' });
  });
});
