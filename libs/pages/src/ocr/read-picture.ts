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
  whole,
  type Point,
  type Transform,
} from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import type { PageText } from '../source.js';
import type { Blob } from './blobs.js';
import type { Line } from './detect.js';
import { findLettering } from './lettering.js';
import { missedLines } from './missed-lines.js';
import type { Networks } from './network/networks.js';
import { recogniseLine } from './recognise.js';
import { enlargedScreen, ENLARGEMENT } from './small-type.js';
import { findUpright } from './upright.js';
import { toOriginalNear } from './view.js';

/** The page is measured, and its words are placed, at no more than this size. They are read from the full picture. */
const SURVEY_PIXELS = 2_200_000;
/** Several times the densest report. */
const MAX_LINES = 1500;
const MIN_BOXES_ON_SCREEN = 8;

export async function readPicture(original: Raster, networks: Networks): Promise<PageText> {
  const shrink = Math.sqrt(SURVEY_PIXELS / areaOf(original));
  const size = { width: original.width * shrink, height: original.height * shrink };
  const step = shrink < 0.9 ? 1 / shrink : 1;
  const survey = step > 1 ? resample(original, scaling(step), size) : original;
  const lettering = findLettering(survey);
  const screen = step === 1 ? await enlargedScreen(original, lettering.letterHeight, MIN_BOXES_ON_SCREEN) : null;
  const picture = screen ?? original;
  const fromSurvey = scaling(screen ? ENLARGEMENT : step);
  const plain = { picture, networks, toPicture: fromSurvey, width: survey.width, height: survey.height };
  const { view, lines } = await findUpright(plain, lettering, screen ? 'screen' : 'paper');

  // The map holds only near a point of the page, so it takes a few rounds to find where a mark lies.
  const marks = lettering.marks.map((mark) => {
    let rect = whole(view);
    for (let round = view.toOriginal ? 3 : 1; round > 0; round--)
      rect = outline(mark, chain(fromSurvey, invert(toOriginalNear(view, rect))));
    return rect;
  });
  const readAll = (some: Line[]): Promise<Word[][]> => Promise.all(some.map((line) => recogniseLine(view, line)));
  const detected = await readAll(lines.slice(0, MAX_LINES));
  // The detector frames a lone letter badly, so one that did not read well is framed again by its ink.
  const settled = lines.filter(
    (line, index) => line.width > 2 * line.height || detected[index]?.some(({ confidence }) => confidence > 0.8),
  );
  const missed = await readAll(missedLines(marks, settled, lettering.letterHeight));
  const added = missed.filter((words) => words.every(isPlainAndSure)).flat();
  const isReplaced = ({ rect }: Word): boolean =>
    added.some((word) => overlap(grow(word.rect, 0, -0.15 * word.rect.height), rect) > 0.5 * areaOf(rect));
  const read = detected.flat();
  // Enlarged for small type, the detector takes the feet of a large title for a line of their own.
  const isSliver = ({ rect }: Word): boolean =>
    read.some((word) => word.rect.height > 1.6 * rect.height && overlap(word.rect, rect) > 0.6 * areaOf(rect));
  const kept = read.filter((word) => !isReplaced(word) && !(screen && isSliver(word)));
  // A word that stays must not be there a second time, piece by piece.
  const isPartOfKept = ({ text, rect }: Word): boolean =>
    kept.some((word) => word.text.includes(text) && overlap(word.rect, rect) > 0.5 * areaOf(rect));
  const words = [...kept, ...added.filter((word) => !isPartOfKept(word))];
  const shown = { width: picture.width, height: picture.height };
  // Not the whole view, whose pixels would then live as long as the page.
  const maps = { toPicture: view.toPicture, toOriginal: view.toOriginal };
  return { width: view.width, height: view.height, words, toShown: toOriginalNear.bind(null, maps), shown };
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
