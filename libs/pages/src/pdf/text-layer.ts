import type { Word } from '../document.js';
import { areaOf, invert, overlap, whole } from '../geometry.js';
import { findLettering } from '../ocr/lettering.js';
import type { PageText } from '../source.js';
import type { Content } from './content.js';
import type { Drawing } from './drawing.js';
import { turnUpright, UNKNOWN, type Glyph } from './glyphs.js';
import type { PdfPage } from './pdf-page.js';
import { pictureAreas } from './pictures.js';
import { toWords } from './words.js';

const LETTERING_PIXELS = 1_500_000;
/** More may be the pieces of one picture, whose blank parts a printer driver left out. */
const MAX_SEPARATE_PICTURES = 8;

/** The page's own text, or null when that is not a true and whole account of what the page shows. */
export function readTextLayer(page: PdfPage, { drawing, all, visible, incomplete }: Content): PageText | null {
  if (all.length === 0) return null;
  const shown = { width: page.width, height: page.height };
  const { glyphs, width, height, fromShown } = turnUpright(visible, shown);
  const words = toWords(glyphs);
  const slanting = visible.filter(({ run }) => run.turns === null).length;
  const untrue =
    words.length === 0 ||
    slanting > glyphs.length ||
    incomplete ||
    hasUnmappedFont(glyphs) ||
    isGibberish(words) ||
    hasOverprintedNumbers(words) ||
    hasLetteringElsewhere(page, drawing, words, all.length - visible.length > visible.length);
  return untrue ? null : { width, height, words, shown, toShown: () => invert(fromShown) };
}

/** A few signs with no character are usual (Δ, a tick). A font with many has lost its letters or digits. */
function hasUnmappedFont(glyphs: Glyph[]): boolean {
  const unmapped = new Map<number, Set<number>>();
  let count = 0;
  for (const { text, code, run } of glyphs) {
    if (text !== UNKNOWN) continue;
    count++;
    unmapped.set(run.font, (unmapped.get(run.font) ?? new Set<number>()).add(code));
  }
  return count > 0.1 * glyphs.length || [...unmapped.values()].some((codes) => codes.size >= 6);
}

// What a wrong map makes of words and numbers: signs amid letters, capitals at random, no vowels.
const ODD_WORD = [
  /[\p{L}\d][!"#$%&*;<>?\\^`{|}~]+[\p{L}\d]|[!"#$%&*;?\\^`{|}~][#$%&;?\\^`{|}~]/u,
  /\p{Ll}\p{Lu}+\p{Ll}+\p{Lu}|^\p{Ll}{1,2}\p{Lu}\p{Ll}/u,
  /[b-df-hj-np-tv-xz]{6}|[B-DF-HJ-NP-TV-XZ]{6}|^[A-Z]?[b-df-hj-np-tv-xz]{4,}$/,
  /[a-z]\d+[a-z]+\d|[\u00a1-\u00ff]{4}|\p{Script=Latin}[\p{Script=Cyrillic}\p{Script=Greek}]+\p{Script=Latin}/u,
];

function isGibberish(words: Word[]): boolean {
  const judged = words.filter(({ text }) => text.length >= 4 && !/^[-+(]?\d[\d.,:/-]*\W?$/.test(text));
  const odd = judged.filter(({ text }) => ODD_WORD.some((pattern) => pattern.test(text)));
  return odd.length >= 4 && odd.length > 0.2 * judged.length;
}

/** Two numbers in one place: only the picture can tell which one shows. */
function hasOverprintedNumbers(words: Word[]): boolean {
  const numbers = words.filter(({ text }) => /\d/.test(text)).sort((a, b) => a.rect.y - b.rect.y);
  return numbers.some(({ rect }, index) => {
    for (let next = index + 1; next < numbers.length && numbers[next]!.rect.y < rect.y + rect.height / 2; next++) {
      const other = numbers[next]!.rect;
      if (overlap(rect, other) > 0.5 * Math.max(areaOf(rect), areaOf(other))) return true;
    }
    return false;
  });
}

/**
 * Whether the page is a scan or outlines of text, and the text layer no more than a stamp or header. A smaller picture
 * is read beside the text layer.
 */
function hasLetteringElsewhere(page: PdfPage, drawing: Drawing, words: Word[], mostlyHidden: boolean): boolean {
  const { paints, texts } = drawing;
  let [pictured, segments] = [0, 0];
  for (const paint of paints) {
    if (paint.pixels > 0) pictured += overlap(paint.rect, whole(page)) / areaOf(page);
    else if (paint.segments > 5) segments += paint.segments;
  }
  // A page that gives its own figures as text is not worth drawing for the captions in its charts.
  const hasFigures = words.filter(({ text }) => /(?<![\d.,])\d+[.,]\d+(?![\d.,])/.test(text)).length >= 8;
  const isInPieces = !hasFigures && pictureAreas(page, drawing).length > MAX_SEPARATE_PICTURES;
  const suspect = pictured > 0.7 || isInPieces || segments > (hasFigures ? 8000 : 400);
  if (!suspect && !mostlyHidden) return false;
  const scale = Math.sqrt(LETTERING_PIXELS / areaOf(page));
  const rest = page.render(
    scale,
    texts.map(({ handle }) => handle),
  );
  const layerLetters = words.reduce((sum, { text }) => sum + text.length, 0);
  return findLettering(rest).lettersInRows > (hasFigures ? Math.max(150, layerLetters / 2) : 40);
}
