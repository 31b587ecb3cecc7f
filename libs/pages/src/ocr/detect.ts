import type { Rect } from '../document.js';
import { chain, scaling, translation, type Size, type Transform } from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import { findBlobs, type Blob } from './blobs.js';
import { loadModels } from './models.js';

/** A stretch of text, with a margin around it. */
export interface Line extends Rect {
  /** What is left of a tilt after straightening, as on curled paper. */
  slope: number;
}

/** The detector's memory grows with its input, so a page goes through it in strips. */
const STRIP_PIXELS = 400_000;
const STRIP_OVERLAP = 32;
const CORE_LIKELIHOOD = 0.3;
const LINE_LIKELIHOOD = 0.5;

const padded = (length: number): number => Math.ceil(length / 32) * 32;

/** Finds the lines on a page of that size, looking at it enlarged by `scale`. */
export async function detectLines(picture: Raster, toPicture: Transform, page: Size, scale: number): Promise<Line[]> {
  const models = await loadModels();
  const [width, height] = [padded(page.width * scale), padded(page.height * scale)];
  const likelihoods = new Float32Array(width * height);
  const strips = Math.ceil((width * height) / STRIP_PIXELS);
  const stripHeight = Math.min(height, padded((height - STRIP_OVERLAP) / strips + STRIP_OVERLAP));
  for (let top = 0; top === 0 || top + STRIP_OVERLAP < height; top += Math.max(32, stripHeight - STRIP_OVERLAP)) {
    const size = { width, height: Math.min(stripHeight, height - top) };
    const strip = resample(picture, chain(translation(0, top), scaling(1 / scale), toPicture), size);
    const skipped = top === 0 ? 0 : STRIP_OVERLAP / 2;
    likelihoods.set((await models.detect(strip)).subarray(skipped * width), (top + skipped) * width);
  }
  const cores = new Uint8Array(likelihoods.length);
  for (let i = 0; i < cores.length; i++) cores[i] = Number(likelihoods[i]! > CORE_LIKELIHOOD);
  return findBlobs({ data: cores, width, height })
    .filter((core) => core.width > 2 && core.height > 1 && meanOver(core, likelihoods, width) > LINE_LIKELIHOOD)
    .map((core) => toLine(core, scale));
}

function meanOver({ runs, pixels }: Blob, values: Float32Array, width: number): number {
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
