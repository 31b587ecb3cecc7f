import { areaOf, grow, intersection, mapRect, whole } from '../geometry.js';
import { flatten, measureCurl } from './curl.js';
import { detectLines, type Line } from './detect.js';
import type { Lettering } from './lettering.js';
import { recogniseLine } from './recognise.js';
import { straighten } from './straighten.js';
import { reframe, turn, type View } from './view.js';

export interface Upright {
  view: View;
  lines: Line[];
}

const MIN_LETTERS = 12;
/** The height of a letter, in pixels, at which the detector is both sure and quick. A screen's lines stand tighter. */
const DETECTED_LETTER = { paper: 10, screen: 15 };
type Medium = keyof typeof DETECTED_LETTER;
const MAX_DETECTED_PIXELS = 4_000_000;
/** For a picture whose letters could not be measured. */
const USUAL_DETECTED_PIXELS = 1_700_000;
const SAMPLED_LINES = 8;
/** Legibility above which a view is not compared with its upside-down twin, and above which no other is tried. */
const [SURELY_UPRIGHT, LEGIBLE] = [0.96, 0.8];

/** Finds the view in which the text reads best, and its lines. `lettering` is in the units of `plain`. */
export async function findUpright(plain: View, lettering: Lettering, medium: Medium): Promise<Upright> {
  let best = { view: plain, lines: [] as Line[], legibility: -1 };
  for (const [view, scale] of candidates(plain, lettering, medium)) {
    const lines = await detectLines(view, scale);
    const legibility = await legibilityOf(view, lines);
    if (legibility > best.legibility + 0.05) best = { view, lines, legibility };
    if (legibility < SURELY_UPRIGHT) {
      const flipped = turn(view, 2);
      const flip = (line: Line): Line => ({
        ...line,
        x: view.width - line.x - line.width,
        y: view.height - line.y - line.height,
      });
      const other = await legibilityOf(flipped, lines.map(flip));
      if (other > best.legibility + 0.02)
        best = { view: flipped, lines: await detectLines(flipped, scale), legibility: other };
    }
    if (best.legibility > LEGIBLE || (lines.length === 0 && lettering.lettersInRows === 0)) break;
  }
  return { view: best.view, lines: best.lines.filter(({ width, height }) => height < 1.6 * width) };
}

/** Views in which the text may be level, the likeliest first, each with the scale at which to look for lines. */
function* candidates(plain: View, lettering: Lettering, medium: Medium): Generator<[View, number]> {
  const usualScale = Math.min(3, Math.sqrt(USUAL_DETECTED_PIXELS / areaOf(plain)));
  if (lettering.lettersInRows < MIN_LETTERS) {
    yield [plain, usualScale];
    yield [turn(plain, 1), usualScale];
    return;
  }
  const { area, letterHeight } = lettering;
  const text = intersection(grow(area, 0.25 * Math.max(area.width, area.height)), whole(plain));
  const toLevel = straighten(lettering);
  const straight = reframe(plain, toLevel, text);
  const sag = measureCurl(lettering, toLevel, mapRect(toLevel, text));
  const level = sag ? flatten(straight, sag) : straight;
  const scale = Math.min(DETECTED_LETTER[medium] / letterHeight, Math.sqrt(MAX_DETECTED_PIXELS / areaOf(level)));
  yield [level, scale];
  yield [turn(level, 1), Math.max(scale, usualScale)];
  yield [plain, usualScale];
}

/** The recogniser's mean confidence over the starts of a few lines from all over the page. */
async function legibilityOf(view: View, lines: Line[]): Promise<number> {
  const long = lines.filter(({ width, height }) => width > 2 * height);
  const sample = long.filter((_, index) => index % Math.ceil(long.length / SAMPLED_LINES) === 0);
  const scores = await Promise.all(
    sample.map(async (line) => {
      const width = Math.min(line.width, 5 * line.height);
      const words = await recogniseLine(view, { ...line, width, y: line.y - (line.slope * (line.width - width)) / 2 });
      const confidences = words.flatMap((word) => word.confidences ?? []);
      // Nonsense comes out short.
      return confidences.reduce((sum, value) => sum + value, 0) / Math.max(confidences.length, width / line.height);
    }),
  );
  const isSideways = lines.filter(({ width, height }) => height > 2 * width).length > long.length;
  return isSideways ? 0 : scores.reduce((sum, score) => sum + score, 0) / Math.max(1, scores.length);
}
