import { grayscale, PDFDocument, StandardFonts, type PDFFont, type PDFPage } from 'pdf-lib';
import sharp, { type Sharp } from 'sharp';
import { openDocument, type Page, type Word } from '#pages';
import { openSource } from '../../src/open-source.js';
import type { Raster } from '../../src/raster.js';

export const CARD = { width: 300, height: 200 };
export const ROWS = [
  'Measured on 12/03/2024 by the technician',
  'Length: 23.45 mm',
  'Flat: 42.75 D @ 7°',
  'Steep: 44.10 D @ 97°',
  'Depth: 3.18 mm',
  'Thickness: 548 um',
];
export const NUMBERS = ['12', '03', '2024', '23.45', '42.75', '7', '44.10', '97', '3.18', '548'];

export type Draw = (page: PDFPage, font: PDFFont, pdf: PDFDocument) => unknown;

/** One card-sized page for each function. */
export async function pdfOf(...pages: Draw[]): Promise<Uint8Array> {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  for (const draw of pages) await draw(pdf.addPage([CARD.width, CARD.height]), font, pdf);
  return pdf.save();
}

export function drawRows(page: PDFPage, font: PDFFont): void {
  page.drawRectangle({ x: 20, y: 40, width: 260, height: 140, borderWidth: 0.7, borderColor: grayscale(0) });
  ROWS.forEach((row, index) => page.drawText(row, { x: 30, y: 160 - 20 * index, size: 10, font }));
}

/** Where 23.45 stands on the card, as fractions. */
export const LENGTH_CENTRE = [78.5 / CARD.width, 56.5 / CARD.height] as const;

export const fromRaster = ({ data, width, height }: Raster): Sharp =>
  sharp(data, { raw: { width, height, channels: 1 } });

export async function rasterOf(draw: Draw = drawRows, width = 800): Promise<Raster> {
  const drawn = fromRaster(await pixelsOf(await pdfOf(draw)));
  const { data, info } = await drawn.resize(width).toColourspace('b-w').raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

export const pictureOf = async (draw?: Draw, width?: number): Promise<Sharp> => fromRaster(await rasterOf(draw, width));

export async function firstPage(bytes: Uint8Array | Promise<Uint8Array>): Promise<Page> {
  return (await openDocument(await bytes)).page(1);
}

/** The words in reading order, which comes out right only on a level, upright page. */
export function rowsOf({ words }: Page): string[] {
  const middle = ({ rect }: Word): number => rect.y + rect.height / 2;
  const rows: Word[][] = [];
  for (const word of words.toSorted((a, b) => middle(a) - middle(b))) {
    const row = rows.at(-1);
    if (row && middle(word) - middle(row[0]!) < word.rect.height / 2) row.push(word);
    else rows.push([word]);
  }
  return rows.map((row) =>
    row
      .sort((a, b) => a.rect.x - b.rect.x)
      .map(({ text }) => text)
      .join(' '),
  );
}

export const numbersOf = (page: Page): string[] =>
  rowsOf(page)
    .join(' ')
    .match(/\d+(\.\d+)?/g) ?? [];

/** Of the first place where the text stands, also inside a word. */
export function rectOf(page: Page, text: string): Word['rect'] {
  const word = page.words.find((candidate) => candidate.text.includes(text));
  if (!word) throw new Error(`"${text}" is not among: ${rowsOf(page).join(' / ')}`);
  const start = word.text.indexOf(text);
  const [left, right] = [word.edges[start]![0], word.edges[start + text.length - 1]![1]];
  return { ...word.rect, x: left, width: right - left };
}

/** How far the middle of the text's box, on the page as uploaded, lies from a point. */
export function distanceFrom(page: Page, text: string, [x, y]: readonly [number, number]): number {
  const [left, top, width, height] = page.locate(rectOf(page, text));
  return Math.hypot(left + width / 2 - x, top + height / 2 - y);
}

/** A page's pixels, as OCR gets them. */
export async function pixelsOf(bytes: Uint8Array, index = 0): Promise<Raster> {
  const source = await openSource(bytes);
  try {
    return await source.picture(index);
  } finally {
    source.close?.();
  }
}

/** The mean difference in grey level; Infinity between pictures of different sizes. */
export function differenceOf(a: Raster, b: Raster): number {
  if (a.width !== b.width || a.height !== b.height) return Infinity;
  return a.data.reduce((sum, level, at) => sum + Math.abs(level - b.data[at]!), 0) / a.data.length;
}
