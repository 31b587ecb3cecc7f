import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { isEyeName, isMeasure } from '../vocabulary/terms.js';
import { topsOf } from './band-tops.js';
import { onlySlashIn, slashedNames } from './eye-choices.js';
import {
  oneEyeColumns,
  split,
  startOfRepeatedBlock,
  startOfSecondBlock,
  twoEyeColumns,
  type EyeColumns,
} from './eye-columns.js';
import { eyeNamedBy, findEyeNames, namesBothEyes, type Heading } from './eye-headings.js';
import { centreX, centreY, gapX } from './geometry.js';
import type { Sheet } from './sheet.js';
import { phraseOf, type Token } from './tokens.js';

/** The part of a page that one band of headings governs. */
export interface Region {
  top: number;
  headings: Heading[];
  columns: EyeColumns;
}

export interface EyeMap {
  /** Whose value this is; null where the page does not say. `rect` is the whole cell that the token begins. */
  eyeOf(token: Token, rect?: Rect): EyeSide | null;
  regions: Region[];
  regionOf(token: Token): Region | undefined;
  /** No heading was found, and the eyes were told by the device's own order of columns. */
  byConvention: boolean;
}

const MIN_WORDS_IN_PROSE = 5;

/** `rightEyeFirst` is for a device known to print one pair of columns, OD and then OS, on all of a page. */
export function mapEyes(sheet: Sheet, rightEyeFirst = false): EyeMap {
  const names = findEyeNames(sheet, rightEyeFirst);
  const labels = sheet.tokens.filter(({ term }) => isMeasure(term));
  const bands = rightEyeFirst && names.bands.some(namesBothEyes) ? names.bands.filter(namesBothEyes) : names.bands;
  const tops = topsOf(bands, labels, sheet.rows);
  // The first row of values can stand a little above the heading, or above the word under one that was not read.
  if (rightEyeFirst && tops[0] !== undefined) tops[0] -= 4 * (labels[0]?.rect.height ?? 0);
  const regions = bands.flatMap((band, index): Region[] => {
    const [top = 0, bottom = Infinity] = tops.slice(index);
    const inside = labels.filter(({ rect }) => centreY(rect) >= top && centreY(rect) < bottom);
    // Two blocks under one heading, further down a page of two columns, are still those columns.
    const pairAbove = bands.slice(0, index).findLast(namesBothEyes);
    const headings =
      pairAbove && !namesBothEyes(band) && startOfSecondBlock(inside, sheet.width) !== null ? pairAbove : band;
    if (sheet.source === 'ocr' && !rightEyeFirst && isOutOfLine(headings, bands[index - 1]))
      return [{ top, headings, columns: [] }];
    const columns = namesBothEyes(headings)
      ? twoEyeColumns(headings, inside, sheet.width)
      : oneEyeColumns(headings, inside, sheet.width, rightEyeFirst);
    const restart = namesBothEyes(headings) || sheet.source !== 'ocr' ? undefined : startOfRepeatedBlock(inside);
    const nobodys = restart === undefined ? [] : [{ top: restart, headings: [], columns: [] }];
    return [{ top, headings, columns }, ...nobodys];
  });
  const secondBlock = rightEyeFirst && bands.length === 0 ? startOfSecondBlock(labels, sheet.width) : null;
  if (secondBlock !== null)
    regions.push({ top: -Infinity, headings: [], columns: split('right_eye', secondBlock, 'left_eye') });

  const slashed = bands.length === 0 ? slashedNames(sheet) : null;
  const bySlash = ({ row, index }: Token): Token | undefined => {
    const slash = slashed && onlySlashIn(row.tokens);
    return slash ? slashed[index < slash.index ? 0 : 1] : undefined;
  };
  const regionOf = (token: Token): Region | undefined => regions.findLast(({ top }) => top <= centreY(token.rect));
  return {
    regions,
    regionOf,
    byConvention: secondBlock !== null,
    eyeOf(token, rect = token.rect) {
      if (isInProseAboutEyes(token)) return null;
      const beside = rightEyeFirst ? undefined : (inlineName(token, names.inline) ?? bySlash(token));
      if (beside) return eyeNamedBy(beside);
      return regionOf(token)?.columns.find(({ until }) => centreX(rect) < until)?.eye ?? null;
    },
  };
}

/** The headings of stacked eyes stand in line. One that does not may be a smudge, so what follows it is nobody's. */
function isOutOfLine(band: Heading[], above: Heading[] | undefined): boolean {
  const [heading] = band;
  if (!heading || !above || namesBothEyes(band) || above.every(({ eye }) => eye === heading.eye)) return false;
  return (
    heading.rect.width < 3 * heading.rect.height &&
    above.every(({ rect }) => gapX(rect, heading.rect) > 4 * rect.height)
  );
}

/** Only its grammar tells which eye a sentence's number belongs to, unless the eye opens it: "Left eye: …". */
function isInProseAboutEyes(token: Token): boolean {
  const phrase = phraseOf(token);
  const isProse = phrase.filter(({ kind, text }) => kind === 'word' && text.length > 1).length >= MIN_WORDS_IN_PROSE;
  return isProse && phrase.some((name, index) => isEyeName(name.term) && name.text.length > 1 && index > 1);
}

function inlineName(token: Token, inline: Token[]): Token | undefined {
  const inRow = inline.filter(({ row }) => row === token.row);
  const last = inRow.at(-1);
  if (!last) return undefined;
  // "23.45 mm OD, 23.50 mm OS": no number follows the last name.
  const namesTrail = token.row.tokens.slice(last.index + 1).every(({ kind }) => kind !== 'number' && kind !== 'blank');
  if (namesTrail) return inRow.find(({ index }) => index > token.index);
  const name = inRow.findLast(({ index }) => index < token.index);
  // In "R --- L Phakic" only the first name stands beside a value, and it reaches no further than the second.
  const nearest = token.row.tokens.slice(0, token.index).findLast(({ term }) => isEyeName(term));
  return name && nearest && eyeNamedBy(nearest) !== eyeNamedBy(name) ? undefined : name;
}
