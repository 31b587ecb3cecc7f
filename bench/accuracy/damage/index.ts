import { PDFDocument } from 'pdf-lib';
import type { Size } from '../drawing/printer.js';
import type { Random } from '../random.js';
import { blur, noise, perspective, shade, skew, threshold, turn, type Effect } from './effects.js';
import { pictureOf, renderPages, type Raster } from './raster.js';

interface Recipe {
  dpi: [least: number, most: number];
  effects: Effect[];
  /** JPEG quality. Without one the picture is a PNG. */
  quality?: [least: number, most: number];
}

const RECIPES = {
  clean: { dpi: [150, 300], effects: [] },
  skew: { dpi: [200, 200], effects: [skew(1, 6), noise(4)], quality: [70, 85] },
  turned: { dpi: [200, 200], effects: [skew(0, 1), turn], quality: [70, 85] },
  blur: { dpi: [200, 200], effects: [blur(1, 1.6)], quality: [80, 90] },
  noise: { dpi: [200, 200], effects: [noise(22, 0.002)], quality: [70, 80] },
  jpeg: { dpi: [150, 150], effects: [], quality: [12, 30] },
  'low-dpi': { dpi: [90, 115], effects: [] },
  fax: { dpi: [200, 200], effects: [skew(0, 1.5), threshold] },
  shade: { dpi: [200, 200], effects: [shade, noise(5)], quality: [70, 85] },
  photo: { dpi: [220, 260], effects: [perspective, shade, blur(0.6, 1), noise(5)], quality: [65, 85] },
  // Digits at and past the edge of legibility. What matters here is that no misreading is confirmed.
  heavy: { dpi: [65, 105], effects: [skew(0, 3), blur(0.6, 1), noise(12)], quality: [20, 40] },
} satisfies Record<string, Recipe>;

export type Damage = keyof typeof RECIPES;
export const DAMAGES = Object.keys(RECIPES) as Damage[];

export interface ReportFile {
  extension: 'pdf' | 'png' | 'jpg';
  bytes: Uint8Array;
}

/** One page becomes a picture; several become a PDF of pictures, as from a scanner. */
export async function damaged(pdf: Uint8Array, damage: Damage, random: Random): Promise<ReportFile> {
  const recipe: Recipe = RECIPES[damage];
  const dpi = random.integer(...recipe.dpi);
  const quality = recipe.quality && random.integer(...recipe.quality);
  const encode = (page: Raster): Promise<Buffer> =>
    (quality ? pictureOf(page).jpeg({ quality }) : pictureOf(page).png()).toBuffer();
  const pictures: Uint8Array[] = [];
  for (let page of await renderPages(pdf, dpi)) {
    for (const effect of recipe.effects) page = await effect(page, random);
    pictures.push(new Uint8Array(await encode(page)));
  }
  const [first] = pictures;
  if (first && pictures.length === 1) return { extension: quality ? 'jpg' : 'png', bytes: first };
  return { extension: 'pdf', bytes: await pdfOfPictures(pictures, quality !== undefined, dpi) };
}

/** Each picture is a whole page, or lies in the middle of the paper given. */
export async function pdfOfPictures(
  pictures: Uint8Array[],
  areJpeg: boolean,
  dpi: number,
  paper?: Size,
): Promise<Uint8Array> {
  const scan = await PDFDocument.create({ updateMetadata: false });
  for (const picture of pictures) {
    const image = await (areJpeg ? scan.embedJpg(picture) : scan.embedPng(picture));
    const { width, height } = image.scale(72 / dpi);
    const [across, down] = paper ?? [width, height];
    scan.addPage([across, down]).drawImage(image, { x: (across - width) / 2, y: (down - height) / 2, width, height });
  }
  return scan.save();
}
