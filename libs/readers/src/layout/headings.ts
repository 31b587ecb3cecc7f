import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { minBy } from '../lists.js';
import { around, bottomOf, centreX, gapX, gapY, union } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, before, isInSentence, isWord, printedAfter, printedBefore, type Token } from '../text/tokens.js';
import { isEyeName, isHeader, isLength, isLensStatus, isMeasure } from '../vocabulary/terms.js';
import { eyeNamedBy, eyeNamesOn } from './eye-names.js';
import { namesFigure } from './figures.js';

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
  /** Names in running text, which head nothing but may turn to the other eye. */
  mentions: Token[];
}

const MAX_WORDS_IN_HEADING = 3;
const MAX_ROWS_TO_HEAD = 14;

/** Tells the places where a page says whose values follow from those where it only mentions an eye. */
export function findHeadings(sheet: Sheet): EyeNames {
  const names = eyeNamesOn(sheet);
  const inline = names.filter(
    (name) => (isBesideNumber(name) && !isLevelByChance(name, sheet)) || isInLastColumn(name, names),
  );
  const others = names.filter((name) => !inline.includes(name) && !isTitleOfPerson(name));
  const mentions = others.filter(isRemark);
  const headings = others.filter((name) => !mentions.includes(name)).map(toHeading);
  const governing = withoutNamesOnMaps(mergeRepeats(headings), sheet);
  return { inline, mentions, bands: dropAsides(intoBands(withoutWarnings(governing, sheet))) };
}

export const namesBothEyes = (band: Heading[]): boolean => band.some(({ eye }) => eye !== band[0]?.eye);

function isBesideNumber(token: Token): boolean {
  const next = token.row.tokens.slice(token.index + 1).find(({ kind, term }) => kind !== 'unit' && term !== token.term);
  const previous = before(token);
  if (previous?.phrase === token.phrase && ['number', 'unit'].includes(previous.kind) && !isMeasure(next?.term))
    return true;
  if (next?.kind !== 'number') return next?.kind === 'blank' && next.text.length > 1;
  // Not the day of a date, nor the zero of "left (0S)".
  return !/^.\d\d?[ .-]+\p{L}{3,}[ .,-]+\d{4}|^\(0[ds5]\)/isu.test(token.row.text.slice(next.start - 1));
}

/** A list with one measurement in each row may name its eye at the end. */
function isInLastColumn(name: Token, names: Token[]): boolean {
  const endsMeasurement = (token: Token): boolean =>
    !after(token) && token.row.tokens.some(({ term }) => isMeasure(term)) && gapX(token.rect, name.rect) < 0;
  const column = endsMeasurement(name) ? names.filter(endsMeasurement) : [];
  return column.filter(({ term }, index) => index > 0 && term !== column[index - 1]?.term).length >= 2;
}

/** A heading may be level with a number of a map or a colour scale, which is far off and under no label. */
function isLevelByChance(name: Token, { rows }: Sheet): boolean {
  const { tokens, index } = name.row;
  const numbers = tokens.filter((token) => token.kind === 'number' && token.index > name.index);
  if (!numbers[0] || tokens.some(({ term }) => isMeasure(term))) return false;
  if (tokens.slice(0, name.index).some(({ term, introduces }) => term === 'eye' && introduces)) return true;
  if (gapX(name.rect, numbers[0].rect) < 12 * name.rect.height) return false;
  const isHead = (label: Token): boolean =>
    isMeasure(label.term) &&
    !label.row.tokens.slice(label.index).some(({ kind, bracketed }) => kind === 'number' && !bracketed) &&
    [name, ...numbers].some(({ rect }) => gapX(rect, label.rect) < 4 * rect.height);
  return !rows.slice(Math.max(0, index - MAX_ROWS_TO_HEAD), index).some((row) => row.tokens.some(isHead));
}

/** "Jane Doe, OD", or initials after "Examiner". */
function isTitleOfPerson(name: Token): boolean {
  const previous = before(name);
  if (previous?.phrase !== name.phrase) return false;
  if (isHeader(previous.term)) return previous.term !== 'date';
  return previous.kind === 'word' && name.text.length <= 2 && /, ?$/.test(printedBefore(name));
}

/** "OD: Cylinder is high.", "Compare OD and OS", "Difference OD-OS". */
function isRemark(token: Token): boolean {
  const [phrase, next] = [token.inPhrase, after(token)];
  const words = phrase.filter(isWord);
  const joinsEyes = (other: Token): boolean =>
    other.kind === 'slash' ||
    other.term === 'comparison' ||
    (isEyeName(other.term) && other.text.length === 2 && /^ ?[-−–] ?O[DSEGI]\b/.test(printedAfter(other)));
  const namesBoth = phrase.some(({ term }) => isEyeName(term) && term !== token.term);
  if (namesBoth && (words.length > 0 || phrase.some(joinsEyes))) return true;
  const hasValues = phrase.some(({ term }) => isMeasure(term) && term !== 'cylinder');
  // Words in a panel beside the values, such as a viewer's list of diagnoses, head nothing.
  const isInSidePanel = words.length > 0 && (token.row.tokens.findLast(isLabelOfValue) ?? token).phrase < token.phrase;
  if ((words.length > MAX_WORDS_IN_HEADING || isInSidePanel) && !hasValues) return true;
  if (!token.introduces || !next) return isInSentence(token) && !hasValues;
  return next.phrase === token.phrase ? next.kind === 'word' || next.term === 'cylinder' : isInSentence(next, 2);
}

const isLabelOfValue = (label: Token): boolean => isMeasure(label.term) && after(label)?.kind === 'number';

function toHeading(token: Token): Heading {
  const phrase = token.inPhrase;
  const alone = phrase.every(
    ({ term, kind, text }) =>
      isEyeName(term) ||
      term === 'eye' ||
      isLensStatus(term) ||
      (text.length === 1 && kind !== 'number' && !isMeasure(term)),
  );
  const isWholePhrase = alone && phrase.every(({ term }) => !isEyeName(term) || term === token.term);
  return { eye: eyeNamedBy(token), rect: isWholePhrase ? around(phrase) : token.rect, alone };
}

/** "OD" with "right" under or beside it is one heading. */
function mergeRepeats(headings: Heading[]): Heading[] {
  const merged: Heading[] = [];
  for (const heading of headings.sort((a, b) => a.rect.y - b.rect.y)) {
    const { height } = heading.rect;
    const same = merged.find(
      ({ eye, rect }) =>
        eye === heading.eye && gapX(rect, heading.rect) < height && gapY(rect, heading.rect) < 1.5 * height,
    );
    if (same) Object.assign(same, { rect: union([same.rect, heading.rect]), alone: same.alone || heading.alone });
    else merged.push(heading);
  }
  return merged;
}

/** A page of one eye names it again on each map. */
function withoutNamesOnMaps(headings: Heading[], sheet: Sheet): Heading[] {
  return namesBothEyes(headings)
    ? headings
    : headings.filter((heading, at) => at === 0 || !namesFigure(heading.rect, sheet));
}

/** Small print above the largest heading, with no length or K under it, is the end of a warning. */
function withoutWarnings(headings: Heading[], { tokens }: Sheet): Heading[] {
  const largest = minBy(headings, ({ rect }) => -rect.height)?.rect;
  const label = tokens.find((token) => (isLength(token.term) || token.term === 'K1') && !isInSentence(token))?.rect;
  if (!largest || !label || bottomOf(label) < largest.y - label.height) return headings;
  return headings.filter(
    ({ rect }) => rect.height > largest.height / 1.6 || bottomOf(rect) > largest.y + largest.height / 4,
  );
}

function intoBands(headings: Heading[]): Heading[][] {
  const bands: Heading[][] = [];
  for (const heading of headings) {
    const band = bands.at(-1);
    const hasPartner = headings.some(
      ({ eye, rect }) => eye !== heading.eye && gapY(rect, heading.rect) < -rect.height / 2,
    );
    const isLevel = ({ rect }: Heading): boolean => {
      const [height, apart] = [Math.min(rect.height, heading.rect.height), gapX(rect, heading.rect)];
      // Far apart, two headings of a bent page may be out of level. One that has a level partner needs no other.
      const slack = apart > 10 * height && !hasPartner ? 1.5 : -0.3;
      return apart > 0 && heading.rect.y - bottomOf(rect) < slack * height;
    };
    if (band?.every(isLevel)) band.push(heading);
    else bands.push([heading]);
  }
  return bands.map((band) => band.sort((a, b) => centreX(a.rect) - centreX(b.rect)));
}

/** Under two column headings, a note that names one eye does not take over the other's column. Nor is a repeat news. */
function dropAsides(bands: Heading[][]): Heading[][] {
  let above: Heading[] = [];
  return bands.filter((band) => {
    const isAside = namesBothEyes(above) ? !band.some(({ alone }) => alone) : isRepeatOf(above, band);
    if (isAside && !namesBothEyes(band)) return false;
    above = band;
    return true;
  });
}

/** Such as the eye's name on each of its maps, out of line with the heading. */
const isRepeatOf = ([heading]: Heading[], [repeat]: Heading[]): boolean =>
  !!heading && heading.eye === repeat?.eye && gapX(heading.rect, repeat.rect) > 0;
