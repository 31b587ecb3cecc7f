import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { minBy } from '../lists.js';
import { isEyeName, isHeader, isLensStatus, isMeasure } from '../vocabulary/terms.js';
import { isNotChosen } from './eye-choices.js';
import { isInFellowBox } from './fellow-eye.js';
import { bottomOf, centreX, gapX, gapY, union } from './geometry.js';
import type { Sheet } from './sheet.js';
import { after, before, isSpeck, phraseOf, type Token } from './tokens.js';

export interface Heading {
  eye: EyeSide;
  rect: Rect;
  /** Nothing but the eye's name stands in its phrase. */
  alone: boolean;
}

export interface EyeNames {
  /** Headings at one height, from left to right; the bands from top to bottom. */
  bands: Heading[][];
  /** Names that belong to the numbers beside them alone, as in "AL  OD 23.45  OS 23.50". */
  inline: Token[];
}

const MAX_WORDS_IN_HEADING = 3;
const MAX_ROWS_TO_HEAD = 14;
const SURE_OF_LETTER = 0.95;
const MIN_HEADING_SIZE = 0.5;

export const eyeNamedBy = (token: Token): EyeSide => (token.term === 'right' ? 'right_eye' : 'left_eye');

/**
 * Tells the places where a page says whose values follow from those where it only mentions an eye.
 * `largeHeadings` is for a device known to set its headings apart, where anything less is a remark.
 */
export function findEyeNames(sheet: Sheet, largeHeadings: boolean): EyeNames {
  const all = withoutSmudges(
    sheet.tokens.filter(({ term }) => isEyeName(term)),
    sheet,
  );
  const names = all
    .filter((token) => token.text.length > 1 || isLetterForEye(token, all, sheet))
    .filter((token) => !isNotChosen(token, sheet) && !isInFellowBox(token, sheet));
  const inline = names.filter(
    (name) => (isBesideNumber(name) && !isLevelByChance(name, sheet)) || isInLastColumn(name, names),
  );
  const headings = [
    ...names
      .filter((token) => !inline.includes(token) && !isRemark(token) && !(largeHeadings && token.introduces))
      .map(toHeading),
    ...misreadHeadings(sheet),
  ].sort((a, b) => a.rect.y - b.rect.y);
  return { inline, bands: dropAsides(intoBands(mergeRepeats(largeHeadings ? setApart(headings) : headings))) };
}

/** OCR finds a letter or two in the speckle of maps and photographs, but smaller than the report's own text. */
function withoutSmudges(names: Token[], { source, tokens }: Sheet): Token[] {
  if (source !== 'ocr') return names;
  const heights = tokens.filter(({ term }) => isMeasure(term)).map(({ rect }) => rect.height);
  const usual = heights.sort((a, b) => a - b)[heights.length >> 1] ?? 0;
  return names.filter(({ text, rect }) => text.length > 2 || rect.height > MIN_HEADING_SIZE * usual);
}

/** A lone R may be a radius and a lone L a speck, so each needs the other in line with it, or a clear frame. */
function isLetterForEye(token: Token, names: Token[], { tokens }: Sheet): boolean {
  const framed =
    /[<[(] ?$/.test(token.row.text.slice(0, token.start)) && /^ ?[>\])]/.test(token.row.text.slice(token.end));
  if (framed && phraseOf(token).length === 1) return true;
  if (before(token)?.term === 'eye' || after(token)?.term === 'eye') return true;
  if (names.some(({ text }) => text === 'od' || text === 'os')) return false;
  if (opensReport(token, tokens)) return true;
  const isHeadAbove = ({ term, rect }: Token): boolean =>
    term === 'eye' && gapX(rect, token.rect) < 0 && rect.y < token.rect.y && gapY(rect, token.rect) < 6 * rect.height;
  if (token.index === 0 && tokens.some(isHeadAbove)) return true;
  return names.some(
    (other) =>
      other.term !== token.term &&
      other.text.length === 1 &&
      (gapY(other.rect, token.rect) < 0 || gapX(other.rect, token.rect) < token.rect.height),
  );
}

/** A report of one eye has no other letter to go by. Its own has a line to itself, flush over the first label. */
function opensReport({ row, rect, confidence }: Token, tokens: Token[]): boolean {
  const label = tokens.find(({ term }) => isMeasure(term));
  if (!label || !/^[RL]$/.test(row.text) || confidence < SURE_OF_LETTER) return false;
  const down = label.rect.y - rect.y;
  return Math.abs(label.rect.x - rect.x) < rect.height && down > 0 && down < 5 * rect.height;
}

function isBesideNumber(token: Token): boolean {
  const next = token.row.tokens.slice(token.index + 1).find(({ kind, term }) => kind !== 'unit' && term !== token.term);
  const follows = next?.kind === 'number' || (next?.kind === 'blank' && next.text.length > 1);
  const previous = before(token);
  const trails = previous?.phrase === token.phrase && (previous.kind === 'number' || previous.kind === 'unit');
  return (follows && !isDayOfMonth(next) && !isMisreadName(next)) || (trails && !isMeasure(next?.term));
}

/** A list with one measurement in each row may name its eye at the end. */
function isInLastColumn(name: Token, names: Token[]): boolean {
  const endsMeasurement = (token: Token): boolean =>
    !after(token) && token.row.tokens.some(({ term }) => isMeasure(term)) && gapX(token.rect, name.rect) < 0;
  if (!endsMeasurement(name)) return false;
  const column = names.filter(endsMeasurement);
  return column.filter(({ term }, index) => index > 0 && term !== column[index - 1]?.term).length >= 2;
}

/** A heading may be level with a number of a map or a colour scale, which is far off and under no label. */
function isLevelByChance(name: Token, { rows }: Sheet): boolean {
  const { tokens, index } = name.row;
  const numbers = tokens.filter((token) => token.kind === 'number' && token.index > name.index);
  const [first] = numbers;
  if (!first || tokens.some(({ term }) => isMeasure(term))) return false;
  const isAnswer = tokens.slice(0, name.index).some(({ term, introduces }) => term === 'eye' && introduces);
  if (isAnswer) return true;
  if (gapX(name.rect, first.rect) < 12 * name.rect.height) return false;
  const isHead = (label: Token): boolean =>
    isMeasure(label.term) &&
    !label.row.tokens.slice(label.index).some(({ kind, bracketed }) => kind === 'number' && !bracketed) &&
    [name, ...numbers].some(({ rect }) => gapX(rect, label.rect) < 4 * rect.height);
  return !rows.slice(Math.max(0, index - MAX_ROWS_TO_HEAD), index).some((row) => row.tokens.some(isHead));
}

/** The zero of "left (0S)". */
function isMisreadName({ row, start }: Token): boolean {
  return /^\(0[ds5]\)/i.test(row.text.slice(Math.max(0, start - 1)));
}

function isDayOfMonth(number: Token): boolean {
  return /^\d\d?[ .-]+\p{L}{3,}[ .,-]+\d{4}/u.test(number.row.text.slice(number.start));
}

/** "OD: Cylinder is high.", "Compare OD and OS", "Jane Doe, OD". */
function isRemark(token: Token): boolean {
  const phrase = phraseOf(token);
  const next = after(token);
  const words = phrase.filter((other) => other.kind === 'word' && !isSpeck(other));
  const namesBoth = phrase.some(({ term }) => isEyeName(term) && term !== token.term);
  const hasValues = phrase.some(({ term }) => isMeasure(term) && term !== 'cylinder');
  if (namesBoth && (words.length > 0 || phrase.some(({ kind }) => kind === 'slash'))) return true;
  if (namesBoth && phrase.some(isDifference)) return true;
  if (words.length > MAX_WORDS_IN_HEADING && !hasValues) return true;
  if (before(token)?.kind === 'word' && /, ?$/.test(token.row.text.slice(0, token.start))) return true;
  if (phrase.some(({ term, index }) => isHeader(term) && term !== 'date' && index === token.index - 1)) return true;
  return token.introduces && next?.phrase === token.phrase && (next.kind === 'word' || next.term === 'cylinder');
}

/** "Difference", or the minus of "OD-OS". */
const isDifference = ({ term, row, end }: Token): boolean =>
  term === 'comparison' ||
  (isEyeName(term) && /^ ?[-−–] ?O[DSEGI]\b/.test(row.text.slice(end)) && /^O/.test(row.text.slice(end - 2)));

function toHeading(token: Token): Heading {
  const phrase = phraseOf(token);
  const alone = phrase.every(
    (other) =>
      isEyeName(other.term) ||
      other.term === 'eye' ||
      isLensStatus(other.term) ||
      (other.text.length === 1 && other.kind !== 'number' && !isMeasure(other.term)),
  );
  const isWholePhrase = alone && phrase.every(({ term }) => !isEyeName(term) || term === token.term);
  return { eye: eyeNamedBy(token), rect: isWholePhrase ? union(phrase.map(({ rect }) => rect)) : token.rect, alone };
}

/** OCR often gives a zero for the O of a heading. */
function misreadHeadings({ source, rows }: Sheet): Heading[] {
  if (source !== 'ocr') return [];
  return rows.flatMap(({ words, text }) =>
    words.flatMap(({ word, start }): Heading[] => {
      const standsAlone = text.charAt(start - 1) !== ' ' && text.charAt(start + word.text.length) !== ' ';
      if (!standsAlone || !/^([0Q][DS]|O5|o[ds])$/.test(word.text)) return [];
      return [{ eye: /d/i.test(word.text) ? 'right_eye' : 'left_eye', rect: word.rect, alone: true }];
    }),
  );
}

/** "OD" with "right" under or beside it is one heading. */
function mergeRepeats(headings: Heading[]): Heading[] {
  const merged: Heading[] = [];
  for (const heading of headings) {
    const { height } = heading.rect;
    const same = merged.find(
      ({ eye, rect }) =>
        eye === heading.eye && gapX(rect, heading.rect) < height && gapY(rect, heading.rect) < 1.5 * height,
    );
    if (same) Object.assign(same, { rect: union([same.rect, heading.rect]), alone: same.alone || heading.alone });
    else merged.push({ ...heading });
  }
  return merged;
}

function intoBands(headings: Heading[]): Heading[][] {
  const bands: Heading[][] = [];
  for (const heading of headings) {
    const band = bands.at(-1);
    const hasPartner = headings.some(
      ({ eye, rect }) => eye !== heading.eye && gapY(rect, heading.rect) < -rect.height / 2,
    );
    const isLevel = ({ rect }: Heading): boolean => {
      const height = Math.min(rect.height, heading.rect.height);
      const apart = gapX(rect, heading.rect);
      // Far apart, two headings of a bent page may be out of level. One that has a level partner needs no other.
      const slack = apart > 10 * height && !hasPartner ? 1.5 : -0.3;
      return apart > 0 && heading.rect.y - bottomOf(rect) < slack * height;
    };
    if (band?.every(isLevel)) band.push(heading);
    else bands.push([heading]);
  }
  return bands.map((band) => band.sort((a, b) => centreX(a.rect) - centreX(b.rect)));
}

/** Under two column headings, a note that names one eye does not take over the other's column. */
function dropAsides(bands: Heading[][]): Heading[][] {
  let underColumns = false;
  return bands.filter((band) => {
    if (underColumns && !namesBothEyes(band) && !band.some(({ alone }) => alone)) return false;
    underColumns = namesBothEyes(band);
    return true;
  });
}

export function namesBothEyes(band: Heading[]): boolean {
  return band.some(({ eye }) => eye !== band[0]?.eye);
}

/** Small print above the largest heading is the end of a warning. */
function setApart(headings: Heading[]): Heading[] {
  const alone = headings.filter((heading) => heading.alone);
  const largest = minBy(alone, ({ rect }) => -rect.height)?.rect;
  return alone.filter(
    ({ rect }) => !largest || rect.height > largest.height / 1.6 || bottomOf(rect) > largest.y + largest.height / 4,
  );
}
