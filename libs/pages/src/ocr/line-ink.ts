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
  const [tallest] = candidates.toSorted((a, b) => b.height - a.height);
  // In "7°" the ring is half of all marks, and does not stand on the line.
  const isRaised = (blob: Blob): boolean => bottomOf(blob) < tallest!.y + 0.6 * tallest!.height;
  const tall = candidates.filter((blob) => blob.height > 0.28 * height && !isRaised(blob));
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
