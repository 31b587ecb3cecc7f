import { chain, mapRect, rotation, scaling, translation, type Transform } from '../geometry.js';
import { cloudUnits, inkEdges, PARALLEL, sharpness, split, type Cloud, type Pencil } from './alignment.js';
import type { Lettering } from './lettering.js';

const BAND_HEIGHT = 0.24;
const MAX_FAN = 0.3;

/**
 * The map that makes the rows of text level and the columns upright, which undoes skew and a camera's perspective.
 * It needs no edge of the paper: rows of ink pile up most sharply when seen from their vanishing point.
 */
export function straighten(lettering: Lettering): Transform {
  const { area, direction } = lettering;
  const { radius, bin } = cloudUnits(lettering);
  const centre = translation(-area.x - area.width / 2, -area.y - area.height / 2);
  const centred = chain(centre, scaling(1 / radius), rotation(-direction));
  const [sin, cos] = [Math.sin(direction), Math.cos(direction)];
  const rows = bestPencil(inkEdges(lettering, [-sin, cos], centred), bin, 0.2, 1.03);
  const levelled = chain(centred, rotation(-Math.atan(rows.slope)), undoFan(rows.fan));
  const columns = bestPencil(inkEdges(lettering, [-cos, -sin], chain(levelled, TRANSPOSE)), bin, 0.3, 1.25);
  const upright = chain(levelled, TRANSPOSE, [1, 0, 0, -columns.slope, 1, 0, columns.fan, 0, 1], TRANSPOSE);
  const result = chain(upright, scaling(radius));
  // A wild answer would fold the page over the horizon.
  const { width, height } = mapRect(result, area);
  return Math.max(width, height) < 5 * radius ? result : chain(centred, scaling(radius));
}

const TRANSPOSE: Transform = [0, 1, 0, 1, 0, 0, 0, 0, 1];
const undoFan = (fan: number): Transform => [1, 0, 0, 0, 1, 0, fan, 0, 1];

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
  const bands = split(cloud, (_, across) => Math.floor(across / BAND_HEIGHT)).map((band) => ({
    at: band.centre[1],
    scores: Array.from({ length: 2 * steps + 1 }, (_, step) =>
      Math.sqrt(sharpness(band, { slope: (step - steps) * bin, fan: 0 }, bin)),
    ),
  }));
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
