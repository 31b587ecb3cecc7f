import type { Rect } from '../document.js';
import type { Raster } from '../raster.js';

/** A connected patch of set pixels. */
export interface Blob extends Rect {
  pixels: number;
  /** Row, first column and the column after the last, for each of its runs in turn. */
  runs: number[];
}

/** Pixels that touch at a corner are connected. */
export function findBlobs({ data, width, height }: Raster): Blob[] {
  const runs: number[] = [];
  const parents: number[] = [];
  const rootOf = (run: number): number => {
    while (parents[run] !== run) run = parents[run] = parents[parents[run]!]!;
    return run;
  };
  for (let y = 0, above = 0; y < height; y++) {
    const firstInRow = parents.length;
    for (let x = 0; x < width; x++) {
      if (!data[y * width + x]) continue;
      const start = x;
      while (x < width && data[y * width + x]) x++;
      const run = parents.length;
      parents.push(run);
      runs.push(y, start, x);
      while (above < firstInRow && runs[3 * above + 2]! < start) above++;
      for (let other = above; other < firstInRow && runs[3 * other + 1]! <= x; other++) {
        const [a, b] = [rootOf(other), rootOf(run)];
        parents[Math.max(a, b)] = Math.min(a, b);
      }
    }
    above = firstInRow;
  }

  const blobs: Blob[] = [];
  const blobOf = new Int32Array(parents.length);
  for (let run = 0; run < parents.length; run++) {
    const [y, start, end] = [runs[3 * run]!, runs[3 * run + 1]!, runs[3 * run + 2]!];
    const root = rootOf(run);
    if (root === run) blobOf[run] = blobs.push({ x: start, y, width: 0, height: 0, pixels: 0, runs: [] }) - 1;
    const blob = blobs[blobOf[root]!]!;
    const right = Math.max(blob.x + blob.width, end);
    blob.x = Math.min(blob.x, start);
    blob.width = right - blob.x;
    blob.height = y + 1 - blob.y;
    blob.pixels += end - start;
    blob.runs.push(y, start, end);
  }
  return blobs;
}
