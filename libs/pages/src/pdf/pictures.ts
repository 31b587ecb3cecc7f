import type { Rect } from '../document.js';
import { areaOf, grow, intersection, overlap, union, whole } from '../geometry.js';
import { findLettering } from '../ocr/lettering.js';
import { MAX_RASTER_PIXELS, type Raster } from '../raster.js';
import { surveyDrawing, type Drawing, type Paint } from './drawing.js';
import { flatten } from './flatten.js';
import type { PdfPage } from './pdf-page.js';

/** An A4 page at 300 dpi. */
const DRAWN_PAGE_PIXELS = 8_700_000;
/** Enough to count letters, on the whole page and in one picture. */
const GLANCE_PIXELS = { page: 3_000_000, picture: 800_000 };
/** In points. */
const [SEAM, MIN_SIDE, MIN_GLANCE_WIDTH] = [0.5, 4, 120];
const MAX_AREAS = 200;
/** Of the marks in grain or speckle, this share happens to stand in a row. */
const ROWS_BY_CHANCE = 0.06;
/** The most that the scale and the figures of a map come to. */
const LETTERS_ON_MAP = 40;
const PAPER_SHARE = 0.6;

/** Where the page shows pictures. Those that touch count as one, since a printer cuts a picture into strips. */
export function pictureAreas(page: PdfPage, { paints }: Drawing): Rect[] {
  let areas: Rect[] = [];
  for (const { rect, pixels } of paints) {
    if (pixels === 0 || overlap(rect, whole(page)) === 0 || areas.length > MAX_AREAS) continue;
    let area = intersection(rect, whole(page));
    for (let count = -1; count !== areas.length;) {
      count = areas.length;
      const reach = grow(area, SEAM);
      area = union([area, ...areas.filter((other) => overlap(other, reach) > 0)]);
      areas = areas.filter((other) => overlap(other, reach) === 0);
    }
    areas.push(area);
  }
  return areas.filter(({ width, height }) => Math.min(width, height) >= MIN_SIDE);
}

/** About how many letters each area shows besides the page's own text, told without reading them. */
export function countLetters(page: PdfPage, areas: Rect[]): number[] {
  flatten(page);
  const texts = surveyDrawing(page).texts.map(({ handle }) => handle);
  return areas.map((area) => {
    const scale = Math.sqrt(Math.min(GLANCE_PIXELS.page / areaOf(page), GLANCE_PIXELS.picture / areaOf(area)));
    const picture = page.render(scale, texts, area);
    const { lettersInRows, marks } = findLettering(widened(picture, Math.ceil(MIN_GLANCE_WIDTH * scale)));
    const letters = lettersInRows - ROWS_BY_CHANCE * marks.length;
    return letters > LETTERS_ON_MAP || isMostlyPaper(picture) ? letters : 0;
  });
}

/** Print stands on one plain shade, unlike the figures on a map or a photograph. */
function isMostlyPaper({ data }: Raster): boolean {
  const bands = new Uint32Array(17);
  for (let at = 0; at < data.length; at++) bands[data[at]! >> 4]!++;
  return bands.some((count, band) => count + (bands[band + 1] ?? 0) > PAPER_SHARE * data.length);
}

/** A mark has to be small beside its picture to count as a letter, so a picture of one word needs a margin. */
function widened({ data, width, height }: Raster, leastWidth: number): Raster {
  const wider = Math.max(width, leastWidth);
  if (wider === width) return { data, width, height };
  const padded = new Uint8Array(wider * height);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * width, (y + 1) * width);
    padded.fill(row[width - 1]!, y * wider, (y + 1) * wider).set(row, y * wider);
  }
  return { data: padded, width: wider, height };
}

/** The page, or one area of it without the page's own text, drawn finely enough for its smallest print. */
export function renderForOcr(page: PdfPage, area?: Rect): Raster {
  flatten(page);
  const { paints, texts } = surveyDrawing(page);
  const part = area ?? whole(page);
  const inside = paints.filter(({ rect }) => overlap(rect, part) > 0);
  const [only] = inside;
  const usual = Math.sqrt(DRAWN_PAGE_PIXELS / areaOf(page));
  const finest = (area ? inside : inside.slice(0, 1)).reduce((most, { density }) => Math.max(most, density), 0);
  // A scan is drawn at its own resolution, since more would add nothing but time.
  const isScan =
    only?.pixels &&
    inside.length === 1 &&
    (area || texts.every(({ shade }) => shade === null)) &&
    overlap(only.rect, part) > 0.5 * areaOf(part) &&
    (only.density >= usual || !isMasked(page, only));
  const scale = isScan ? only.density : area ? Math.max(usual, Math.min(finest, 2 * usual)) : usual;
  const without = area ? texts.map(({ handle }) => handle) : [];
  return page.render(Math.min(scale, Math.sqrt(MAX_RASTER_PIXELS / areaOf(part))), without, part);
}

/** In a layered scan the picture gives only the colour, and the print is in its mask, which is far finer. */
function isMasked({ pdfium, document, handle: page }: PdfPage, { handle }: Paint): boolean {
  const { api } = pdfium;
  const bitmap = api.FPDFImageObj_GetRenderedBitmap(document, page, handle);
  if (!bitmap) return false;
  const [width, height] = [api.FPDFBitmap_GetWidth(bitmap), api.FPDFBitmap_GetHeight(bitmap)];
  const colours = pdfium.bytes.subarray(api.FPDFBitmap_GetBuffer(bitmap) >>> 0);
  let seeThrough = 0;
  for (let pixel = 0; pixel < width * height; pixel++) if (colours[4 * pixel + 3]! < 128) seeThrough++;
  api.FPDFBitmap_Destroy(bitmap);
  return seeThrough > 0.25 * width * height;
}
