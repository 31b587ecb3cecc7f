import type { Rect, Word } from '../document.js';
import {
  areaOf,
  around,
  chain,
  grow,
  invert,
  mapPoint,
  overlap,
  scaling,
  type Point,
  type Transform,
} from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import type { PageText } from '../source.js';
import type { Blob } from './blobs.js';
import { findLettering } from './lettering.js';
import { missedLines } from './missed-lines.js';
import type { Networks } from './network/networks.js';
import { recogniseLine } from './recognise.js';
import { findUpright } from './upright.js';

/** The page is measured, and its words are placed, at no more than this size. They are read from the full picture. */
const SURVEY_PIXELS = 2_200_000;
/** Several times the densest report. */
const MAX_LINES = 1500;

export async function readPicture(picture: Raster, networks: Networks): Promise<PageText> {
  const shrink = Math.sqrt(SURVEY_PIXELS / areaOf(picture));
  const size = { width: picture.width * shrink, height: picture.height * shrink };
  const fromSurvey = scaling(shrink < 0.9 ? 1 / shrink : 1);
  const survey = shrink < 0.9 ? resample(picture, fromSurvey, size) : picture;
  const lettering = findLettering(survey);
  const plain = { picture, networks, toPicture: fromSurvey, width: survey.width, height: survey.height };
  const { view, lines } = await findUpright(plain, lettering);

  const toPage = chain(fromSurvey, invert(view.toPicture));
  const marks = lettering.marks.map((mark) => outline(mark, toPage));
  const [detected, missed] = await Promise.all(
    [lines.slice(0, MAX_LINES), missedLines(marks, lines, lettering.letterHeight)].map((some) =>
      Promise.all(some.map((line) => recogniseLine(view, line))),
    ),
  );
  const added = missed!.filter((words) => words.every(isPlainAndSure)).flat();
  const isReplaced = ({ rect }: Word): boolean =>
    added.some((word) => overlap(grow(word.rect, 0, -0.15 * word.rect.height), rect) > 0.5 * areaOf(rect));
  const words = [...detected!.flat().filter((word) => !isReplaced(word)), ...added];
  const shown = { width: picture.width, height: picture.height };
  return { width: view.width, height: view.height, words, toShown: view.toPicture, shown };
}

/** Icons and the grain of photographs read as rare signs, or faintly. */
function isPlainAndSure({ text, confidence }: Word): boolean {
  return confidence > (/^\d+$/.test(text) ? 0.9 : 0.4) && /^[!-~°左右眼]+$/.test(text);
}

function outline({ runs }: Blob, toPage: Transform): Rect {
  const points: Point[] = [];
  for (let i = 0; i < runs.length; i += 3) {
    points.push(mapPoint(toPage, runs[i + 1]!, runs[i]!), mapPoint(toPage, runs[i + 2]!, runs[i]! + 1));
  }
  return around(points);
}
