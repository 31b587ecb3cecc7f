import type { Rect } from '../document.js';
import { chain, mapPoint, scaling, translation, type Point, type Transform } from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import { cloudUnits, inkEdges, PARALLEL, sharpness, split } from './alignment.js';
import type { Lettering } from './lettering.js';
import type { View } from './view.js';

/** How far the paper's curl has moved a point of the straightened page downwards. */
export type Sag = (x: number, y: number) => number;

const [TILE_WIDTH, TILE_HEIGHT] = [0.22, 0.25];
const SLOPES = Array.from({ length: 61 }, (_, step) => (step - 30) * 0.005);
/** The powers of x and y in the terms of the sag. */
const TERMS = [1, 2, 3, 4].flatMap((x) => [0, 1, 2].map((y): Point => [x, y]));
const MIN_TILES = 12;
/** How much better the rows must line up, for the page to count as curled. */
const MIN_GAIN = 1.3;

/**
 * Paper in the hand is seldom flat, and a row that sags by half a line puts a label beside its neighbour's value.
 * This fits a smooth sag to the slope of the rows in each tile of the page. `toLevel` straightens the page,
 * and the answer is for a view of `frame`.
 */
export function measureCurl(lettering: Lettering, toLevel: Transform, frame: Rect): Sag | null {
  const { radius, bin } = cloudUnits(lettering);
  const down: Point = [-Math.sin(lettering.direction), Math.cos(lettering.direction)];
  const cloud = inkEdges(lettering, down, chain(toLevel, scaling(1 / radius)));
  const tiles = split(cloud, (x, y) => 100 * Math.floor(x / TILE_WIDTH) + Math.floor(y / TILE_HEIGHT)).map((tile) => {
    const scores = SLOPES.map((slope) => sharpness(tile, { slope, fan: 0 }, bin));
    const [best, mean] = [Math.max(...scores), scores.reduce((sum, score) => sum + score) / scores.length];
    const [x, y] = tile.centre;
    const gradients = TERMS.map(([i, j]) => i * x ** (i - 1) * y ** j);
    return {
      centre: tile.centre,
      gradients,
      slope: SLOPES[scores.indexOf(best)]!,
      weight: Math.min(1, best / mean - 1) ** 2 || 0,
    };
  });
  if (tiles.length < MIN_TILES) return null;

  let factors = fit(tiles);
  // Tiles of pictures and handwriting lose their say.
  for (let round = 0; round < 4; round++) {
    const miss = ({ gradients, slope }: Sample): number => dot(gradients, factors) - slope;
    factors = fit(tiles.map((tile) => ({ ...tile, weight: tile.weight / (1 + (miss(tile) / 0.008) ** 2) })));
  }
  // Beyond the text the curve is not known, and would run wild.
  const within = (values: Float32Array): ((value: number) => number) => {
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return (value) => Math.max(low, Math.min(high, value));
  };
  const [clampX, clampY] = [within(cloud.along), within(cloud.across)];
  const sag: Sag = (x, y) =>
    TERMS.reduce((sum, [i, j], term) => sum + factors[term]! * clampX(x) ** i * clampY(y) ** j, 0);
  const largest = Math.max(...tiles.map(({ centre }) => Math.abs(sag(...centre))));
  if (largest * radius < 0.3 * lettering.letterHeight) return null;
  const flat = { ...cloud, across: cloud.across.map((y, i) => y - sag(cloud.along[i]!, y - sag(cloud.along[i]!, y))) };
  if (sharpness(flat, PARALLEL, 2 * bin) < MIN_GAIN * sharpness(cloud, PARALLEL, 2 * bin)) return null;
  return (x, y) => radius * sag((frame.x + x) / radius, (frame.y + y) / radius);
}

interface Sample {
  gradients: number[];
  slope: number;
  weight: number;
}

const dot = (a: number[], b: number[]): number => b.reduce((sum, value, index) => sum + value * a[index]!, 0);

/** Weighted least squares, with a slight pull towards no sag. */
function fit(samples: Sample[]): number[] {
  const sum = (term: (sample: Sample) => number): number =>
    samples.reduce((total, sample) => total + sample.weight * term(sample), 0);
  const rows = TERMS.map((_, row) => [
    ...TERMS.map(
      (_, column) => sum(({ gradients }) => gradients[row]! * gradients[column]!) + (row === column ? 0.003 : 0),
    ),
    sum(({ gradients, slope }) => gradients[row]! * slope),
  ]);
  rows.forEach((pivot, index) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[index]! / pivot[index]!;
      pivot.forEach((value, column) => (row[column]! -= factor * value));
    }
  });
  return rows.map((row, index) => row.at(-1)! / row[index]!);
}

function unflattening(sag: Sag, zoom: number, toPicture: Transform): (x: number, y: number) => Transform {
  return (x, y) => {
    const [u, v] = [x / zoom, y / zoom];
    const shift = sag(u, v);
    const bend: Transform = [1, 0, u, sag(u + 1, v) - shift, 1 + sag(u, v + 1) - shift, v + shift, 0, 0, 1];
    return chain(translation(-x, -y), scaling(1 / zoom), bend, toPicture);
  };
}

const PATCH = 32;

/** The same view of a new picture, in which the rows are straight. `sag` is in the view's coordinates. */
export function flatten(view: View, sag: Sag): View {
  const [[x0, y0], [x1, y1]] = [0, 1].map((step) =>
    mapPoint(view.toPicture, view.width / 2, view.height / 2 + step),
  ) as [Point, Point];
  const zoom = Math.min(1.5, Math.hypot(x1 - x0, y1 - y0));
  const toOriginal = unflattening(sag, zoom, view.toPicture);
  const [width, height] = [view.width, view.height].map((side) => Math.ceil((side * zoom) / PATCH) * PATCH) as Point;
  const picture: Raster = { width, height, data: new Uint8Array(width * height) };
  for (let top = 0; top < height; top += PATCH) {
    for (let left = 0; left < width; left += PATCH) {
      const toSource = chain(translation(left, top), toOriginal(left + PATCH / 2, top + PATCH / 2));
      const { data } = resample(view.picture, toSource, { width: PATCH, height: PATCH });
      for (let y = 0; y < PATCH; y++)
        picture.data.set(data.subarray(y * PATCH, (y + 1) * PATCH), (top + y) * width + left);
    }
  }
  return { ...view, picture, toPicture: scaling(zoom), toOriginal };
}
