import type { Page, Rect } from './document.js';
import { chain, mapRect, scaling, toPageBox, type Transform } from './geometry.js';
import { hasInk } from './ink/has-ink.js';
import { isStruckOut } from './ink/struck-out.js';
import { secondOpinion } from './ocr/second-opinion.js';
import type { Raster } from './raster.js';
import type { PageText } from './source.js';

/** A picture that shows some place, and the map to it from the upright page. */
export type Pixels = [picture: Raster, toPicture: Transform];

/** For a picture of the whole page as a viewer shows it. */
export function pixelsIn(picture: Raster, { toShown, shown }: PageText, near: Rect): Pixels {
  return [picture, chain(toShown(near), scaling(picture.width / shown.width, picture.height / shown.height))];
}

export function pageOf(
  known: Pick<Page, 'number' | 'source' | 'markups'>,
  { width, height, words, toShown, shown }: PageText,
  pixelsAt: (rect: Rect) => Promise<Pixels>,
): Page {
  return {
    ...known,
    width,
    height,
    words,
    locate: (rect) => toPageBox(mapRect(toShown(rect), rect), shown),
    secondOpinion: async (rect) => secondOpinion(...(await pixelsAt(rect)), rect, words),
    hasInk: async (rect) => hasInk(...(await pixelsAt(rect)), rect),
    isStruckOut: async (rect) => isStruckOut(...(await pixelsAt(rect)), rect),
  };
}
