import type { Rect } from '../document.js';
import { areaOf, grow, overlap, quantile, whole, type Transform } from '../geometry.js';
import { findBlobs } from '../ocr/blobs.js';
import type { Raster } from '../raster.js';
import { cropOf } from './crop.js';

/** The height of a line in the crop, in pixels. */
const LINE = 24;
/** In line heights: enough to see paper round a blot, and that a rule runs on. */
const MARGIN = { x: 2.5, y: 1.5 };
/** On a darker ground the print may be light. */
const DARK_SCREEN = 140;
const MAX_PIXELS = 400_000;
/** Ink is darker than its paper by this share, and by so many grey levels. Shading is lighter. */
const [MIN_SHARE, MIN_LEVELS] = [0.25, 30];

/** Whether `rect` shows a mark as tall as writing on a line of that height. */
export function hasInk(picture: Raster, toPicture: Transform, rect: Rect, lineHeight = rect.height): boolean {
  if (!(rect.width > 0 && rect.height > 0 && lineHeight > 0)) return false;
  const area = grow(rect, MARGIN.x * lineHeight, MARGIN.y * lineHeight);
  const unit = Math.max(
    lineHeight / LINE,
    Math.sqrt(areaOf(area) / MAX_PIXELS),
    Math.max(area.width, area.height) / 4000,
  );
  const line = lineHeight / unit;
  const crop = cropOf(picture, toPicture, area, unit);
  const inner = grow(whole(crop), -MARGIN.x * line, -MARGIN.y * line);
  const soft = soften(crop);
  if (isBlackedOut(soft, inner)) return true;
  const isScreen = quantile(soft.data, 0.5) < DARK_SCREEN;
  return (
    hasMark(soft, inner, line) ||
    (isScreen && hasMark({ ...soft, data: soft.data.map((level) => 255 - level) }, inner, line))
  );
}

function hasMark(crop: Raster, inner: Rect, line: number): boolean {
  const mask = inkMask(crop, inner, line);
  clearRules(mask, line);
  return findBlobs(mask).some((blob) => {
    const rows = new Set<number>();
    let pixels = 0;
    for (let i = 0; i < blob.runs.length; i += 3) {
      const inside = overlap(
        { x: blob.runs[i + 1]!, y: blob.runs[i]!, width: blob.runs[i + 2]! - blob.runs[i + 1]!, height: 1 },
        inner,
      );
      if (inside > 0.5) rows.add(blob.runs[i]!);
      pixels += inside;
    }
    return rows.size >= 0.42 * line && pixels >= 0.05 * line * line;
  });
}

/** The mean of each 3 × 3 pixels, in which noise and the dots of a halftone fade. */
function soften({ data, width, height }: Raster): Raster {
  const result = data.slice();
  for (let at = width + 1; at < data.length - width - 1; at++) {
    let sum = 0;
    for (let row = at - width; row <= at + width; row += width) sum += data[row - 1]! + data[row]! + data[row + 1]!;
    result[at] = sum / 9;
  }
  return { data: result, width, height };
}

function levelsIn({ data, width }: Raster, rect: Rect): number[] {
  const levels: number[] = [];
  for (let y = Math.round(rect.y); y < rect.y + rect.height - 0.5; y++)
    for (let x = Math.round(rect.x); x < rect.x + rect.width - 0.5; x++) levels.push(data[y * width + x]!);
  return levels;
}

/** A black bar may run on past the crop, where it would pass for dark paper. */
function isBlackedOut(crop: Raster, inner: Rect): boolean {
  const levels = levelsIn(crop, inner);
  const lightest = quantile(levels, 0.98);
  return lightest < 0.25 * quantile(crop.data, 0.75);
}

/** Paper is what a row shows on both sides of the place, so that stripes and shadows count as paper. */
function inkMask(crop: Raster, inner: Rect, line: number): Raster {
  const { data, width, height } = crop;
  const mask = new Uint8Array(data.length);
  const side = Math.max(1, Math.floor(inner.x));
  const rowPaper = Array.from({ length: height }, (_, y) => {
    const row = data.subarray(y * width, (y + 1) * width);
    return Math.min(quantile(row.subarray(0, side), 0.8), quantile(row.subarray(-side), 0.8));
  });
  const columnPaper = Array.from({ length: width }, (_, x) =>
    quantile(
      Array.from({ length: height }, (_, y) => data[y * width + x]!),
      0.85,
    ),
  );
  const reach = Math.round(line / 8);
  for (let y = 0; y < height; y++) {
    // A rule is no paper, or it would cut every digit that it crosses in two.
    const across = quantile(rowPaper.slice(Math.max(0, y - 2 * reach), y + 2 * reach + 1), 0.5);
    for (let x = 0; x < width; x++) {
      const paper = Math.min(across, columnPaper[x]!);
      mask[y * width + x] = Number(paper - data[y * width + x]! > Math.max(MIN_LEVELS, MIN_SHARE * paper));
    }
  }
  return { data: mask, width, height };
}

/** Clears thin lines that are far longer than any stroke of a digit. */
function clearRules({ data, width, height }: Raster, line: number): void {
  const [across, down] = [new Uint16Array(data.length), new Uint16Array(data.length)];
  const measure = (lengths: Uint16Array, first: number, step: number, count: number): void => {
    for (let i = 0, start = 0; i <= count; i++) {
      if (i < count && data[first + i * step]) continue;
      for (let j = start; j < i; j++) lengths[first + j * step] = i - start;
      start = i + 1;
    }
  };
  for (let y = 0; y < height; y++) measure(across, y * width, 1, width);
  for (let x = 0; x < width; x++) measure(down, x, width, height);
  for (let at = 0; at < data.length; at++) {
    const [long, tall] = [across[at]! / line, down[at]! / line];
    const isLevelRule = long > 1.5 && tall < 0.35;
    const isUprightRule = tall > 1.15 && long < 0.4;
    if (isLevelRule || isUprightRule) data[at] = 0;
  }
}
