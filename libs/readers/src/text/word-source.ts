import type { Rect } from '#pages';
import type { ReportPage } from '../plugin.js';
import { overlaps } from './geometry.js';

/** Where the words in those places came from. A text page with a picture that was read has words of both kinds. */
export function sourceAt(
  { source, words }: Pick<ReportPage, 'source' | 'words'>,
  ...places: (Rect | undefined)[]
): ReportPage['source'] {
  if (source !== 'ocr') return source;
  const isTyped = (place: Rect | undefined): boolean => {
    if (!place) return false;
    const core = { ...place, y: place.y + place.height / 3, height: place.height / 3 };
    const there = words.filter(({ rect }) => overlaps(rect, core));
    return there.length > 0 && there.every(({ inTextLayer }) => inTextLayer);
  };
  return places.length > 0 && places.every(isTyped) ? 'text-layer' : 'ocr';
}
