import type { Rect } from '../document.js';
import { grow, quantile, type Transform } from '../geometry.js';
import type { Raster } from '../raster.js';
import { cropOf } from './crop.js';

/** In the crop's pixels: the height of the place, and the margins round it. */
const [LINE, SIDE, HEADROOM] = [28, 12, 8];
const MAX_ASPECT = 20;
const MIN_CONTRAST = 30;
/** Darkness runs from 0 for paper to 1 for the darkest ink. */
const FAINT = 0.33;
/** The side of a solid square that no stroke of a digit holds, however bold. */
const BLOT = 14;
/** How far a hand strays from a straight line, in pixels. */
const BOWS = [0, -2, 2, -4, 4];

/** A stroke's row at each column from `from` on. */
interface Course {
  from: number;
  rows: number[];
}

interface Darkness {
  width: number;
  height: number;
  levels: Float32Array;
  /** The darkest of each pixel and those just above and below it. */
  near: Float32Array;
}

/** Whether a blot lies on the print in `rect`, or one unbroken line runs through it and across the gaps too. */
export function isStruckOut(picture: Raster, toPicture: Transform, rect: Rect): boolean {
  if (!(rect.width > 0.3 * rect.height && rect.width < MAX_ASPECT * rect.height)) return false;
  const unit = rect.height / LINE;
  const ink = darknessOf(cropOf(picture, toPicture, grow(rect, SIDE * unit, HEADROOM * unit), unit));
  if (!ink) return false;
  if (hasBlot(ink)) return true;
  const span = ink.width - 2 * SIDE;
  // The bars of one or two digits can line up, so there the stroke must also stand out. A lone digit may touch a letter.
  const isLong = span > 1.35 * LINE;
  const inset = span > 1.8 * LINE ? 4 : 2;
  const overhangs: [left: number, right: number][] = isLong
    ? [[-inset, -inset]]
    : span > 0.75 * LINE
      ? [
          [4, 0],
          [0, 4],
        ]
      : [[4, 4]];
  const maxRise = Math.min(span, 3 * LINE);
  for (let rise = -maxRise; rise <= maxRise; rise += Math.abs(rise) > 1.3 * LINE ? 4 : 2) {
    for (let middle = HEADROOM + 0.25 * LINE; middle <= HEADROOM + 0.6 * LINE; middle++) {
      for (const bow of isLong ? BOWS : [0]) {
        for (const [left, right] of overhangs) {
          const course = follow(ink, SIDE - left, ink.width - SIDE + right, middle, rise / span, bow);
          if (course && isStroke(ink, course)) return true;
        }
      }
    }
  }
  return false;
}

function darknessOf({ data, width, height }: Raster): Darkness | null {
  const counts = new Uint32Array(256);
  for (let y = HEADROOM - 2; y < HEADROOM + LINE + 2; y++)
    for (let x = SIDE; x < width - SIDE; x++) counts[data[y * width + x]!]!++;
  const total = counts.reduce((sum, count) => sum + count);
  const levelAt = (share: number): number => {
    let level = 0;
    for (let seen = counts[0]!; seen < share * total;) seen += counts[++level]!;
    return level;
  };
  const [dark, light] = [levelAt(0.03), levelAt(0.97)];
  if (light - dark < MIN_CONTRAST) return null;
  const around = quantile(
    [
      ...data.subarray((HEADROOM - 2) * width, (HEADROOM - 1) * width),
      ...data.subarray((HEADROOM + LINE - 1) * width, (HEADROOM + LINE) * width),
    ],
    0.5,
  );
  const isLightPrint = Math.max(around, levelAt(0.6)) < dark + 0.35 * (light - dark);
  const [paper, print] = isLightPrint ? [levelAt(0.3), light] : [levelAt(0.7), dark];
  const levels = new Float32Array(data.length);
  for (let i = 0; i < data.length; i++) levels[i] = (paper - data[i]!) / (paper - print);
  const near = levels.slice();
  for (let i = width; i < data.length - width; i++)
    near[i] = Math.max(levels[i - width]!, levels[i]!, levels[i + width]!);
  return { width, height, levels, near };
}

function hasBlot({ levels, width }: Darkness): boolean {
  const solidRows = new Uint8Array(width);
  for (let y = HEADROOM; y < HEADROOM + LINE; y++) {
    for (let x = SIDE, run = 0; x < width - SIDE + BLOT / 2; x++) {
      solidRows[x] = levels[y * width + x]! > 0.85 ? solidRows[x]! + 1 : 0;
      run = solidRows[x]! >= BLOT ? run + 1 : 0;
      if (run >= BLOT) return true;
    }
  }
  return false;
}

/** Null where the ink breaks off. A steep stroke is followed until it is well clear of the print. */
function follow(
  { near, width }: Darkness,
  from: number,
  to: number,
  middle: number,
  slope: number,
  bow: number,
): Course | null {
  const centre = width / 2;
  const half = Math.min((to - from) / 2, (0.62 * LINE) / Math.abs(slope));
  const rowAt = (x: number): number => Math.round(middle + slope * (x - centre) + bow * ((x - centre) / half) ** 2);
  const [first, last] = half < (to - from) / 2 ? [Math.round(centre - half), Math.round(centre + half)] : [from, to];
  for (let x = first; x < last; x++) if (!(near[rowAt(x) * width + x]! > FAINT)) return null;
  return { from: first, rows: Array.from({ length: last - first }, (_, i) => rowAt(first + i)) };
}

/** Whether the ink along the course is a line of its own, with print on both sides. */
function isStroke({ levels, near, width }: Darkness, { from, rows }: Course): boolean {
  const at = (x: number, y: number): number => levels[y * width + x] ?? 0;
  const along = rows.map((y, i) => near[y * width + from + i]!);
  const weakest = Math.min(...along);
  // Columns with print above the course, with print below it, with a thin line alone, and with that line at its palest.
  let [above, below, bare, plain] = [0, 0, 0, 0];
  rows.forEach((y, i) => {
    const [x, level] = [from + i, along[i]!];
    let [up, down] = [1, 1];
    while (up < LINE && at(x, y - up) > 0.4 * level) up++;
    while (down < LINE && at(x, y + down) > 0.4 * level) down++;
    const isBare = up + down <= 0.36 * LINE && Math.abs(up - down) <= 2;
    bare += Number(isBare);
    plain += Number(isBare && level < 1.25 * weakest);
    let [over, under] = [false, false];
    for (let row = HEADROOM + 1; row < y - 4; row++) over ||= at(x, row) > 0.4;
    for (let row = y + 5; row < HEADROOM + 0.85 * LINE; row++) under ||= at(x, row) > 0.4;
    above += Number(over);
    below += Number(under);
  });
  const count = rows.length;
  // Where blurred digits run together, the ink is palest at single points. A pen keeps one shade from digit to digit.
  return Math.min(above, below) > 0.2 * count && bare > 0.15 * count && plain > 0.12 * count;
}
