import type { PageBox } from '#biometry';
import type { Rect } from './document.js';

export type Point = [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

/** A projective map of the plane: a 3 × 3 matrix, row by row. */
export type Transform = readonly [number, number, number, number, number, number, number, number, number];

export const IDENTITY: Transform = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const translation = (x: number, y: number): Transform => [1, 0, x, 0, 1, y, 0, 0, 1];
export const scaling = (x: number, y = x): Transform => [x, 0, 0, 0, y, 0, 0, 0, 1];

export function rotation(radians: number): Transform {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return [cos, -sin, 0, sin, cos, 0, 0, 0, 1];
}

/** Applies the first, then the second, and so on. */
export function chain(...transforms: Transform[]): Transform {
  return transforms.reduce((first, next) => {
    const cell = (row: number, column: number): number =>
      next[row]! * first[column]! + next[row + 1]! * first[column + 3]! + next[row + 2]! * first[column + 6]!;
    return [cell(0, 0), cell(0, 1), cell(0, 2), cell(3, 0), cell(3, 1), cell(3, 2), cell(6, 0), cell(6, 1), cell(6, 2)];
  });
}

/** The adjugate, which is the inverse up to a factor that a projective map ignores. */
export function invert([a, b, c, d, e, f, g, h, i]: Transform): Transform {
  // prettier-ignore
  return [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ];
}

export function mapPoint(t: Transform, x: number, y: number): Point {
  const depth = t[6] * x + t[7] * y + t[8];
  return [(t[0] * x + t[1] * y + t[2]) / depth, (t[3] * x + t[4] * y + t[5]) / depth];
}

export function between(left: number, top: number, right: number, bottom: number): Rect {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export const rightOf = (rect: Rect): number => rect.x + rect.width;
export const bottomOf = (rect: Rect): number => rect.y + rect.height;
export const areaOf = (size: Size): number => size.width * size.height;
export const whole = ({ width, height }: Size): Rect => ({ x: 0, y: 0, width, height });

export function around(points: Point[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  return between(left, top, right, bottom);
}

/** The upright rectangle around the mapped one. */
export function mapRect(t: Transform, rect: Rect): Rect {
  // Written out, since this runs for every glyph of a text layer.
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const x = corner & 1 ? rect.x + rect.width : rect.x;
    const y = corner & 2 ? rect.y + rect.height : rect.y;
    const depth = t[6] * x + t[7] * y + t[8];
    const u = (t[0] * x + t[1] * y + t[2]) / depth;
    const v = (t[3] * x + t[4] * y + t[5]) / depth;
    left = Math.min(left, u);
    top = Math.min(top, v);
    right = Math.max(right, u);
    bottom = Math.max(bottom, v);
  }
  return between(left, top, right, bottom);
}

export function grow(rect: Rect, x: number, y = x): Rect {
  return { x: rect.x - x, y: rect.y - y, width: rect.width + 2 * x, height: rect.height + 2 * y };
}

/** Of no size where the two do not meet. */
export function intersection(a: Rect, b: Rect): Rect {
  const [left, top] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  return between(
    left,
    top,
    Math.max(left, Math.min(rightOf(a), rightOf(b))),
    Math.max(top, Math.min(bottomOf(a), bottomOf(b))),
  );
}

export function overlap(a: Rect, b: Rect): number {
  const width = Math.min(rightOf(a), rightOf(b)) - Math.max(a.x, b.x);
  return width > 0 ? width * Math.max(0, Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y)) : 0;
}

export function union(rects: Rect[]): Rect {
  return around(
    rects.flatMap((rect): Point[] => [
      [rect.x, rect.y],
      [rightOf(rect), bottomOf(rect)],
    ]),
  );
}

export const centreOf = (rect: Rect): Point => [rect.x + rect.width / 2, rect.y + rect.height / 2];

export function contains(rect: Rect, [x, y]: Point): boolean {
  return x >= rect.x && x <= rightOf(rect) && y >= rect.y && y <= bottomOf(rect);
}

export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

export function toPageBox(rect: Rect, page: Size): PageBox {
  const fractions = mapRect(scaling(1 / page.width, 1 / page.height), rect);
  const { x, y, width, height } = intersection(fractions, whole({ width: 1, height: 1 }));
  const round = (value: number): number => Math.floor(Math.min(1, value) * 1e4) / 1e4;
  return [round(x), round(y), round(width), round(height)];
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * share)] ?? 0;
}
