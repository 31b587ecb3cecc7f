import * as pdf from 'pdf-lib';
import sharp, { type Sharp } from 'sharp';
import { describe, expect, it } from 'vitest';
import { scaling } from '../src/geometry.js';
import { toRaster } from '../src/image/pixels.js';
import { hasInk } from '../src/ink/has-ink.js';
import { isStruckOut } from '../src/ink/struck-out.js';
import { CARD, drawRows, firstPage, pdfOf, pictureOf, rectOf, type Draw } from './support/pages.js';

/** Five characters of 10 points from (100, 100) up, counted from the top. */
const PLACE = { x: 100, y: 92, width: 25, height: 10 };
const BLACK = pdf.grayscale(0);

const line =
  (x: number, y: number, toX: number, toY: number, thickness = 0.7): Draw =>
  (page) =>
    page.drawLine({ start: { x, y }, end: { x: toX, y: toY }, thickness });
const box =
  (x: number, y: number, width: number, height: number, level: number): Draw =>
  (page) =>
    page.drawRectangle({ x, y, width, height, color: pdf.grayscale(level) });
const print =
  (text: string, name = pdf.StandardFonts.Helvetica, level = 0): Draw =>
  (page, _, document) =>
    page.drawText(text, {
      x: 100,
      y: 100,
      size: name === pdf.StandardFonts.Courier ? 8.4 : 10,
      font: document.embedStandardFont(name),
      color: pdf.grayscale(level),
    });

const DAMAGE: ((image: Sharp) => Sharp)[] = [
  (image) => image.png(),
  (image) => image.blur(1).jpeg({ quality: 30 }),
  (image) => image.threshold(170).png(),
];

/** The verdicts on a clean, a blurred and a faxed copy. */
async function judge(test: typeof isStruckOut, draws: Draw[]): Promise<boolean[]> {
  const picture = await pictureOf((...target) => draws.forEach((draw) => draw(...target)), 3 * CARD.width);
  const copies = DAMAGE.map(async (damage) => toRaster(sharp(await damage(picture.clone()).toBuffer())));
  return (await Promise.all(copies)).map((copy) => test(copy, scaling(3), PLACE));
}

describe('ink where a number should stand', () => {
  const cases: Record<string, [boolean, ...Draw[]]> = {
    digits: [true, print('23.45')],
    'a lone 1': [true, print('1')],
    'digits on a rule': [true, print('23.45'), line(0, 100, 300, 100)],
    'light digits on a dark screen': [true, box(0, 0, 300, 200, 0.1), print('23.45', undefined, 0.9)],
    'a blot': [true, (page) => page.drawEllipse({ x: 112, y: 103, xScale: 16, yScale: 7, color: BLACK })],
    'a grey smear': [
      true,
      (page) => page.drawEllipse({ x: 112, y: 103, xScale: 15, yScale: 5, color: pdf.grayscale(0.55) }),
    ],
    'a black box': [true, box(97, 96, 32, 14, 0)],
    'a black bar': [true, box(40, 96, 200, 14, 0)],
    handwriting: [
      true,
      (page) =>
        page.drawSvgPath('M0 2 C6 -3 7 4 0 9 L7 9 M11 0 C18 0 10 5 16 7 L11 10', {
          x: 102,
          y: 109,
          borderWidth: 0.6,
          borderColor: BLACK,
        }),
    ],
    'blank paper': [false],
    'a grey stripe': [false, box(0, 99, 300, 7, 0.7)],
    'a shaded cell': [false, box(96, 96, 40, 14, 0.85)],
    'the edge of a shadow': [false, box(112, 0, 200, 200, 0.68)],
    'rules that cross': [false, line(0, 103, 300, 104), line(110, 0, 111, 200, 1.5)],
    'the corner of a cell': [false, line(0, 99, 300, 99), line(0, 112, 300, 112), line(120, 99, 120, 112)],
    dashes: [false, print('---')],
    specks: [false, box(103, 101, 1, 1, 0), box(110, 105, 1.5, 1.5, 0), box(118, 100, 1, 2, 0)],
  };

  it.each(Object.keys(cases))('%s', async (name) => {
    const [expected, ...draws] = cases[name]!;
    expect(await judge(hasInk, draws)).toEqual(DAMAGE.map(() => expected));
  });

  it('is looked for on a page with a text layer too', async () => {
    const page = await firstPage(pdfOf(drawRows));
    const rect = rectOf(page, '23.45');
    expect([await page.hasInk(rect), await page.hasInk({ ...rect, x: 200 })]).toEqual([true, false]);
  });
});

describe('a stroke through digits', () => {
  const number = print('23.45');
  const cases: Record<string, [boolean, ...Draw[]]> = {
    level: [true, number, line(100, 103, 125, 103)],
    thin: [true, number, line(98, 103.5, 127, 104, 0.4)],
    thick: [true, number, line(98, 103.5, 127, 103.5, 2)],
    slanting: [true, number, line(98, 100, 127, 107)],
    double: [true, number, line(98, 102.5, 127, 102.5), line(98, 104.7, 127, 104.7)],
    'an X': [true, number, line(99, 98, 126, 109), line(99, 109, 126, 98)],
    'a blot on the last digit': [
      true,
      number,
      (page) => page.drawEllipse({ x: 122, y: 103.5, xScale: 4, yScale: 4.5, color: BLACK }),
    ],
    'none in bold': [false, print('88.88', pdf.StandardFonts.HelveticaBold)],
    'none in a row of fours': [false, print('44444', pdf.StandardFonts.TimesRomanBold)],
    'none in a typewriter face': [false, print('33.99', pdf.StandardFonts.Courier)],
    'none between touching rules': [false, number, line(0, 99.8, 300, 99.8), line(0, 107.3, 300, 107.3)],
    'none for an underline': [false, number, line(100, 99, 125, 99)],
    'none for a highlight': [false, box(98, 99, 30, 9, 0.8), number],
  };

  it.each(Object.keys(cases))('%s', async (name) => {
    const [expected, ...draws] = cases[name]!;
    expect(await judge(isStruckOut, draws)).toEqual(DAMAGE.map(() => expected));
  });

  it('is found where OCR places the number on a tilted scan', async () => {
    const picture = await pictureOf(
      (...target) => (drawRows(target[0], target[1]), line(65, 143, 92, 144, 0.6)(...target)),
    );
    const page = await firstPage(picture.rotate(3, { background: '#fff' }).jpeg().toBuffer());
    expect([await page.isStruckOut(rectOf(page, '23.45')), await page.isStruckOut(rectOf(page, '42.75'))]).toEqual([
      true,
      false,
    ]);
  });
});
