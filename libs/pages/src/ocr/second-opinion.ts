import type { Rect, Word } from '../document.js';
import { chain, grow, mapRect, overlap, rightOf, scaling, translation, type Transform } from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import type { Blob } from './blobs.js';
import { findLineInk, inkColumns, type LineInk } from './line-ink.js';
import { normalise } from './normalise.js';
import { enlargedScreen, ENLARGEMENT, isSmall } from './small-type.js';
import { loadTesseract, type Mode, type Reading } from './tesseract.js';

interface Framing {
  mode: Mode;
  /** Widening keeps decimal points from being lost. */
  stretch: number;
  /** Above and below, in line heights. */
  headroom: number;
  /** Left and right, in pixels. */
  margin: number;
}

/** The second is tried when Tesseract is unsure of the first. Its own confidence chooses, never the expected text. */
const FRAMINGS: Framing[] = [
  { mode: 'raw', stretch: 1.25, headroom: 0.05, margin: 2 },
  { mode: 'line', stretch: 1.15, headroom: 0.15, margin: 12 },
];
const SURE = 0.92;
/** Below this Tesseract is guessing, and its answer is no evidence either way. */
const MIN_CONFIDENCE = 0.45;
const CROP_HEIGHT = 48;
const MAX_ASPECT = 80;
const LINE_TO_LETTER = 1.4;

/** What Tesseract, which shares no model with the first recogniser, reads in `rect`. */
export async function secondOpinion(
  whole: Raster,
  toWhole: Transform,
  rect: Rect,
  words: Word[],
): Promise<string | null> {
  if (!(rect.width > 0 && rect.width < MAX_ASPECT * rect.height)) return null;
  const read = await loadTesseract();
  const [picture, toPicture] = await closeUp(whole, toWhole, rect);

  function readWith({ mode, stretch, headroom, margin }: Framing): Reading | undefined {
    const area = grow(rect, 1.2 * rect.height, headroom * rect.height);
    const [across, down] = [area.height / CROP_HEIGHT / stretch, area.height / CROP_HEIGHT];
    const toCrop = chain(scaling(across, down), translation(area.x, area.y), toPicture);
    const crop = normalise(resample(picture, toCrop, { width: area.width / across, height: CROP_HEIGHT }));
    const ink = findLineInk(crop);
    const inCrop = ([left, right]: Span): Span => [(left - area.x) / across, (right - area.x) / across];
    const beside = words.filter((word) => overlap(word.rect, grow(area, 0, -0.4 * area.height)) > 0);
    const span = widen(
      inCrop([rect.x, rightOf(rect)]),
      ink,
      beside.flatMap(({ edges }) => edges.map(inCrop)),
    );
    const hasInk = inkColumns(ink.marks, crop.width)
      .subarray(...span)
      .some(Boolean);
    return hasInk ? read(isolate(crop, ink, span, margin), mode) : undefined;
  }

  let best: Reading = { text: '', confidence: MIN_CONFIDENCE };
  for (const framing of FRAMINGS) {
    const reading = readWith(framing);
    if (reading?.text && reading.confidence > best.confidence) best = reading;
    if (best.confidence >= SURE) break;
  }
  return best.text || null;
}

/** The part of a screen around `rect`, enlarged; any other picture as it is. */
async function closeUp(picture: Raster, toPicture: Transform, rect: Rect): Promise<[Raster, Transform]> {
  const letterHeight = mapRect(toPicture, { ...rect, width: rect.height }).height / LINE_TO_LETTER;
  const area = mapRect(toPicture, grow(rect, 3 * rect.height, 2 * rect.height));
  const [x, y] = [Math.round(area.x), Math.round(area.y)];
  const screen =
    isSmall(letterHeight) && (await enlargedScreen(resample(picture, translation(x, y), area), letterHeight, 1));
  return screen ? [screen, chain(toPicture, translation(-x, -y), scaling(ENLARGEMENT))] : [picture, toPicture];
}

type Span = [left: number, right: number];

/**
 * Takes in a character that touches the span and was not read. Were it cut off, "175" read as "75" would be
 * agreed to.
 */
function widen([left, right]: Span, { marks, top, baseline }: LineInk, read: Span[]): Span {
  const capital = baseline - top;
  const isUnread = (mark: Blob): boolean =>
    Math.abs(mark.y - top) + Math.abs(mark.y + mark.height - baseline) < 0.25 * capital &&
    mark.width < capital &&
    !read.some(([from, to]) => from < mark.x + 0.7 * mark.width && to > mark.x + 0.3 * mark.width);
  const reach = 0.4 * capital;
  const taken = marks.filter((mark) => rightOf(mark) > left - reach && mark.x < right + reach && isUnread(mark));
  return [Math.round(Math.min(left, ...taken.map(({ x }) => x))), Math.round(Math.max(right, ...taken.map(rightOf)))];
}

/** The span alone on white: Tesseract reads a rule or the sliver of a neighbour as a character. */
function isolate(
  { data, width, height }: Raster,
  { marks, strays }: LineInk,
  [left, right]: Span,
  margin: number,
): Raster {
  const cleaned = data.slice();
  const outside = marks.filter(
    (mark) => Math.min(rightOf(mark), right) - Math.max(mark.x, left) < Math.min(3, mark.width / 2),
  );
  for (const { runs } of [...strays, ...outside]) {
    for (let i = 0; i < runs.length; i += 3) {
      for (let y = Math.max(0, runs[i]! - 1); y <= Math.min(height - 1, runs[i]! + 1); y++) {
        cleaned.fill(255, y * width + Math.max(0, runs[i + 1]! - 1), y * width + Math.min(width, runs[i + 2]! + 1));
      }
    }
  }
  const [from, to] = [Math.max(0, left - 1), Math.min(width, right + 1)];
  const result = {
    data: new Uint8Array((to - from + 2 * margin) * height).fill(255),
    width: to - from + 2 * margin,
    height,
  };
  for (let y = 0; y < height; y++)
    result.data.set(cleaned.subarray(y * width + from, y * width + to), y * result.width + margin);
  return result;
}
