import type { Rect, Word } from '#pages';
import { minBy } from '../lists.js';
import { fold, termAt } from '../vocabulary/lookup.js';
import { isMeasure } from '../vocabulary/terms.js';
import { around, bottomOf, centreY, gapX, gapY, holdsCentreOf, rightOf } from './geometry.js';
import { sheetOf, type Sheet } from './sheet.js';
import { isValue, printedOf, unitAfter, type Token } from './tokens.js';

// A label may take two lines, with its value level with either, or with the gap between them.

/** What stands in `place` is to be read as `text`, on the line of `value`. */
interface Relabelling {
  place: Rect;
  text: string;
  value: Token;
  /** Keeps the label apart from the word in the box before it. */
  indent?: number;
}

/** In heights of the text. */
const [MAX_LEADING, MAX_GAP_TO_VALUE] = [0.5, 12];
const MIN_SIZE_OF_ABBREVIATION = 1.25;
const MAX_LETTERS_IN_ABBREVIATION = 10;
const MIN_CAPTIONS = 3;

export function withLabelsOnOneLine(sheet: Sheet): Sheet {
  const values = sheet.tokens.filter(isValue);
  const captioned = underAbbreviations(sheet, values);
  const relabellings = captioned.length > 0 ? captioned : brokenInTwo(sheet, values);
  if (relabellings.length === 0) return sheet;
  const kept = relabellings.reduce((words, { place }) => words.flatMap((word) => outside(place, word)), sheet.words);
  const labels = relabellings.map(({ place, text, indent = 0, value: { rect } }): Word => {
    const x = place.x + indent;
    const width = Math.min(rightOf(place), rect.x - rect.height / 4) - x;
    return { text, rect: { ...rect, x, width }, confidence: 1, edges: [] };
  });
  return sheetOf(sheet, [...kept, ...labels]);
}

/** "Axis:" over "(steep)": the two lines spell one label, and have one value between them. */
function brokenInTwo({ rows }: Sheet, values: Token[]): Relabelling[] {
  const isText = ({ kind }: Token): boolean => kind === 'term' || kind === 'word';
  return rows.flatMap(({ tokens, index }) => {
    const below = rows.slice(index + 1, index + 4).flatMap((row) => row.tokens.filter(isText));
    return tokens.filter(isText).flatMap((upper) => {
      const { height } = upper.rect;
      const lower = below.filter(
        ({ rect }) => gapX(rect, upper.rect) < 0 && gapY(rect, upper.rect) < MAX_LEADING * height,
      );
      if (lower.length === 0 || (upper.introduces && lower.some(({ introduces }) => introduces))) return [];
      const text = [upper, ...lower].map(printedOf).join('');
      const label = termAt(text, fold(text), 0, true);
      if (label?.end !== text.length || !isMeasure(label.term)) return [];
      const both = around([upper, ...lower]);
      const beside = values.filter(({ rect }) => rect.x > both.x && gapY(rect, both) < -rect.height / 2);
      const value = minBy(beside, ({ rect }) => rect.x);
      const isShared = value && !beside.some((other) => other !== value && gapX(other.rect, value.rect) < 0);
      // With its brackets and its colon.
      const right = Math.min(rightOf(both) + height / 2, value?.rect.x ?? 0);
      const place = { ...both, x: both.x - height / 2, width: right - both.x + height / 2 };
      const isNear = isShared && gapX(value.rect, both) < MAX_GAP_TO_VALUE * height;
      return isNear ? { place, text: `${text}:`, value, indent: 1.5 * height } : [];
    });
  });
}

/** A large "K₁" over a small "Flat Meridian". OCR reads the words more surely, so they name the row. */
function underAbbreviations({ tokens }: Sheet, values: Token[]): Relabelling[] {
  const isCaption = (token: Token): boolean =>
    isMeasure(token.term) &&
    token.text.length > MAX_LETTERS_IN_ABBREVIATION &&
    !token.row.tokens.some((other) => other.index > token.index && isValue(other) && unitAfter(other));
  const captions = tokens.filter(isCaption).flatMap((caption) => {
    const { rect } = caption;
    const place = { ...rect, y: rect.y - 2 * rect.height, height: 3 * rect.height };
    const isBeside = (value: Token): boolean =>
      value.rect.x > rightOf(rect) && centreY(value.rect) > place.y && centreY(value.rect) < rect.y;
    const value = minBy(values.filter(isBeside).filter(unitAfter), (other) => other.rect.x);
    const above = tokens.filter((token) => token !== caption && holdsCentreOf(place, token.rect));
    const isLarge = above.some((token) => token.rect.height > MIN_SIZE_OF_ABBREVIATION * rect.height);
    const isShort = above.map(({ text }) => text).join('').length <= MAX_LETTERS_IN_ABBREVIATION;
    const whole = around([{ rect: place }, ...above]);
    return value && isShort
      ? { place: { ...place, x: whole.x, width: whole.width }, text: printedOf(caption), value, isLarge }
      : [];
  });
  const plain = captions.filter(({ isLarge }) => isLarge);
  if (plain.length < MIN_CAPTIONS) return [];
  return captions.filter(({ place }) => plain.some((other) => gapX(other.place, place) < 0));
}

/** What is left of a word on either side of a place. OCR may have run a label and its value together. */
function outside(place: Rect, word: Word): Word[] {
  const { rect, edges } = word;
  if (gapX(place, rect) >= 0 || centreY(rect) < place.y || centreY(rect) > bottomOf(place)) return [word];
  const countUpTo = (x: number): number => edges.filter(([left, right]) => (left + right) / 2 < x).length;
  return [
    [0, countUpTo(place.x)],
    [countUpTo(rightOf(place)), edges.length],
  ].flatMap(([from, to]) => {
    const part = edges.slice(from, to);
    const [x, right] = [part[0]?.[0], part.at(-1)?.[1]];
    if (x === undefined || right === undefined) return [];
    const [text, confidences] = [word.text.slice(from, to), word.confidences?.slice(from, to)];
    return { ...word, text, confidences, edges: part, rect: { ...rect, x, width: right - x } };
  });
}
