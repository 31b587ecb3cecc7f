import type { Rect } from '#pages';
import { namesBothEyes, type Heading } from './headings.js';
import { around, bottomOf, centreY, rightOf } from '../text/geometry.js';
import type { Row, Token } from '../text/tokens.js';

/** Where the part of the page begins that each band of headings governs: as a rule, at the band itself. */
export function topsOf(bands: Heading[][], labels: Token[], rows: Row[]): number[] {
  const rects = bands.map((band) => around(band));
  const textHeight = labels[0]?.rect.height ?? 0;
  if (areCaptions(bands, rects, labels)) return [-Infinity, ...rects.slice(0, -1).map(bottomOf)];
  const [first, second] = rects;
  const isPair = first && second && bands.length === 2 && !bands.some(namesBothEyes);
  const inMargin = isPair && (besideLabels(first, second, labels) ?? besideRows(first, labels, rows));
  return inMargin || rects.map(({ y, height }) => y - (height > 2.5 * textHeight ? 1.2 : 0.2) * textHeight);
}

/** Both eyes are named, each name has a block above it, and the last has none below. */
function areCaptions(bands: Heading[][], rects: Rect[], labels: Token[]): boolean {
  const headings = bands.flat();
  if (headings.length !== 2 || !namesBothEyes(headings) || !headings.every(({ alone }) => alone)) return false;
  const blocks = [...rects, null].map((rect, index) => {
    const [top, bottom] = [rects[index - 1]?.y ?? -Infinity, rect?.y ?? Infinity];
    return labels.filter((label) => bottomOf(label.rect) > top && bottomOf(label.rect) <= bottom);
  });
  const hasLength = (block: Token[]): boolean => block.filter(({ term }) => term === 'AL').length * bands.length === 2;
  return blocks.pop()?.length === 0 && blocks.every(hasLength);
}

/** Headings in the margin, each halfway down its block of labels. */
function besideLabels(first: Rect, second: Rect, labels: Token[]): number[] | null {
  const textHeight = labels[0]?.rect.height ?? 0;
  const above = labels.filter(({ rect }) => bottomOf(rect) < first.y + textHeight / 2);
  const isHalfway = above.length < labels.length && above.some(({ rect }) => first.y - rect.y < 3 * textHeight);
  if (!isHalfway || !labels.every(({ rect }) => rect.x > rightOf(first))) return null;
  const repeat = labels.find((label) => label.term === labels[0]?.term && label.rect.y > bottomOf(first));
  return [-Infinity, repeat ? repeat.rect.y : (centreY(first) + centreY(second)) / 2];
}

/** Headings in a table's first column, each halfway down its rows. */
function besideRows(first: Rect, labels: Token[], rows: Row[]): number[] | null {
  const heads = labels.at(-1)?.row;
  const top = rows.find(
    ({ index, tokens }) => heads && index > heads.index && tokens.some((token) => token.decimals > 0),
  );
  if (!top || top.y > first.y || top.tokens.some(({ rect }) => rect.x < rightOf(first))) return null;
  return [top.y - top.height / 2, 2 * centreY(first) - top.y + top.height / 2];
}
