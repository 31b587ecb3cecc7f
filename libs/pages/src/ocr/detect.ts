import type { Rect } from '../document.js';
import { chain, rightOf, scaling, translation } from '../geometry.js';
import { resample } from '../raster.js';
import { findBlobs, type Blob } from './blobs.js';
import type { View } from './view.js';

/** A stretch of text, with a margin around it. */
export interface Line extends Rect {
  /** What is left of a tilt after straightening, as on curled paper. */
  slope: number;
}

/** The detector's memory grows with its input, so a page goes through it in strips. */
const STRIP_PIXELS = 300_000;
const STRIP_OVERLAP = 32;
const CORE_LIKELIHOOD = 0.3 * 255;
const LINE_LIKELIHOOD = 0.5 * 255;

const padded = (length: number): number => Math.ceil(length / 32) * 32;

/** Finds the lines in a view, looking at it enlarged by `scale`. */
export async function detectLines(view: View, scale: number): Promise<Line[]> {
  const [width, height] = [padded(view.width * scale), padded(view.height * scale)];
  const likelihoods = new Uint8Array(width * height);
  const stripHeight = Math.max(4 * STRIP_OVERLAP, padded(STRIP_PIXELS / width));
  const tops = [0];
  while (tops.at(-1)! + stripHeight < height) tops.push(tops.at(-1)! + stripHeight - STRIP_OVERLAP);
  await Promise.all(
    tops.map(async (top) => {
      const size = { width, height: Math.min(stripHeight, height - top) };
      const strip = resample(view.picture, chain(translation(0, top), scaling(1 / scale), view.toPicture), size);
      const from = top === 0 ? 0 : STRIP_OVERLAP / 2;
      const to = top === tops.at(-1) ? size.height : size.height - STRIP_OVERLAP / 2;
      likelihoods.set((await view.networks.detect(strip)).subarray(from * width, to * width), (top + from) * width);
    }),
  );
  const cores = new Uint8Array(likelihoods.length);
  for (let i = 0; i < cores.length; i++) cores[i] = Number(likelihoods[i]! > CORE_LIKELIHOOD);
  const lines = findBlobs({ data: cores, width, height })
    .filter((core) => core.width > 2 && core.height > 1 && meanOver(core, likelihoods, width) > LINE_LIKELIHOOD)
    .map((core) => toLine(core, scale));
  return joinOverlapping(lines);
}

/** Where two lines overlap end to end, each would read a sliver of the other's last letter as a character. */
function joinOverlapping(lines: Line[]): Line[] {
  const middleAt = (line: Line, x: number): number =>
    line.y + line.height / 2 + line.slope * (x - line.x - line.width / 2);
  const joined: Line[] = [];
  for (const line of lines.sort((a, b) => a.x - b.x)) {
    const index = joined.findLastIndex((before) => {
      const [low, high] = [Math.min(before.height, line.height), Math.max(before.height, line.height)];
      const isLevel = Math.abs(middleAt(before, line.x) - middleAt(line, line.x)) < 0.25 * low;
      return rightOf(before) > line.x && isLevel && high < 1.6 * low;
    });
    const before = joined[index];
    if (!before) {
      joined.push(line);
      continue;
    }
    const right = Math.max(rightOf(before), rightOf(line));
    const [start, end] = [middleAt(before, before.x), middleAt(line, right)];
    const [width, height] = [right - before.x, Math.max(before.height, line.height)];
    joined[index] = {
      x: before.x,
      y: (start + end - height) / 2,
      width,
      height,
      slope: width > 6 * height ? (end - start) / width : 0,
    };
  }
  return joined;
}

function meanOver({ runs, pixels }: Blob, values: Uint8Array, width: number): number {
  let sum = 0;
  for (let i = 0; i < runs.length; i += 3) {
    for (let x = runs[i + 1]!; x < runs[i + 2]!; x++) sum += values[runs[i]! * width + x]!;
  }
  return sum / pixels;
}

/** The detector marks a shrunken core of each line, which is grown back here. */
function toLine({ runs, pixels, x, width }: Blob, scale: number): Line {
  let [sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0];
  for (let i = 0; i < runs.length; i += 3) {
    const y = runs[i]! + 0.5;
    for (let column = runs[i + 1]! + 0.5; column < runs[i + 2]!; column++) {
      sumX += column;
      sumY += y;
      sumXX += column * column;
      sumXY += column * y;
    }
  }
  const thickness = pixels / width + 1;
  const slope = width > 8 * thickness ? (sumXY - (sumX * sumY) / pixels) / (sumXX - (sumX * sumX) / pixels) : 0;
  const margin = (1.6 * width * thickness) / (2 * (width + thickness));
  const middle = sumY / pixels + slope * (x + width / 2 - sumX / pixels);
  return {
    x: (x - margin) / scale,
    y: (middle - thickness / 2 - margin) / scale,
    width: (width + 2 * margin) / scale,
    height: (thickness + 2 * margin) / scale,
    slope,
  };
}
