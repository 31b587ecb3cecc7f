import type { Rect } from '../document.js';
import {
  around,
  between,
  chain,
  distance,
  intersection,
  mapPoint,
  mapRect,
  whole,
  type Point,
  type Transform,
} from '../geometry.js';
import { greyLevel } from '../raster.js';
import { checkPixels } from '../refusals.js';
import type { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

const [TEXT, PATH, IMAGE, SHADING, FORM] = [1, 2, 3, 4, 5];
const INVISIBLE_MODES = [3, 7];
const STROKED_MODES = [1, 5];
const MAX_CLIP_POINTS = 64;

interface Drawn {
  handle: number;
  /** Its place in the order of painting. */
  order: number;
  rect: Rect;
}

export interface DrawnText extends Drawn {
  /** Null for text that paints nothing. */
  shade: number | null;
  /** The part of the page that it may paint. */
  clip: Rect;
  /** In a layer that may be switched off. */
  optional: boolean;
}

/** Something that fills an area. */
export interface Paint extends Drawn {
  /** Null for a picture or gradient. */
  shade: number | null;
  /** The number of pixels in a picture. */
  pixels: number;
  /** A picture's pixels to a point, in the direction in which they are finer. */
  density: number;
  /** The number of segments in a path. */
  segments: number;
}

export interface DrawnPath extends Drawn {
  /** From the coordinates of the page or form that holds it. */
  toShown: Transform;
  filled: boolean;
  stroked: boolean;
}

export interface Drawing {
  texts: DrawnText[];
  paints: Paint[];
  paths: DrawnPath[];
  /** The last place in the order of painting. */
  length: number;
}

/** Lists what a page draws, as a viewer places it, without drawing it. */
export function surveyDrawing(page: PdfPage): Drawing {
  const { pdfium } = page;
  const { api, out } = pdfium;
  const drawing: Drawing = { texts: [], paints: [], paths: [], length: 0 };

  function visit(handle: number, toShown: Transform, outerClip: Rect, inLayer: boolean): void {
    const type = api.FPDFPageObj_GetType(handle);
    if (!api.FPDFPageObj_GetBounds(handle, out, out + 4, out + 8, out + 12)) return;
    const rect = mapRect(toShown, between(pdfium.float(0), pdfium.float(1), pdfium.float(2), pdfium.float(3)));
    const order = ++drawing.length;
    if (type === PATH) {
      if (!api.FPDFPath_GetDrawMode(handle, out, out + 4)) return;
      const [filled, stroked] = [pdfium.uint(0) !== 0, pdfium.uint(1) !== 0];
      drawing.paths.push({ handle, order, rect, toShown, filled, stroked });
      const shade = filled ? shadeOf(pdfium, handle, false) : null;
      const segments = api.FPDFPath_CountSegments(handle);
      if (shade !== null) drawing.paints.push({ handle, order, rect, shade, pixels: 0, density: 0, segments });
    } else if (type === IMAGE || type === SHADING) {
      const sized = type === IMAGE && api.FPDFImageObj_GetImagePixelSize(handle, out, out + 4);
      const [width, height] = sized ? [pdfium.uint(0), pdfium.uint(1)] : [0, 0];
      checkPixels(width, height);
      const density =
        sized && api.FPDFPageObj_GetMatrix(handle, out)
          ? densityOf(width, height, chain(readMatrix(pdfium), toShown))
          : 0;
      drawing.paints.push({ handle, order, rect, shade: null, pixels: width * height, density, segments: 0 });
    } else if (type === TEXT || type === FORM) {
      const clip = clipOf(pdfium, handle, toShown, outerClip);
      const optional = inLayer || isOptional(pdfium, handle);
      if (type === TEXT) {
        const mode = api.FPDFTextObj_GetTextRenderMode(handle);
        const shade = INVISIBLE_MODES.includes(mode) ? null : shadeOf(pdfium, handle, STROKED_MODES.includes(mode));
        drawing.texts.push({ handle, order, rect, shade, clip, optional });
        return;
      }
      api.FPDFPageObj_GetMatrix(handle, out);
      const inner = chain(readMatrix(pdfium), toShown);
      const count = api.FPDFFormObj_CountObjects(handle);
      for (let i = 0; i < count; i++)
        visit(api.FPDFFormObj_GetObject(handle, i), inner, clip, optional || shadeOf(pdfium, handle, false) === null);
    }
  }

  const count = api.FPDFPage_CountObjects(page.handle);
  for (let i = 0; i < count; i++) visit(api.FPDFPage_GetObject(page.handle, i), page.toShown, whole(page), false);
  return drawing;
}

/** `toShown` is from the unit square, which a picture fills. */
function densityOf(width: number, height: number, toShown: Transform): number {
  const side = (x: number, y: number): number => distance(mapPoint(toShown, 0, 0), mapPoint(toShown, x, y));
  return Math.max(width / side(1, 0), height / side(0, 1));
}

export function readMatrix(pdfium: Pdfium): Transform {
  return [
    pdfium.float(0),
    pdfium.float(2),
    pdfium.float(4),
    pdfium.float(1),
    pdfium.float(3),
    pdfium.float(5),
    0,
    0,
    1,
  ];
}

/** The grey level on white paper; null when fully transparent. */
export function shadeOf(pdfium: Pdfium, handle: number, stroked: boolean): number | null {
  const { api, out } = pdfium;
  const read = stroked ? api.FPDFPageObj_GetStrokeColor : api.FPDFPageObj_GetFillColor;
  if (!read(handle, out, out + 4, out + 8, out + 12)) return 0;
  const opacity = pdfium.uint(3) / 255;
  return opacity === 0 ? null : 255 - opacity * (255 - greyLevel(pdfium.uint(0), pdfium.uint(1), pdfium.uint(2)));
}

export function clipOf(pdfium: Pdfium, handle: number, toShown: Transform, outer: Rect): Rect {
  const { api, out } = pdfium;
  const clipPath = api.FPDFPageObj_GetClipPath(handle);
  let clip = outer;
  for (let path = api.FPDFClipPath_CountPaths(clipPath) - 1; path >= 0; path--) {
    const count = api.FPDFClipPath_CountPathSegments(clipPath, path);
    if (count < 1 || count > MAX_CLIP_POINTS) continue;
    const points: Point[] = [];
    for (let i = 0; i < count; i++) {
      api.FPDFPathSegment_GetPoint(api.FPDFClipPath_GetPathSegment(clipPath, path, i), out, out + 4);
      points.push([pdfium.float(0), pdfium.float(1)]);
    }
    clip = intersection(clip, mapRect(toShown, around(points)));
  }
  return clip;
}

function isOptional(pdfium: Pdfium, handle: number): boolean {
  const { api, out } = pdfium;
  for (let i = api.FPDFPageObj_CountMarks(handle) - 1; i >= 0; i--) {
    const mark = api.FPDFPageObj_GetMark(handle, i);
    const name = pdfium.text((buffer, length) =>
      api.FPDFPageObjMark_GetName(mark, buffer, length - 4, out + length - 4) ? pdfium.uint(length / 4 - 1) : 0,
    );
    if (name === 'OC') return true;
  }
  return false;
}
