import { mapPoint, type Size, type Transform } from './geometry.js';

/** Grey levels, row by row; 255 is white. */
export interface Raster extends Size {
  data: Uint8Array;
}

/** Enough for the smallest print on a page, and a bound on the memory that a page takes. */
export const MAX_RASTER_PIXELS = 12_500_000;

/** A new picture, each point of which shows what `toSource` maps it to. The source's border runs on for ever. */
export function resample(source: Raster, toSource: Transform, size: Size): Raster {
  const [width, height] = [Math.max(1, Math.round(size.width)), Math.max(1, Math.round(size.height))];
  const [x0, y0] = mapPoint(toSource, width / 2, height / 2);
  const [x1, y1] = mapPoint(toSource, width / 2, height / 2 + 1);
  // Several samples to a pixel when shrinking, or thin strokes and decimal points fall between them.
  const samples = Math.min(6, Math.max(1, Math.ceil(Math.hypot(x1 - x0, y1 - y0) - 0.4)));
  const data = new Uint8Array(width * height);
  const sums = new Float32Array(width);
  for (let y = 0; y < height; y++) {
    sums.fill(0);
    for (let down = 0.5; down < samples; down++) {
      for (let across = 0.5; across < samples; across++) {
        addRow(source, toSource, across / samples, y + down / samples, sums);
      }
    }
    for (let x = 0; x < width; x++) data[y * width + x] = sums[x]! / (samples * samples) + 0.5;
  }
  return { data, width, height };
}

function addRow({ data, width, height }: Raster, t: Transform, startX: number, y: number, sums: Float32Array): void {
  let u = t[0] * startX + t[1] * y + t[2];
  let v = t[3] * startX + t[4] * y + t[5];
  let w = t[6] * startX + t[7] * y + t[8];
  const stepU = t[0];
  const stepV = t[3];
  const stepW = t[6];
  const lastX = width - 1.001;
  const lastY = height - 1.001;
  for (let x = 0; x < sums.length; x++, u += stepU, v += stepV, w += stepW) {
    let sourceX = u / w - 0.5;
    let sourceY = v / w - 0.5;
    sourceX = sourceX > lastX ? lastX : sourceX > 0 ? sourceX : 0;
    sourceY = sourceY > lastY ? lastY : sourceY > 0 ? sourceY : 0;
    const column = sourceX | 0;
    const row = sourceY | 0;
    const at = row * width + column;
    const upper = data[at]! + (data[at + 1]! - data[at]!) * (sourceX - column);
    const lower = data[at + width]! + (data[at + width + 1]! - data[at + width]!) * (sourceX - column);
    sums[x]! += upper + (lower - upper) * (sourceY - row);
  }
}

export function greyLevel(red: number, green: number, blue: number): number {
  return (77 * red + 150 * green + 29 * blue) >> 8;
}
