import { grow, intersection, mapPoint, whole, type Point, type Transform } from '../geometry.js';
import type { Lettering } from './lettering.js';

/** Points, with the text's area centred on the origin and about 2 across. */
export interface Cloud {
  along: Float32Array;
  across: Float32Array;
}

/** Lines that meet in one point: the one through (0, c) has the slope `slope + fan × c`. */
export interface Pencil {
  slope: number;
  fan: number;
}

export const PARALLEL: Pencil = { slope: 0, fan: 0 };
const MAX_POINTS = 24_000;

/** The pixels of ink, in and near the text, that have paper next to them on one side. */
export function inkEdges({ ink, area }: Lettering, [stepX, stepY]: Point, toCloud: Transform): Cloud {
  const region = intersection(grow(area, 0.05 * Math.max(area.width, area.height)), whole(ink));
  const found: number[] = [];
  const step = Math.round(stepY) * ink.width + Math.round(stepX);
  for (let y = Math.ceil(region.y) + 1; y < region.y + region.height - 1; y++) {
    for (let x = Math.ceil(region.x) + 1, at = y * ink.width + x; x < region.x + region.width - 1; x++, at++) {
      if (ink.data[at] && !ink.data[at + step]) found.push(at);
    }
  }
  const count = Math.min(found.length, MAX_POINTS);
  const cloud = { along: new Float32Array(count), across: new Float32Array(count) };
  for (let i = 0; i < count; i++) {
    const at = found[Math.floor((i * found.length) / count)]!;
    // Spread within the pixel, or the pixel grid itself would be the sharpest pattern.
    const [x, y] = [(at % ink.width) + ((i * 0.7548777) % 1), Math.floor(at / ink.width) + ((i * 0.5698403) % 1)];
    [cloud.along[i], cloud.across[i]] = mapPoint(toCloud, x, y);
  }
  return cloud;
}

/** The parts of a cloud that hold enough points to measure, each with its centre. */
export function split(cloud: Cloud, partOf: (along: number, across: number) => number): (Cloud & { centre: Point })[] {
  const members = new Map<number, number[]>();
  cloud.along.forEach((along, i) => {
    const part = partOf(along, cloud.across[i]!);
    if (!members.get(part)?.push(i)) members.set(part, [i]);
  });
  const mean = (values: Float32Array): number => values.reduce((sum, value) => sum + value) / values.length;
  return [...members.values()]
    .filter((indexes) => indexes.length > 40)
    .map((indexes) => {
      const pick = (all: Float32Array): Float32Array => new Float32Array(indexes.map((i) => all[i]!));
      const [along, across] = [pick(cloud.along), pick(cloud.across)];
      return { along, across, centre: [mean(along), mean(across)] };
    });
}

/** How sharply the points line up along the pencil's lines, when counted in bins of that width. */
export function sharpness({ along, across }: Cloud, { slope, fan }: Pencil, bin: number): number {
  const piles = new Float32Array(Math.ceil(4 / bin));
  const middle = piles.length / 2;
  for (let i = 0; i < along.length; i++) {
    const at = (across[i]! - slope * along[i]!) / (1 + fan * along[i]!) / bin + middle;
    if (!(at >= 0 && at < piles.length - 1)) continue;
    const pile = at | 0;
    piles[pile]! += 1 - (at - pile);
    piles[pile + 1]! += at - pile;
  }
  let sum = 0;
  for (let i = 2; i < piles.length; i++) sum += (piles[i]! - piles[i - 2]!) ** 2;
  return sum;
}

/** The length that is 1 in a cloud, in pixels, and the width of a bin that suits the text. */
export function cloudUnits({ area, letterHeight }: Lettering): { radius: number; bin: number } {
  const radius = Math.max(area.width, area.height) / 2;
  return { radius, bin: Math.max(1.2, letterHeight / 8) / radius };
}
