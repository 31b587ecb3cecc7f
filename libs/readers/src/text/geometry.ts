import type { Rect } from '#pages';

export const rightOf = (rect: Rect): number => rect.x + rect.width;
export const bottomOf = (rect: Rect): number => rect.y + rect.height;
export const centreX = (rect: Rect): number => rect.x + rect.width / 2;
export const centreY = (rect: Rect): number => rect.y + rect.height / 2;

/** Negative where the two overlap. */
export const gapX = (a: Rect, b: Rect): number => Math.max(a.x, b.x) - Math.min(rightOf(a), rightOf(b));
export const gapY = (a: Rect, b: Rect): number => Math.max(a.y, b.y) - Math.min(bottomOf(a), bottomOf(b));

export function union(rects: Rect[]): Rect {
  const x = Math.min(...rects.map((rect) => rect.x));
  const y = Math.min(...rects.map((rect) => rect.y));
  return { x, y, width: Math.max(...rects.map(rightOf)) - x, height: Math.max(...rects.map(bottomOf)) - y };
}

export const overlaps = (a: Rect, b: Rect): boolean => gapX(a, b) < 0 && gapY(a, b) < 0;
export const holdsCentreOf = (area: Rect, rect: Rect): boolean =>
  2 * Math.abs(centreX(rect) - centreX(area)) < area.width && 2 * Math.abs(centreY(rect) - centreY(area)) < area.height;
export const around = (parts: { rect: Rect }[]): Rect => union(parts.map(({ rect }) => rect));
