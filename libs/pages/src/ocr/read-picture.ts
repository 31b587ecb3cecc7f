import type { Word } from '../document.js';
import {
  areaOf,
  chain,
  grow,
  IDENTITY,
  intersection,
  invert,
  mapRect,
  rotation,
  scaling,
  translation,
  whole,
  type Size,
  type Transform,
} from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import type { PageText } from '../source.js';
import { detectLines, type Line } from './detect.js';
import { findLettering } from './lettering.js';
import { recogniseLine } from './recognise.js';
import { straighten } from './straighten.js';

/** A way to hold the picture: a page of this size, and the map from it to the picture. */
interface View extends Size {
  toPicture: Transform;
}

const SURVEY_PIXELS = 2_200_000;
const MIN_LETTERS = 12;
/** The height of a letter, in pixels, at which the detector is both sure and quick. */
const DETECTED_LETTER = 10;
const MAX_DETECTED_PIXELS = 4_000_000;
const SAMPLED_LINES = 6;
const SURELY_UPRIGHT = 0.85;

export async function readPicture(picture: Raster): Promise<PageText> {
  const { view: level, scale } = survey(picture);
  const { view, lines } = await findUpright(picture, level, scale);
  const words: Word[] = [];
  for (const line of lines) words.push(...(await recogniseLine(picture, view.toPicture, line)));
  const shown = { width: picture.width, height: picture.height };
  return { width: view.width, height: view.height, words, toShown: view.toPicture, shown };
}

/** A view in which the text is level, though perhaps upside down, and the scale at which to look for its lines. */
function survey(picture: Raster): { view: View; scale: number } {
  const shrink = Math.min(1, Math.sqrt(SURVEY_PIXELS / areaOf(picture)));
  const size = { width: picture.width * shrink, height: picture.height * shrink };
  const lettering = findLettering(shrink < 1 ? resample(picture, scaling(1 / shrink), size) : picture);
  if (lettering.lettersInRows < MIN_LETTERS) {
    return { view: frame(IDENTITY, whole(picture)), scale: Math.min(2, Math.sqrt(1_000_000 / areaOf(picture))) };
  }
  const toLevel = chain(scaling(shrink), straighten(lettering), scaling(1 / shrink));
  const { area } = lettering;
  const text = mapRect(scaling(1 / shrink), grow(area, 0.2 * Math.max(area.width, area.height)));
  const view = frame(toLevel, intersection(text, whole(picture)));
  const wanted = (DETECTED_LETTER * shrink) / lettering.letterHeight;
  return { view, scale: Math.min(wanted, Math.sqrt(MAX_DETECTED_PIXELS / areaOf(view))) };
}

function frame(fromPicture: Transform, part: Parameters<typeof mapRect>[1]): View {
  const { x, y, width, height } = mapRect(fromPicture, part);
  return { width, height, toPicture: chain(translation(x, y), invert(fromPicture)) };
}

function turned(view: View, quarters: number): View {
  const { toPicture, ...size } = frame(rotation((quarters * Math.PI) / 2), whole(view));
  return { ...size, toPicture: chain(toPicture, view.toPicture) };
}

async function findUpright(picture: Raster, level: View, scale: number): Promise<{ view: View; lines: Line[] }> {
  let view = level;
  let lines = await detectLines(picture, view.toPicture, view, scale);
  const upright = await legibility(picture, view, lines);
  if (upright < SURELY_UPRIGHT) {
    const flipped = lines.map((line) => ({
      ...line,
      x: view.width - line.x - line.width,
      y: view.height - line.y - line.height,
    }));
    if ((await legibility(picture, turned(view, 2), flipped)) > upright) {
      view = turned(view, 2);
      lines = await detectLines(picture, view.toPicture, view, scale);
    }
  }
  return { view, lines: lines.filter(({ width, height }) => height < 1.6 * width) };
}

async function legibility(picture: Raster, view: View, lines: Line[]): Promise<number> {
  const long = lines.filter(({ width, height }) => width > 3 * height);
  const sample = long.filter((_, index) => index % Math.ceil(long.length / SAMPLED_LINES) === 0);
  let sum = 0;
  for (const line of sample) {
    const words = await recogniseLine(picture, view.toPicture, {
      ...line,
      width: Math.min(line.width, 6 * line.height),
      slope: 0,
    });
    sum += words.reduce((total, { confidence }) => total + confidence / words.length, 0);
  }
  return sum / Math.max(1, sample.length);
}
