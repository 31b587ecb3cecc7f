import type { Markup, Rect, Word } from '../document.js';
import {
  around,
  between,
  bottomOf,
  centreOf,
  contains,
  distance,
  grow,
  overlap,
  rightOf,
  union,
  type Point,
} from '../geometry.js';
import type { Stroke } from './traces.js';

/** As shares of a word's height. Digits reach from 0.08 to the baseline at 0.8. */
const BODY = { top: 0.2, bottom: 0.69 };
const MIDDLE = { top: 0.33, bottom: 0.63 };
/** Comparisons of a stroke or segment with a word; a fraction of a second's work. */
const MAX_WORK = 20_000_000;

interface Line extends Stroke {
  bounds: Rect;
}

/** The characters of one word that a stroke runs through. */
interface Crossing {
  word: Word;
  text: string;
  rect: Rect;
}

/** The strokes that cancel print, as opposed to those that rule, frame, stress or illustrate it. */
export function findStrikes(strokes: Stroke[], words: Word[], scanned: boolean): Markup[] {
  const lines = strokes.map((stroke) => ({ ...stroke, bounds: around(stroke.points) }));
  const print = words.map((word) => ({ word, body: band(word.rect, BODY) }));
  const found = new Map<Word, Markup[]>();
  let work = 0;
  for (const line of lines) {
    const reach = grow(line.bounds, line.thickness / 4 + 1e-3);
    const near = print.filter(({ body }) => overlap(body, reach) > 0);
    work += print.length + near.length * line.points.length;
    if (work > MAX_WORK) break;
    if (near.length === 0 || isRing(line, near[0]!.word.rect.height)) continue;
    const crossings = near.flatMap(({ word }) => cross(line, word, scanned) ?? []);
    if (crossings.length === 0) continue;
    work += lines.length;
    if (line.origin !== 'annotation' && !isMeant(line, crossings, lines)) continue;
    for (const { word, text, rect } of crossings) {
      const covers = line.thickness > 0.7 * rect.height;
      const markup: Markup = { kind: covers ? 'covered' : 'struck', rect, text: '', hidden: covers ? text : '' };
      // The two strokes of an X, or of a double line, are one strike.
      const earlier = found.get(word) ?? [];
      const same = earlier.find((other) => other.kind === markup.kind && overlap(other.rect, rect) > 0);
      if (same) same.rect = union([same.rect, rect]);
      else found.set(word, [...earlier, markup]);
    }
  }
  return [...found.values()].flat();
}

function band(rect: Rect, { top, bottom }: typeof BODY): Rect {
  return between(rect.x, rect.y + top * rect.height, rightOf(rect), rect.y + bottom * rect.height);
}

/** A frame or a circle, however shaky: it goes round its centre and keeps away from it. */
function isRing({ points, bounds }: Line, lineHeight: number): boolean {
  if (Math.min(bounds.width, bounds.height) < 0.6 * lineHeight) return false;
  const centre = grow(bounds, -0.3 * bounds.width, -0.3 * bounds.height);
  if (partsIn(points, centre).length > 0) return false;
  const [x, y] = centreOf(bounds);
  const angles = points.map(([u, v]) => Math.atan2((v - y) / bounds.height, (u - x) / bounds.width));
  let turn = 0;
  for (let i = 1; i < angles.length; i++)
    turn += Math.atan2(Math.sin(angles[i]! - angles[i - 1]!), Math.cos(angles[i]! - angles[i - 1]!));
  return Math.abs(turn) > 1.45 * Math.PI;
}

function cross(line: Line, word: Word, scanned: boolean): Crossing | null {
  const { height } = word.rect;
  const isMarker = line.thickness > 0.45 * height;
  if (isMarker && !line.hides) return null;
  // What OCR read may itself be drawn with lines or shapes, each no larger than a letter.
  const mayBeLetter = line.origin === 'outline' || (scanned && line.origin === 'line');
  if (mayBeLetter && line.bounds.width < 1.3 * height) return null;

  const isSeen = ([from, to]: Part): boolean => !line.masks.some((mask) => contains(mask, from) && contains(mask, to));
  const isUpright = ([from, to]: Part): boolean => Math.abs(to[0] - from[0]) < 0.1 * Math.abs(to[1] - from[1]);
  const parts = partsIn(line.points, grow(band(word.rect, BODY), 0, isMarker ? line.thickness / 4 : 0));
  const length = parts
    .filter((part) => isSeen(part) && !isUpright(part))
    .reduce((sum, part) => sum + distance(...part), 0);
  if (length < Math.min(0.4 * height, 0.8 * word.rect.width)) return null;

  // A slanting stroke cancels the characters at its ends too, where it has left their body.
  const span = around(partsIn(line.points, grow(word.rect, 0, 0.1 * height)).flat());
  const struck = word.edges.flatMap(([left, right], index) =>
    Math.min(right, rightOf(span)) - Math.max(left, span.x) >= 0.35 * Math.min(right - left, span.width) ? [index] : [],
  );
  const [first, last] = [struck[0], struck.at(-1)];
  if (first === undefined || last === undefined) return null;
  const text = word.text.slice(first, last + 1);
  if (!/[\p{L}\p{N}]/u.test(text)) return null;
  return { word, text, rect: between(word.edges[first]![0], word.rect.y, word.edges[last]![1], bottomOf(word.rect)) };
}

/** Whether a line of the page's content was drawn for the words that it crosses, rather than meeting them by chance. */
function isMeant(line: Line, crossings: Crossing[], lines: Line[]): boolean {
  const { bounds, points } = line;
  const struck = union(crossings.map(({ rect }) => rect));
  const { height } = crossings[0]!.rect;
  const isLevel = bounds.height < 0.15 * height + 0.02 * bounds.width;
  const isCentred = crossings.every(({ rect }) => partsIn(points, band(rect, MIDDLE)).length > 0);
  const overhang = Math.max(struck.x - bounds.x, rightOf(bounds) - rightOf(struck));
  if (line.onFigure) return isLevel && isCentred && overhang < 0.5 * height && struck.width > height;
  if (isLevel) {
    if (overhang < 2 * height && (isCentred || !hasTwin(line, lines))) return true;
    if (!isCentred) return false;
    if (crossings.length > 1 && (line.late || struck.width > 0.5 * bounds.width)) return true;
    return (crossings.length > 1 || line.late) && !hasTwin(line, lines);
  }
  const inWords = crossings.reduce((sum, { rect }) => sum + rect.width, 0);
  const fits = overhang < 2 * height + 0.15 * struck.width && bounds.height < struck.height + 2.5 * height;
  if (fits && inWords > 0.25 * bounds.width) return true;
  // One stroke across a whole block of figures.
  const isStraight = distance(points[0]!, points.at(-1)!) > 0.95 * Math.hypot(bounds.width, bounds.height);
  return line.late && isStraight && crossings.length >= 3 && struck.width > 0.3 * bounds.width;
}

/** The rules of a table or the grid of a chart start and end together. */
function hasTwin({ bounds }: Line, lines: Line[]): boolean {
  const slack = 0.01 * bounds.width;
  return lines.some(
    ({ bounds: other }) =>
      Math.abs(other.x - bounds.x) < slack &&
      Math.abs(rightOf(other) - rightOf(bounds)) < slack &&
      Math.abs(other.y - bounds.y) > 2 * slack,
  );
}

type Part = [from: Point, to: Point];

/** What lies within the rectangle of each segment. */
function partsIn(points: Point[], rect: Rect): Part[] {
  const parts: Part[] = [];
  for (let i = 1; i < points.length; i++) {
    const [[x, y], [nextX, nextY]] = [points[i - 1]!, points[i]!];
    const [dx, dy] = [nextX - x || 1e-9, nextY - y || 1e-9];
    const [left, right, top, bottom] = [
      (rect.x - x) / dx,
      (rightOf(rect) - x) / dx,
      (rect.y - y) / dy,
      (bottomOf(rect) - y) / dy,
    ];
    const enters = Math.max(0, Math.min(left, right), Math.min(top, bottom));
    const leaves = Math.min(1, Math.max(left, right), Math.max(top, bottom));
    if (enters < leaves)
      parts.push([
        [x + enters * dx, y + enters * dy],
        [x + leaves * dx, y + leaves * dy],
      ]);
  }
  return parts;
}
