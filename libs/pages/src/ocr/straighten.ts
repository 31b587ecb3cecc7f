import {
  chain,
  grow,
  intersection,
  mapPoint,
  mapRect,
  rotation,
  scaling,
  translation,
  whole,
  type Transform,
} from '../geometry.js';
import type { Lettering } from './lettering.js';

/** Points, with the text's area centred on the origin and about 2 across. */
interface Cloud {
  along: Float32Array;
  across: Float32Array;
}

/** Lines that meet in one point: the one through (0, c) has the slope `slope + fan × c`. */
interface Pencil {
  slope: number;
  fan: number;
}

const PARALLEL: Pencil = { slope: 0, fan: 0 };
const MAX_POINTS = 24_000;
const BANDS = 10;
const MAX_FAN = 0.3;

/**
 * The map that makes the rows of text level and the columns upright, which undoes skew and a camera's perspective.
 * It needs no edge of the paper: rows of ink pile up most sharply when seen from their vanishing point.
 */
export function straighten({ ink, area, direction, letterHeight }: Lettering): Transform {
  const radius = Math.max(area.width, area.height) / 2;
  const centre = translation(-area.x - area.width / 2, -area.y - area.height / 2);
  const centred = chain(centre, scaling(1 / radius), rotation(-direction));
  const region = intersection(grow(area, 0.1 * radius), whole(ink));
  const bin = Math.max(1.2, letterHeight / 8) / radius;
  const [sin, cos] = [Math.round(Math.sin(direction)), Math.round(Math.cos(direction))];

  /** The ink pixels that have paper next to them on one side. */
  function edges(stepX: number, stepY: number, toCloud: Transform): Cloud {
    const found: number[] = [];
    const step = stepY * ink.width + stepX;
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

  const rows = bestPencil(edges(-sin, cos, centred), bin, 0.2, 1.03);
  const levelled = chain(centred, rotation(-Math.atan(rows.slope)), undoFan(rows.fan));
  const columns = bestPencil(edges(-cos, -sin, chain(levelled, TRANSPOSE)), bin, 0.3, 1.25);
  const upright = chain(levelled, TRANSPOSE, [1, 0, 0, -columns.slope, 1, 0, columns.fan, 0, 1], TRANSPOSE);
  const result = chain(upright, scaling(radius));
  // A wild answer would fold the page over the horizon.
  const { width, height } = mapRect(result, region);
  return Math.max(width, height) < 5 * radius ? result : chain(centred, scaling(radius));
}

const TRANSPOSE: Transform = [0, 1, 0, 1, 0, 0, 0, 0, 1];
const undoFan = (fan: number): Transform => [1, 0, 0, 0, 1, 0, fan, 0, 1];

/** How sharply the points line up along the pencil's lines. */
function sharpness({ along, across }: Cloud, { slope, fan }: Pencil, bin: number): number {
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

/** `minGain` is how much sharper than the simpler answer a pencil must be, to be believed. */
function bestPencil(cloud: Cloud, bin: number, maxSlope: number, minGain: number): Pencil {
  const rough = roughPencil(cloud, 2 * bin, maxSlope);
  let best = { pencil: PARALLEL, score: sharpness(cloud, PARALLEL, bin) };
  const candidates = [refine(cloud, { slope: rough.slope, fan: 0 }, bin, false), refine(cloud, rough, bin, true)];
  for (const candidate of candidates) if (candidate.score > minGain * best.score) best = candidate;
  return best.pencil;
}

/** Scores every slope in each band of the page, then finds the steady change of slope that suits the bands best. */
function roughPencil(cloud: Cloud, bin: number, maxSlope: number): Pencil {
  const steps = Math.ceil(maxSlope / bin);
  const members = Array.from({ length: BANDS }, (): number[] => []);
  cloud.across.forEach((across, i) => members[Math.floor(((across + 1.2) / 2.4) * BANDS)]?.push(i));
  const bands = members
    .filter((indexes) => indexes.length > 20)
    .map((indexes) => {
      const [along, across] = [cloud.along, cloud.across].map((all) => Float32Array.from(indexes, (i) => all[i]!));
      const band = { along: along!, across: across! };
      const scores = Array.from({ length: 2 * steps + 1 }, (_, step) =>
        Math.sqrt(sharpness(band, { slope: (step - steps) * bin, fan: 0 }, bin)),
      );
      return { scores, at: band.across.reduce((sum, value) => sum + value) / indexes.length };
    });
  let best = { pencil: PARALLEL, score: 0 };
  for (let step = 0; step <= 2 * steps; step++) {
    for (let fan = -Math.ceil(MAX_FAN / bin); fan * bin <= MAX_FAN; fan++) {
      let score = 0;
      for (const { scores, at } of bands) score += scores[Math.round(step + fan * at)] ?? 0;
      if (score > best.score) best = { pencil: { slope: (step - steps) * bin, fan: fan * bin }, score };
    }
  }
  return best.pencil;
}

function refine(cloud: Cloud, start: Pencil, bin: number, mayFan: boolean): { pencil: Pencil; score: number } {
  let best = { pencil: start, score: sharpness(cloud, start, bin) };
  for (let step = 2 * bin, tries = 0; step > bin / 5 && tries < 40; tries++) {
    const { slope, fan } = best.pencil;
    const moves = [-step, step].flatMap((move) => [
      { slope: slope + move, fan },
      ...(mayFan ? [{ slope, fan: fan + 2 * move }] : []),
    ]);
    const before = best;
    for (const pencil of moves) {
      const score = sharpness(cloud, pencil, bin);
      if (score > best.score) best = { pencil, score };
    }
    if (best === before) step /= 2;
  }
  return best;
}
