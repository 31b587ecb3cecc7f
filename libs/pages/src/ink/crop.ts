import type { Rect } from '../document.js';
import { chain, scaling, translation, type Transform } from '../geometry.js';
import { resample, type Raster } from '../raster.js';

/** A part of the upright page, with so many of its units to a pixel. */
export function cropOf(picture: Raster, toPicture: Transform, area: Rect, unit: number): Raster {
  const toCrop = chain(scaling(unit), translation(area.x, area.y), toPicture);
  return resample(picture, toCrop, { width: area.width / unit, height: area.height / unit });
}
