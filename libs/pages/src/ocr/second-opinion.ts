import type { Rect } from '../document.js';
import { chain, grow, scaling, translation, type Transform } from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import { loadTesseract } from './tesseract.js';

export async function secondOpinion(picture: Raster, toPicture: Transform, rect: Rect): Promise<string | null> {
  const area = grow(rect, 0.15 * rect.height);
  const unit = area.height / 48;
  const toCrop = chain(scaling(unit), translation(area.x, area.y), toPicture);
  return (await loadTesseract())(resample(picture, toCrop, { width: area.width / unit, height: 48 })).text || null;
}
