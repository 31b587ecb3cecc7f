import { readFile } from 'node:fs/promises';
import * as pdf from 'pdf-lib';
import { describe, expect, it } from 'vitest';
import { openDocument } from '#pages';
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
  rectOf,
  ROWS,
  rowsOf,
  type Draw,
} from './support/pages.js';

const WHITE = pdf.rgb(1, 1, 1);
const SPOT = { x: 200, y: 100, size: 10 };
const PATCH = { x: 195, y: 95, width: 60, height: 16 };
const withRows = (draw: Draw): Promise<Uint8Array> =>
  pdfOf((page, font, document) => (drawRows(page, font), draw(page, font, document)));

const drawScan: Draw = async (page, _, document) =>
  page.drawImage(await document.embedPng(await (await pictureOf()).png().toBuffer()), CARD);

/** Makes the page's font claim other characters than it shows. */
function remap(change: (code: number) => number): Draw {
  return async (_, font, { context }) => {
    const hex = (code: number, digits: number): string => `<${code.toString(16).padStart(digits, '0')}>`;
    const pairs = Array.from({ length: 94 }, (_, index) => `${hex(33 + index, 2)} ${hex(change(33 + index), 4)}`);
    await font.embed();
    const map = context.register(context.stream(`begincmap 94 beginbfchar\n${pairs.join('\n')}\nendbfchar endcmap`));
    context.lookup(font.ref, pdf.PDFDict).set(pdf.PDFName.of('ToUnicode'), map);
  };
}

describe('a text layer', () => {
  it('gives exact words, and where they stand', async () => {
    const page = await firstPage(pdfOf(drawRows));
    expect(page).toMatchObject({ source: 'text-layer', number: 1, ...CARD });
    expect(rowsOf(page)).toEqual(ROWS);
    expect(distanceFrom(page, '23.45', LENGTH_CENTRE)).toBeLessThan(0.01);
    expect(await page.secondOpinion(rectOf(page, '23.45'))).toBe('23.45');
  });

  it('drops the copies that fake bold, but not a doubled digit', async () => {
    const page = await firstPage(
      pdfOf((page, font) => {
        for (const [x, y] of [
          [0, 0],
          [0.6, 0],
          [0, 0.6],
          [0.6, 0.6],
        ] as const) {
          page.drawText('11.00 all', { x: 30 + x, y: 100 + y, size: 9, font });
        }
      }),
    );
    expect(rowsOf(page)).toEqual(['11.00 all']);
  });

  it('joins the parts of a number drawn out of order, and keeps a footnote mark apart', async () => {
    const page = await firstPage(
      pdfOf((page, font) => {
        const after = (text: string): number => 30 + font.widthOfTextAtSize(text, 10);
        page.drawText('.45', { x: after('23'), y: 100, size: 10, font });
        page.drawText('other', { x: 30, y: 50, size: 10, font });
        page.drawText('23', { x: 30, y: 100, size: 10, font });
        page.drawText('1', { x: after('23.45'), y: 104, size: 6, font });
      }),
    );
    expect(page.words.map(({ text }) => text).sort()).toEqual(['1', '23.45', 'other']);
  });

  it("parts a large word from a small one at the small font's space", async () => {
    const page = await firstPage(
      pdfOf((page, font) => {
        page.drawText('OD', { x: 30, y: 100, size: 20, font });
        page.drawText('right', { x: 32.5 + font.widthOfTextAtSize('OD', 20), y: 100, size: 9, font });
      }),
    );
    expect(page.words.map(({ text }) => text)).toEqual(['OD', 'right']);
  });

  const [x, y] = LENGTH_CENTRE;
  it.each([
    [90, 1 - y, x],
    [180, 1 - x, 1 - y],
    [270, y, 1 - x],
  ])('is upright on a page turned by %i°', async (angle, ...centre) => {
    const page = await firstPage(withRows((page) => page.setRotation(pdf.degrees(angle))));
    expect(page.source).toBe('text-layer');
    expect(rowsOf(page)).toEqual(ROWS);
    expect(distanceFrom(page, '23.45', centre)).toBeLessThan(0.01);
  });

  it('keeps to the crop box', async () => {
    const page = await firstPage(withRows((page) => page.setCropBox(20, 112, 150, 40)));
    expect(rowsOf(page)).toEqual(ROWS.slice(1, 3));
    expect(distanceFrom(page, '23.45', [58.5 / 150, 8.5 / 40])).toBeLessThan(0.02);
  });

  it('is read from a PDF that has only an owner password', async () => {
    expect(rowsOf(await firstPage(readFile(new URL('fixtures/owner-password.pdf', import.meta.url))))).toEqual(ROWS);
  });

  it('includes what was typed into a form', async () => {
    const bytes = withRows((page, font, document) => {
      const field = document.getForm().createTextField('width');
      field.setText('11.9');
      field.addToPage(page, { ...PATCH, font });
    });
    expect(numbersOf(await firstPage(bytes))).toContain('11.9');
  });
});

describe('text that a person would not see', () => {
  const hidden: Record<string, Draw> = {
    'white on white': (page, font) => page.drawText('99.99', { ...SPOT, font, color: WHITE }),
    transparent: (page, font) => page.drawText('99.99', { ...SPOT, font, opacity: 0 }),
    microscopic: (page, font) => page.drawText('99.99', { ...SPOT, font, size: 0.3 }),
    'off the page': (page, font) => page.drawText('99.99', { ...SPOT, font, x: 400 }),
    'up the margin': (page, font) => page.drawText('99.99', { ...SPOT, font, rotate: pdf.degrees(90) }),
    'in the invisible mode': (page, font) => {
      page.pushOperators(pdf.setTextRenderingMode(pdf.TextRenderingMode.Invisible));
      page.drawText('99.99', { ...SPOT, font });
    },
    'clipped away': (page, font) => {
      page.pushOperators(pdf.rectangle(0, 0, 10, 10), pdf.clip(), pdf.endPath());
      page.drawText('99.99', { ...SPOT, font });
    },
    'black on black': (page, font) => {
      page.drawRectangle({ ...PATCH, color: pdf.rgb(0, 0, 0) });
      page.drawText('99.99', { ...SPOT, font });
    },
    'in a layer that is off': (page, font, { context, catalog }) => {
      const layer = context.register(context.obj({ Type: 'OCG', Name: pdf.PDFString.of('draft') }));
      catalog.set(pdf.PDFName.of('OCProperties'), context.obj({ OCGs: [layer], D: { OFF: [layer] } }));
      page.node.Resources()!.set(pdf.PDFName.of('Properties'), context.obj({ Draft: layer }));
      page.pushOperators(
        pdf.PDFOperator.of(pdf.PDFOperatorNames.BeginMarkedContentSequence, [
          pdf.PDFName.of('OC'),
          pdf.PDFName.of('Draft'),
        ]),
      );
      page.drawText('99.99', { ...SPOT, font });
      page.pushOperators(pdf.endMarkedContent());
    },
    'under a note': (page, font, { context }) => {
      page.drawText('99.99', { ...SPOT, font });
      const look = context.register(context.stream('1 g 0 0 60 16 re f', { Subtype: 'Form', BBox: [0, 0, 60, 16] }));
      page.node.addAnnot(
        context.register(context.obj({ Type: 'Annot', Subtype: 'Square', Rect: [195, 95, 255, 111], AP: { N: look } })),
      );
    },
  };

  it.each(Object.keys(hidden))('is left out: %s', async (name) => {
    const page = await firstPage(withRows(hidden[name]!));
    expect(page.source).toBe('text-layer');
    expect(rowsOf(page)).toEqual(ROWS);
  });

  it.each(['11.11', '99.19'])('gives way to the correction %s pasted over it', async (correction) => {
    const page = await firstPage(
      withRows((page, font) => {
        page.drawText('99.99', { ...SPOT, font });
        page.drawRectangle({ ...PATCH, color: WHITE });
        page.drawText(correction, { ...SPOT, font });
      }),
    );
    expect(numbersOf(page).sort()).toEqual([...NUMBERS, correction].sort());
  });

  it('is not confused with white on dark, or text under a highlight', async () => {
    const page = await firstPage(
      withRows((page, font) => {
        page.drawRectangle({ ...PATCH, color: pdf.rgb(0, 0, 0.4) });
        page.drawText('55.55', { ...SPOT, font, color: WHITE });
        page.drawRectangle({ x: 25, y: 110, width: 150, height: 45, color: pdf.rgb(1, 1, 0), opacity: 0.4 });
      }),
    );
    expect(page.source).toBe('text-layer');
    expect(rowsOf(page)).toEqual(ROWS.with(3, `${ROWS[3]} 55.55`));
  });
});

describe('a text layer that is not the page', () => {
  const misread: Draw = (page, font) =>
    ROWS.forEach((row, index) =>
      page.drawText(row.replace('23.45', '28.45'), { x: 30, y: 160 - 20 * index, size: 10, font }),
    );
  const cases: Record<string, Draw[]> = {
    "a scanner's invisible reading": [
      drawScan,
      (page) => page.pushOperators(pdf.setTextRenderingMode(pdf.TextRenderingMode.Invisible)),
      misread,
    ],
    "a scanner's reading under the picture": [misread, drawScan],
    "a scanner's visible reading": [drawRows, (_, __, document) => document.setCreator('ABBYY FineReader 12')],
    'a stamp on a scan': [drawScan, (page, font) => page.drawText('Received by fax', { x: 30, y: 15, size: 10, font })],
    'private characters': [drawRows, remap((code) => 0xe000 + code)],
    'shifted characters': [drawRows, remap((code) => code - 29)],
    'shuffled characters': [drawRows, remap((code) => 33 + (((code - 33) * 37) % 94))],
    'digits with no characters': [drawRows, remap((code) => (code >= 48 && code <= 57 ? 0xe000 + code : code))],
  };

  it.each(Object.keys(cases))('gives way to OCR: %s', async (name) => {
    const bytes = pdfOf(async (...target) => {
      for (const draw of cases[name]!) await draw(...target);
    });
    const page = await firstPage(bytes);
    expect(page.source).toBe('ocr');
    expect(numbersOf(page)).toEqual(NUMBERS);
  });

  it('is not suspected for a picture that holds no text', async () => {
    const disc: Draw = (page) => page.drawCircle({ x: 150, y: 100, size: 70, color: pdf.rgb(0.3, 0.3, 0.3) });
    const bytes = withRows(async (page, _, document) => {
      const picture = await document.embedPng(await (await pictureOf(disc)).png().toBuffer());
      page.drawImage(picture, { x: 150, y: 50, width: 120, height: 90 });
    });
    expect((await firstPage(bytes)).source).toBe('text-layer');
  });

  it('is judged page by page', async () => {
    const document = await openDocument(await pdfOf(drawRows, drawScan, () => undefined));
    const pages = [await document.page(1), await document.page(2), await document.page(3)];
    expect(pages.map(({ source }) => source)).toEqual(['text-layer', 'ocr', 'ocr']);
    expect(pages[2]!.words).toEqual([]);
    expect(await pages[1]!.secondOpinion(rectOf(pages[1]!, '44.10'))).toBe('44.10');
  });
});

it('keeps a subscript with its letter, and a raised digit apart from its number', async () => {
  const page = await firstPage(
    pdfOf((sheet, font) => {
      drawRows(sheet, font);
      const put = (text: string, x: number, y: number, size: number): void =>
        sheet.drawText(text, { x, y, size, font });
      put('K', 30, 20, 10);
      put('1', 36.7, 16.5, 7);
      put('43.25', 60, 20, 10);
      put('2', 85, 24, 7);
    }),
  );
  expect(page.words.map(({ text }) => text)).toEqual(expect.arrayContaining(['K1', '43.25', '2']));
});
