import { scaling } from '../geometry.js';
import { resample, type Raster } from '../raster.js';

const CELL = 4;
/** In cells. Wider than any stroke of a letter. */
const REACH = 2;
const MIN_CONTRAST = 24;

/** A line's crop as black on white, whatever the shade and whether its text was dark or light. */
export function normalise(crop: Raster): Raster {
  const data = withoutShade(hasLightText(crop) ? { ...crop, data: crop.data.map((level) => 255 - level) } : crop);
  const counts = new Uint32Array(256);
  for (let i = 0; i < data.length; i++) counts[data[i]!]!++;
  const levelAt = (share: number): number => {
    let level = 0;
    for (let seen = counts[0]!; seen < share * data.length;) seen += counts[++level]!;
    return level;
  };
  const [ink, paper] = [levelAt(0.01), levelAt(0.7)];
  const range = paper - ink < MIN_CONTRAST ? 255 : paper - ink;
  const levels = new Uint8ClampedArray(256).map((_, level) => 255 + (255 * (level - paper)) / range);
  const result = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) result[i] = levels[data[i]!]!;
  return { ...crop, data: result };
}

/** There is more paper than ink, so in most stretches of a line the mean lies nearer the paper. */
function hasLightText({ data, width, height }: Raster): boolean {
  let [lean, contrast] = [0, 0];
  for (let left = 0; left < width; left += height / 2) {
    const right = Math.min(width, left + height / 2);
    let [sum, darkest, lightest] = [0, 255, 0];
    for (let y = 0; y < height; y += 2) {
      for (let x = left; x < right; x++) {
        const level = data[y * width + x]!;
        sum += level;
        if (level < darkest) darkest = level;
        if (level > lightest) lightest = level;
      }
    }
    lean += sum / (((right - left) * height) / 2) - (darkest + lightest) / 2;
    contrast += lightest - darkest;
  }
  return lean < -0.08 * contrast;
}

/** Divides by the paper, which is what remains when the strokes are closed over. The edge of a shadow stays sharp. */
function withoutShade({ data, width, height }: Raster): Uint8Array {
  const [columns, rows] = [Math.max(2, Math.ceil(width / CELL)), Math.ceil(height / CELL)];
  const lightest = { data: new Uint8Array(columns * rows), width: columns, height: rows };
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const cell = ((y / CELL) | 0) * columns + ((x / CELL) | 0);
      if (data[y * width + x]! > lightest.data[cell]!) lightest.data[cell] = data[y * width + x]!;
    }
  }
  const cells = spread(spread(lightest, 1), -1);
  const sorted = cells.data.toSorted();
  if (sorted[Math.floor(0.04 * sorted.length)]! > 0.85 * sorted[Math.floor(0.96 * sorted.length)]!) return data;
  // Darker than any shadow is a bold rule or a picture, and is left dark.
  const floor = 0.3 * sorted.at(-1)!;
  const paper = resample(cells, scaling(1 / CELL), { width, height }).data;
  return data.map((level, at) => Math.min(255, (255 * level) / Math.max(floor, paper[at]!)));
}

/** Each cell becomes the lightest (1) or darkest (−1) within reach. */
function spread({ data, width, height }: Raster, sign: 1 | -1): Raster {
  const result = data.slice();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let best = sign * data[y * width + x]!;
      for (let v = Math.max(0, y - REACH); v <= Math.min(height - 1, y + REACH); v++) {
        for (let u = Math.max(0, x - REACH); u <= Math.min(width - 1, x + REACH); u++)
          best = Math.max(best, sign * data[v * width + u]!);
      }
      result[y * width + x] = sign * best;
    }
  }
  return { data: result, width, height };
}
