import { bottomOf, quantile, rightOf } from '../geometry.js';
import type { Raster } from '../raster.js';
import { findBlobs, type Blob } from './blobs.js';

/** The ink of one line of text, in the pixels of its crop. */
export interface LineInk {
  /** From left to right. Rules, specks and parts of the lines above and below are not among them. */
  marks: Blob[];
  strays: Blob[];
  /** Of capitals and digits. */
  top: number;
  baseline: number;
}

/** Black on white, whatever the shade and whether the text was dark or light. */
export function normalise({ data, width, height }: Raster): Raster {
  const counts = new Uint32Array(256);
  for (let i = 0; i < data.length; i++) counts[data[i]!]!++;
  const levelAt = (share: number): number => {
    let level = 0;
    for (let seen = counts[0]!; seen < share * data.length;) seen += counts[++level]!;
    return level;
  };
  const [dark, usual, light] = [levelAt(0.01), levelAt(0.5), levelAt(0.99)];
  const [ink, paper] =
    light - usual > 1.5 * (usual - dark) && usual < 170 ? [light, levelAt(0.3)] : [dark, levelAt(0.7)];
  const range = Math.abs(paper - ink) < 24 ? 255 : paper - ink;
  const levels = Uint8ClampedArray.from(counts, (_, level) => 255 + (255 * (level - paper)) / range);
  const result = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) result[i] = levels[data[i]!]!;
  return { data: result, width, height };
}

const INK_LEVEL = 165;

/** `crop` is normalised, and shows the line in its middle with a margin. */
export function findLineInk(crop: Raster): LineInk {
  const { width, height } = crop;
  const mask = new Uint8Array(crop.data.length);
  for (let i = 0; i < mask.length; i++) mask[i] = Number(crop.data[i]! < INK_LEVEL);
  const strays = takeRules({ data: mask, width, height });
  const candidates: Blob[] = [];
  for (const blob of findBlobs({ data: mask, width, height })) {
    const [atTop, atBottom] = [blob.y === 0, bottomOf(blob) === height];
    const isNeighbour = (atTop && bottomOf(blob) < 0.3 * height) || (atBottom && blob.y > 0.72 * height);
    const isRule = atTop && atBottom && blob.pixels < 0.2 * height * height;
    (isNeighbour || isRule || blob.pixels < (height / 20) ** 2 ? strays : candidates).push(blob);
  }
  const tall = candidates.filter((blob) => blob.height > 0.28 * height);
  const baseline = tall.length ? quantile(tall.map(bottomOf), 0.4) : 0.78 * height;
  const standing = tall.filter((blob) => Math.abs(bottomOf(blob) - baseline) < 0.08 * height);
  const top = standing.length
    ? quantile(
        standing.map(({ y }) => y),
        0.2,
      )
    : 0.22 * height;
  const capital = baseline - top;
  const inLine = (blob: Blob): boolean => bottomOf(blob) > top - 0.25 * capital && blob.y < baseline + 0.1 * capital;
  strays.push(...candidates.filter((blob) => !inLine(blob)));
  return { marks: candidates.filter(inLine).sort((a, b) => a.x - b.x), strays, top, baseline };
}

/** Clears the long level strokes near the top and bottom, which would join all the letters that touch them. */
function takeRules({ data, width, height }: Raster): Blob[] {
  const rules = new Uint8Array(data.length);
  const minLength = Math.min(width, 1.5 * height);
  for (let y = 0; y < height; y++) {
    if (y > 0.25 * height && y < 0.72 * height) continue;
    for (let x = 0, start = 0; x <= width; x++) {
      if (x < width && data[y * width + x]) continue;
      if (x - start >= minLength) {
        rules.fill(1, y * width + start, y * width + x);
        data.fill(0, y * width + start, y * width + x);
      }
      start = x + 1;
    }
  }
  return findBlobs({ data: rules, width, height });
}

/** The amount of the marks' ink in each column. */
export function inkColumns(marks: Blob[], width: number): Uint8Array {
  const columns = new Uint8Array(Math.max(width, ...marks.map(rightOf)));
  for (const { runs } of marks) {
    for (let i = 0; i < runs.length; i += 3) for (let x = runs[i + 1]!; x < runs[i + 2]!; x++) columns[x]!++;
  }
  return columns;
}
