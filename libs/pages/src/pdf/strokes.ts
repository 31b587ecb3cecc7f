import type { Rect } from '../document.js';
import {
  areaOf,
  around,
  centreOf,
  chain,
  contains,
  distance,
  grow,
  mapPoint,
  overlap,
  quantile,
  whole,
  type Point,
  type Transform,
} from '../geometry.js';
import type { Stroke } from '../markups/traces.js';
import { clipOf, readMatrix, shadeOf, type Drawing, type DrawnPath } from './drawing.js';
import type { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

const [CURVE, MOVE] = [1, 2];
const CURVE_STEPS = 6;
const MAX_SEGMENTS = 200_000;
const MAX_STROKES = 20_000;
/** In points. A thicker shape is an area. */
const MAX_FILL_THICKNESS = 4;
/** In points. A smaller shape is a letter or a sign. */
const MIN_OUTLINE = 9;
const SHORT_CURVE = 5;
/** Paler than this, a line is lost in the paper and only matters where it hides print. */
const PALE = 235;

/** The lines and thin shapes of a page's content. The last painted come first, since editors add theirs at the end. */
export function readStrokes(page: PdfPage, drawing: Drawing): Stroke[] {
  const { pdfium } = page;
  const { api, out } = pdfium;
  const printed = drawing.texts.filter(({ shade }) => shade !== null);
  const lateOrder = quantile(
    printed.map(({ order }) => order),
    0.9,
  );
  const strokes: Stroke[] = [];
  let budget = MAX_SEGMENTS;
  let previous: { order: number; stroke: Stroke } | undefined;

  function add(path: DrawnPath, shade: number, shape: Pick<Stroke, 'points' | 'thickness' | 'origin'>): void {
    const { points, thickness } = shape;
    // A pen stroke or circle may be drawn as one path for each of its segments.
    if (previous && previous.order === path.order + 1 && isJoined(points, previous.stroke.points)) {
      previous.stroke.points.unshift(...points.slice(0, -1));
      previous.order = path.order;
      return;
    }
    const bounds = grow(around(points), thickness / 2);
    const onTop = (): boolean => printed.every((text) => text.order < path.order || overlap(text.rect, bounds) === 0);
    const isBroad = thickness > MAX_FILL_THICKNESS / 2 || shade > PALE;
    const hides = isBroad && !api.FPDFPageObj_HasTransparency(path.handle) && onTop();
    if (shade > PALE && !hides) return;
    const stroke = { ...shape, hides, late: path.order > lateOrder, ...surroundings(path.order, bounds) };
    strokes.push(stroke);
    previous = { order: path.order, stroke };
  }

  const surroundings = surveyAreas(page, drawing);
  for (const path of drawing.paths.toReversed()) {
    const { handle } = path;
    const count = api.FPDFPath_CountSegments(handle);
    if (!path.stroked && count > 5 && Math.max(path.rect.width, path.rect.height) < MIN_OUTLINE) continue;
    if (count > budget || strokes.length > MAX_STROKES) continue;
    if (overlap(grow(path.rect, 0.1), clipOf(pdfium, handle, path.toShown, whole(page))) === 0) continue;
    budget -= count;
    api.FPDFPageObj_GetMatrix(handle, out);
    const toShown = chain(readMatrix(pdfium), path.toShown);
    const strokeShade = path.stroked ? shadeOf(pdfium, handle, true) : null;
    const shade = strokeShade ?? (path.filled ? shadeOf(pdfium, handle, false) : null);
    if (shade === null) continue;
    api.FPDFPageObj_GetStrokeWidth(handle, out);
    const thickness =
      distance(mapPoint(toShown, 0, 0), mapPoint(toShown, pdfium.float(0), pdfium.float(0))) / Math.SQRT2;
    for (const points of subpathsOf(pdfium, handle, toShown).slice(0, MAX_STROKES)) {
      const shape = strokeShade === null ? asLine(points) : { points, thickness, origin: 'line' as const };
      if (shape) add(path, shade, shape);
    }
  }
  return strokes;
}

/** Rules meet end to end too, but each is to be judged alone. */
function isJoined(first: Point[], next: Point[]): boolean {
  const { width, height } = around(first);
  const isPiece = first.length <= CURVE_STEPS + 1 && next.length < 1000;
  return isPiece && Math.min(width, height) > 0.01 && distance(first.at(-1)!, next[0]!) < 0.05;
}

/** Gives a way to find the areas that are painted beneath a line and over it. */
function surveyAreas(
  page: PdfPage,
  { paints }: Drawing,
): (order: number, bounds: Rect) => Pick<Stroke, 'onFigure' | 'masks'> {
  const [FIGURE_SIDE, MAX_AREAS] = [60, 300];
  const areas = paints.filter(({ rect }) => Math.min(rect.width, rect.height) > MAX_FILL_THICKNESS);
  const figures = areas
    .filter(
      ({ rect, shade, segments }) =>
        (shade === null || (segments > 8 && shade < PALE)) && areaOf(rect) < 0.4 * areaOf(page),
    )
    .filter(({ rect }) => Math.min(rect.width, rect.height) > FIGURE_SIDE)
    .slice(-MAX_AREAS);
  const boxes = areas
    .filter(
      ({ handle, shade, segments }) =>
        shade !== null && segments <= 5 && !page.pdfium.api.FPDFPageObj_HasTransparency(handle),
    )
    .slice(-MAX_AREAS);
  return (order, bounds) => ({
    onFigure: figures.some((figure) => figure.order < order && contains(figure.rect, centreOf(bounds))),
    masks: boxes
      .filter((box) => box.order > order && overlap(box.rect, bounds) > 0)
      .slice(-8)
      .map(({ rect }) => rect),
  });
}

function subpathsOf(pdfium: Pdfium, handle: number, toShown: Transform): Point[][] {
  const { api, out } = pdfium;
  const subpaths: Point[][] = [];
  let controls: Point[] = [];
  const count = api.FPDFPath_CountSegments(handle);
  for (let i = 0; i < count; i++) {
    const segment = api.FPDFPath_GetPathSegment(handle, i);
    api.FPDFPathSegment_GetPoint(segment, out, out + 4);
    const point = mapPoint(toShown, pdfium.float(0), pdfium.float(1));
    const type = api.FPDFPathSegment_GetType(segment);
    const points = subpaths.at(-1);
    if (!points || (type === MOVE && distance(point, points.at(-1)!) > 0.05)) subpaths.push([point]);
    else if (type !== CURVE) points.push(point);
    else if (controls.push(point) === 3) {
      addCurve(points, controls as [Point, Point, Point]);
      controls = [];
    }
  }
  return subpaths.filter((points) => points.length > 1);
}

function addCurve(points: Point[], [b, c, d]: [Point, Point, Point]): void {
  const a = points.at(-1)!;
  // A short curve is as good as straight, and letters drawn as shapes have thousands.
  const steps = distance(a, b) + distance(b, c) + distance(c, d) < SHORT_CURVE ? 1 : CURVE_STEPS;
  for (let step = 1; step <= steps; step++) {
    const t = step / steps;
    const s = 1 - t;
    const along = (axis: 0 | 1): number =>
      s * s * (s * a[axis] + 3 * t * b[axis]) + t * t * (3 * s * c[axis] + t * d[axis]);
    points.push([along(0), along(1)]);
  }
}

/** A filled shape as the line that it looks like; null for an area. */
function asLine(points: Point[]): Pick<Stroke, 'points' | 'thickness' | 'origin'> | null {
  const bounds = around(points);
  if (points.length > 5 && Math.max(bounds.width, bounds.height) < MIN_OUTLINE) return null;
  let [area, perimeter] = [0, 0];
  points.forEach((point, i) => {
    const next = points[(i + 1) % points.length]!;
    area += (point[0] * next[1] - next[0] * point[1]) / 2;
    perimeter += distance(point, next);
  });
  const thickness = (2 * Math.abs(area)) / perimeter;
  if (!(thickness < MAX_FILL_THICKNESS && perimeter > 10 * thickness)) return null;
  if (points.length > 5 || Math.abs(area) < 0.9 * areaOf(bounds)) return { points, thickness, origin: 'outline' };
  return { ...alongBar(bounds), origin: 'line' };
}

/** The line along the middle of a thin rectangle. */
export function alongBar(bar: Rect): Pick<Stroke, 'points' | 'thickness'> {
  const [x, y] = centreOf(bar);
  const [dx, dy] = bar.width > bar.height ? [bar.width / 2, 0] : [0, bar.height / 2];
  return {
    points: [
      [x - dx, y - dy],
      [x + dx, y + dy],
    ],
    thickness: Math.min(bar.width, bar.height),
  };
}
