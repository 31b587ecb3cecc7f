import { readFile } from 'node:fs/promises';
import * as pdf from 'pdf-lib';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '#biometry';
import { openDocument, prepareFile } from '#pages';
import type { Raster } from '../src/raster.js';
import { addField, annotate, appearance, string } from './support/annotations.js';
import {
  CARD,
  distanceFrom,
  drawRows,
  firstPage,
  LENGTH_CENTRE,
  NUMBERS,
  numbersOf,
  pdfOf,
  pictureOf,
  pixelsOf,
  rasterOf,
  ROWS,
  rowsOf,
  type Draw,
} from './support/pages.js';

const { PDFName, PDFString } = pdf;

describe('a stamped page that inherits from the page tree', () => {
  /** Moves the page's entries up to the root, past so many nodes between. */
  function inheriting(depth: number, ...keys: string[]): Draw {
    return async (page, font, document) => {
      const { context, catalog } = document;
      drawRows(page, font);
      annotate(page, 'Stamp', {
        Rect: [200, 10, 280, 30],
        AP: appearance(page, 80, 20, 'BT /F 10 Tf 2 5 Td (Seen) Tj ET'),
      });
      page.node.set(PDFName.of('MediaBox'), context.obj([-700, -900, 300, 200]));
      page.setCropBox(0, 0, CARD.width, CARD.height);
      page.setRotation(pdf.degrees(90));
      await document.flush();
      const root = catalog.Pages();
      for (const key of keys.map((name) => PDFName.of(name))) {
        root.set(key, page.node.get(key)!);
        page.node.delete(key);
      }
      let [child, childRef]: [pdf.PDFDict, pdf.PDFRef] = [page.node, page.ref];
      for (let level = 0; level < depth; level++) {
        const node = context.obj({
          Type: 'Pages',
          Kids: [childRef],
          Count: 1,
          Parent: catalog.get(PDFName.of('Pages')),
        });
        childRef = context.register(node);
        child.set(PDFName.of('Parent'), childRef);
        child = node;
      }
      root.set(PDFName.of('Kids'), context.obj([childRef]));
    };
  }

  it.each([0, 3])('keeps its size, turn and fonts, %i nodes below the root', async (depth) => {
    const page = await firstPage(pdfOf(inheriting(depth, 'MediaBox', 'CropBox', 'Rotate', 'Resources')));
    expect([page.source, rowsOf(page)]).toEqual(['text-layer', [...ROWS, 'Seen']]);
    expect(distanceFrom(page, '23.45', [1 - LENGTH_CENTRE[1], LENGTH_CENTRE[0]])).toBeLessThan(0.01);
  });
});

describe('a form field with no appearance', () => {
  const [Rect, V] = [[195, 95, 255, 111], string('11.9')];
  const fields: Record<string, Draw> = {
    plain: (page) => addField(page, { Rect, V }),
    'of automatic size': (page) => addField(page, { Rect, V, DA: PDFString.of('/Helv 0 Tf 0 g') }),
    'that names no font': (page) => addField(page, { Rect, V, DA: undefined }),
    'whose appearance is empty': (page) => addField(page, { Rect, V, AP: appearance(page, 60, 16, '/Tx BMC EMC') }),
    'of several lines': (page) => addField(page, { Rect, V, Ff: 1 << 12 }),
    'set to the right': (page) => addField(page, { Rect, V, Q: 2 }),
    'with a list to choose from': (page) =>
      addField(page, { Rect, V, FT: 'Ch', Ff: 1 << 17, Opt: [string('12.4'), V] }),
    'whose value is its parent’s': (page, _, { context, catalog }) => {
      const Parent = context.nextRef();
      const widget = context.getObjectRef(annotate(page, 'Widget', { Rect, Parent }))!;
      context.assign(Parent, context.obj({ FT: 'Tx', T: string('entry'), V, Kids: [widget] }));
      catalog.set(
        PDFName.of('AcroForm'),
        context.obj({ Fields: [Parent], DA: PDFString.of('/Helv 9 Tf 0 g'), NeedAppearances: true }),
      );
    },
    'in a file that has lost its form': (page) =>
      annotate(page, 'Widget', { Rect, V, FT: 'Tx', T: string('entry'), DA: PDFString.of('/Helv 10 Tf 0 g') }),
  };
  const withRows = (draw: Draw): Promise<Uint8Array> =>
    pdfOf((...target) => (drawRows(target[0], target[1]), draw(...target)));

  it.each(Object.keys(fields))('shows its value: %s', async (name) => {
    const page = await firstPage(withRows(fields[name]!));
    expect([page.source, numbersOf(page).sort()]).toEqual(['text-layer', [...NUMBERS, '11.9'].sort()]);
  });

  it('shows nothing when it is hidden', async () => {
    expect(rowsOf(await firstPage(withRows((page) => addField(page, { Rect, V, F: 2 }))))).toEqual(ROWS);
  });
});

describe('a layered scan', async () => {
  const print = await rasterOf(drawRows, 1200);
  /** One bit for each pixel, set where there is paper. */
  function bitsOf({ data, width, height }: Raster): Uint8Array {
    const bits = new Uint8Array((width * height) / 8);
    data.forEach((level, at) => (bits[at >> 3]! |= Number(level > 150) << (7 - (at % 8))));
    return bits;
  }
  type Entries = Parameters<pdf.PDFContext['flateStream']>[1];
  const image = (context: pdf.PDFContext, data: Uint8Array, entries: Entries): pdf.PDFRef =>
    context.register(context.flateStream(data, { Type: 'XObject', Subtype: 'Image', ...entries }));
  const fine = (context: pdf.PDFContext, entries: Entries): pdf.PDFRef =>
    image(context, bitsOf(print), { Width: print.width, Height: print.height, BitsPerComponent: 1, ...entries });
  const coarse = (context: pdf.PDFContext, level: number, entries?: Entries): pdf.PDFRef =>
    image(context, new Uint8Array(60 * 40).fill(level), {
      Width: 60,
      Height: 40,
      BitsPerComponent: 8,
      ColorSpace: 'DeviceGray',
      ...entries,
    });
  const layers: Record<string, (context: pdf.PDFContext) => pdf.PDFRef[]> = {
    'a mask on coarse ink': (context) => [coarse(context, 20, { Mask: fine(context, { ImageMask: true }) })],
    'a soft mask on coarse ink': (context) => [
      coarse(context, 20, { SMask: fine(context, { ColorSpace: 'DeviceGray', Decode: [1, 0] }) }),
    ],
    'masked ink on coarse paper': (context) => [
      coarse(context, 235),
      coarse(context, 20, { Mask: fine(context, { ImageMask: true }) }),
    ],
    'a stencil on coarse paper': (context) => [coarse(context, 235), fine(context, { ImageMask: true })],
  };
  const scanOf = (name: string, stamp = ''): Promise<Uint8Array> =>
    pdfOf((page, font, { context }) => {
      page.pushOperators(pdf.pushGraphicsState(), pdf.scale(CARD.width, CARD.height));
      for (const layer of layers[name]!(context))
        page.pushOperators(pdf.drawObject(page.node.newXObject('Layer', layer)));
      page.pushOperators(pdf.popGraphicsState());
      page.drawText(stamp, { x: 30, y: 15, size: 10, font });
    });

  it.each(Object.keys(layers))('is read as finely as its print: %s', async (name) => {
    expect(numbersOf(await firstPage(scanOf(name)))).toEqual(NUMBERS);
  });

  it('is read under a stamp', async () => {
    expect(numbersOf(await firstPage(scanOf('a mask on coarse ink', 'Received by fax')))).toEqual(NUMBERS);
  });
});

it('reads a fax in a PDF at the finer of its two resolutions', async () => {
  const fax = await (await pictureOf()).resize(900, 290, { fit: 'fill' }).png().toBuffer();
  const file = await pdfOf(async (page, _, document) => page.drawImage(await document.embedPng(fax), CARD));
  expect(await pixelsOf(file)).toMatchObject({ width: 900, height: 600 });
});

describe("a PDF's attachments", async () => {
  const report = await pdfOf(drawRows);
  const portfolioOf = (...files: Uint8Array[]): Promise<Uint8Array> =>
    pdfOf(async (page, font, document) => {
      page.drawText('Open this portfolio in a viewer', { x: 30, y: 100, size: 10, font });
      for (const [index, file] of files.entries()) await document.attach(file, `file ${index}`);
    });

  it('follow its own pages, if they are PDFs or pictures', async () => {
    const file = await portfolioOf(report, Buffer.from('a note'), await (await pictureOf()).png().toBuffer());
    const document = await openDocument(file);
    expect([document.pageCount, rowsOf(await document.page(2)), numbersOf(await document.page(3))]).toEqual([
      3,
      ROWS,
      NUMBERS,
    ]);
    expect((await prepareFile(file)).parts.map(({ mimeType }) => mimeType)).toEqual([
      'application/pdf',
      'application/pdf',
      'image/png',
    ]);
  });

  it('may have attachments of their own', async () => {
    const document = await openDocument(await portfolioOf(await portfolioOf(report)));
    expect(rowsOf(await document.page(3))).toEqual(ROWS);
  });

  it('include one that is pinned to a page', async () => {
    const file = await pdfOf((page, _, { context }) => {
      const FS = {
        Type: 'Filespec',
        F: string('report.pdf'),
        EF: { F: context.register(context.flateStream(report)) },
      };
      annotate(page, 'FileAttachment', { Rect: [10, 10, 30, 30], FS });
    });
    expect(rowsOf(await (await openDocument(file)).page(2))).toEqual(ROWS);
  });

  it('count once when they are the same', async () => {
    expect((await openDocument(await portfolioOf(report, report))).pageCount).toBe(2);
  });

  it('count towards the limits', async () => {
    await expect(
      openDocument(await portfolioOf(await pdfOf(...Array<Draw>(LIMITS.pages).fill(drawRows)))),
    ).rejects.toMatchObject({ code: 'TOO_MANY_PAGES' });
    const half = Buffer.concat([report, Buffer.alloc(LIMITS.fileBytes / 2)]);
    await expect(openDocument(await portfolioOf(half, half))).rejects.toMatchObject({ code: 'FILE_TOO_LARGE' });
  });

  it('are refused aloud when one cannot be opened', async () => {
    const locked = await readFile(new URL('fixtures/user-password.pdf', import.meta.url));
    await expect(openDocument(await portfolioOf(report, locked))).rejects.toMatchObject({
      code: 'PASSWORD_PROTECTED',
      message: expect.stringContaining('attached'),
    });
  });
});
