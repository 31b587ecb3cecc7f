import type { Rect } from '../document.js';
import { around, bottomOf, quantile, rightOf, type Point } from '../geometry.js';
import type { Raster } from '../raster.js';
import { findBlobs, type Blob } from './blobs.js';

/** What can be told of a picture's text without reading it. */
export interface Lettering {
  /** 1 where there is ink. */
  ink: Raster;
  /** Patches of ink of about a letter's size and shape. */
  marks: Blob[];
  /** The number of letter-like marks that stand in rows of three or more. */
  lettersInRows: number;
  /** Of the rows, in radians from −45° to 135°, good to a few degrees. Up and down are not told apart. */
  direction: number;
  /** The usual height of a letter, in pixels. */
  letterHeight: number;
  /** Around the letters. */
  area: Rect;
}

const CELL = 8;
const MIN_LETTER = 4;

export function findLettering(picture: Raster): Lettering {
  const ink = findInk(picture);
  const maxLetter = Math.max(picture.width, picture.height) / 8;
  const marks = findBlobs(ink).filter((blob) => {
    const size = sizeOf(blob);
    return (
      size >= MIN_LETTER &&
      size <= maxLetter &&
      blob.pixels > 1.2 * size &&
      size < 12 * Math.min(blob.width, blob.height)
    );
  });
  const rows = findRows(marks);
  const direction = commonDirection(rows);
  const inRows = rows.filter((row) => Math.abs(Math.cos(row.direction - direction)) > 0.95).map(({ mark }) => mark);
  const [sin, cos] = [Math.sin(direction), Math.cos(direction)];
  const heights = inRows.map((mark) => extent(mark, -sin, cos));
  const corners = inRows.flatMap((mark): Point[] => [
    [mark.x, mark.y],
    [rightOf(mark), bottomOf(mark)],
  ]);
  return {
    ink,
    marks,
    direction,
    lettersInRows: inRows.length,
    letterHeight: quantile(heights, 0.6),
    area: around(corners),
  };
}

const sizeOf = (blob: Blob): number => Math.max(blob.width, blob.height);
const centreOf = (blob: Blob): Point => [blob.x + blob.width / 2, blob.y + blob.height / 2];

function extent({ runs }: Blob, alongX: number, alongY: number): number {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < runs.length; i += 3) {
    const [start, end] = [runs[i + 1]! * alongX + runs[i]! * alongY, (runs[i + 2]! - 1) * alongX + runs[i]! * alongY];
    low = Math.min(low, start, end);
    high = Math.max(high, start, end);
  }
  return high - low + 1;
}

/** Ink is what stands out from its surroundings, so shade does not count and light text on a dark screen does. */
function findInk({ data, width, height }: Raster): Raster {
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const [sums, counts] = [new Float32Array(columns * rows), new Float32Array(columns * rows)];
  const [darkest, lightest] = [new Uint8Array(columns * rows).fill(255), new Uint8Array(columns * rows)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const cell = ((y / CELL) | 0) * columns + ((x / CELL) | 0);
      const level = data[y * width + x]!;
      sums[cell]! += level;
      counts[cell]!++;
      if (level < darkest[cell]!) darkest[cell] = level;
      if (level > lightest[cell]!) lightest[cell] = level;
    }
  }
  const [low, middle, high] = [darkest.slice(), darkest.slice(), darkest.slice()];
  let darkInk = 0;
  for (let cell = 0; cell < sums.length; cell++) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    let [sum, count, min, max] = [0, 0, 255, 0];
    for (let y = Math.max(0, row - 1); y <= Math.min(rows - 1, row + 1); y++) {
      for (let x = Math.max(0, column - 1); x <= Math.min(columns - 1, column + 1); x++) {
        sum += sums[y * columns + x]!;
        count += counts[y * columns + x]!;
        min = Math.min(min, darkest[y * columns + x]!);
        max = Math.max(max, lightest[y * columns + x]!);
      }
    }
    [low[cell], middle[cell], high[cell]] = [min, sum / count, max];
    // There is more paper than ink, so the mean lies nearer the paper.
    if (max - min > 40) darkInk += sum / count - (min + max) / 2;
  }
  const sign = darkInk >= 0 ? 1 : -1;
  const thresholds = Float32Array.from(middle, (mean, cell) => {
    const contrast = sign > 0 ? mean - low[cell]! : high[cell]! - mean;
    return sign * mean - Math.max(0.3 * contrast, 6 + 0.05 * mean);
  });
  const ink = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (sign * data[y * width + x]! < thresholds[((y / CELL) | 0) * columns + ((x / CELL) | 0)]!)
        ink[y * width + x] = 1;
    }
  }
  return { data: ink, width, height };
}

interface Row {
  mark: Blob;
  direction: number;
}

/** The marks whose two nearest neighbours of like size lie on opposite sides of them. */
function findRows(marks: Blob[]): Row[] {
  const sorted = marks.map((mark) => ({ mark, centre: centreOf(mark), size: sizeOf(mark) }));
  sorted.sort((a, b) => a.centre[1] - b.centre[1]);
  const rows: Row[] = [];
  sorted.forEach(({ mark, centre: [x, y], size }, index) => {
    const reach = 1.7 * size;
    const near: { dx: number; dy: number; distance: number }[] = [];
    for (const step of [-1, 1]) {
      for (let i = index + step; sorted[i] && Math.abs(sorted[i]!.centre[1] - y) < reach; i += step) {
        const other = sorted[i]!;
        const dx = other.centre[0] - x;
        if (Math.abs(dx) > reach || other.size > 2 * size || size > 2 * other.size) continue;
        const dy = other.centre[1] - y;
        near.push({ dx, dy, distance: Math.hypot(dx, dy) });
      }
    }
    const [a, b] = near.sort((p, q) => p.distance - q.distance);
    if (!a || !b || a.dx * b.dx + a.dy * b.dy > -0.9 * a.distance * b.distance) return;
    // Where letters have run together, whole words stack up in columns; those are long across the "row".
    const direction = Math.atan2(a.dy - b.dy, a.dx - b.dx);
    const [sin, cos] = [Math.sin(direction), Math.cos(direction)];
    if (extent(mark, -sin, cos) > 1.1 * (a.distance + b.distance)) return;
    rows.push({ mark, direction });
  });
  return rows;
}

function commonDirection(rows: Row[]): number {
  const votes = new Float64Array(180);
  for (const { direction, mark } of rows) {
    const degrees = Math.round((direction * 180) / Math.PI) + 360 + 45;
    for (let off = -6; off <= 6; off++) votes[(degrees + off) % 180]! += (7 - Math.abs(off)) * sizeOf(mark);
  }
  return rows.length ? ((votes.indexOf(Math.max(...votes)) - 45) * Math.PI) / 180 : 0;
}
