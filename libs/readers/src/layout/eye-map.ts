import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { groupBy, minBy } from '../lists.js';
import { isEyeName, isLength, isMeasure } from '../vocabulary/terms.js';
import { topsOf } from './band-tops.js';
import { onlySlashIn, slashedNames } from './eye-choices.js';
import { eyeNamedBy, findEyeNames, namesBothEyes, type Heading } from './eye-headings.js';
import { centreX, centreY, gapX, rightOf, union } from './geometry.js';
import type { Sheet } from './sheet.js';
import { before, phraseOf, type Token } from './tokens.js';

/** The part of a page that one band of headings governs. */
export interface Region {
  top: number;
  headings: Heading[];
  /** From left to right: up to which x the values belong to which eye. */
  columns: { until: number; eye: EyeSide | null }[];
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

function split(first: EyeSide | null, at: number, second: EyeSide | null): Region['columns'] {
  return [
    { until: at, eye: first },
    { until: Infinity, eye: second },
  ];
}

function twoEyeColumns(headings: Heading[], labels: Token[], pageWidth: number): Region['columns'] {
  const [first, second, ...more] = headings.filter(({ eye }, index) => eye !== headings[index - 1]?.eye);
  if (first && second && more.length === 0) {
    return split(first.eye, divider(first.rect, second.rect, labels, pageWidth), second.eye);
  }
  const centres = headings.map(({ rect }) => centreX(rect));
  const pitch = Math.min(...centres.slice(1).map((centre, index) => centre - (centres[index] ?? 0)));
  return headings.flatMap(({ eye, rect }, index): Region['columns'] => {
    const next = headings[index + 1];
    if (!next) return [{ eye, until: Infinity }];
    if (next.eye !== eye) return [{ eye, until: (centreX(rect) + centreX(next.rect)) / 2 }];
    // The other eye's heading between these two was not read.
    return [
      { eye, until: centreX(rect) + pitch / 2 },
      { eye: null, until: centreX(next.rect) - pitch / 2 },
    ];
  });
}

function divider(first: Rect, second: Rect, labels: Token[], pageWidth: number): number {
  const pitch = second.x - first.x;
  const middle = (centreX(first) + centreX(second)) / 2;
  const slack = labels[0]?.rect.height ?? 0;
  // Headings may stand at the left edge of their blocks; otherwise they are centred, or at the outer edges.
  const startBlocks =
    labels.every(({ rect }) => rect.x > first.x - 2 * slack) && pageWidth - rightOf(second) > 0.6 * pitch;
  const byHeadings =
    startBlocks || startColumns(first, second, labels) ? Math.max(middle, second.x - 2 * slack) : middle;
  const twins = twinLabels(
    labels.filter(({ term }) => term !== 'axis'),
    0.45 * pitch,
  ).filter(({ rect }) => rect.x > middle - 0.15 * pitch);
  if (twins.length === 0) return byHeadings;
  const secondBlock = Math.min(...twins.map(({ rect }) => rect.x)) - slack / 2;
  const ofSecondBlock = new Set(twins.flatMap(phraseOf));
  const isOfFirstBlock = (token: Token): boolean =>
    (token.kind === 'number' || token.kind === 'unit' || isMeasure(token.term)) &&
    rightOf(token.rect) < secondBlock &&
    !(ofSecondBlock.has(token) && phraseOf(token)[0]?.kind === 'number');
  const firstBlockEnds = twins.flatMap(({ row }) => row.tokens.findLast(isOfFirstBlock) ?? []);
  return Math.min(secondBlock, Math.max(byHeadings, ...firstBlockEnds.map(({ rect }) => rightOf(rect))));
}

/** Each heading is flush with the first of several columns of its own. */
function startColumns(first: Rect, second: Rect, labels: Token[]): boolean {
  const isFlush = ({ row, term }: Token): boolean => {
    const numbers = row.tokens.filter(({ kind }) => kind === 'number');
    const startsAt = (number: Token | undefined, { x, height }: Rect): boolean =>
      !!number && Math.abs(number.rect.x - x) < height / 3;
    return (
      isLength(term) &&
      numbers.length > 2 &&
      startsAt(numbers[0], first) &&
      numbers.some((number) => startsAt(number, second))
    );
  };
  return labels.filter(isFlush).length >= 2;
}

/** Labels that repeat an earlier one in their row, as they do when each eye has a block of its own. */
function twinLabels(labels: Token[], minOffset: number): Token[] {
  return [...groupBy(labels.filter(isNoRestatement), ({ row, term }) => `${row.index} ${term}`).values()].flatMap(
    (same) => {
      const [first, twin] = [same[0], same[same.length / 2]];
      return first && twin && twin.rect.x - first.rect.x > minOffset ? [twin] : [];
    },
  );
}

/** In "Axial length (AL)" there is one label. */
const isNoRestatement = (label: Token): boolean =>
  before(label)?.term !== label.term || before(label)?.text === label.text;

function startOfSecondBlock(labels: Token[], pageWidth: number): number | null {
  const twins = twinLabels(labels.filter(isOncePerEye), pageWidth / 5);
  return twins.length > 0 ? Math.min(...twins.map(({ rect }) => rect.x)) : null;
}

/** Where the lengths begin again, further down and with other values, as they do under a heading that was not read. */
function startOfRepeatedBlock(labels: Token[]): number | undefined {
  const valueOf = ({ row, index }: Token): string | undefined =>
    row.tokens.slice(index).find(({ kind }) => kind === 'number' || kind === 'blank')?.text;
  // Single readings repeat their labels too, but end in a mean.
  if (labels.some(({ row }) => row.tokens[0]?.term === 'average')) return undefined;
  const repeats = [...groupBy(labels.filter(isOncePerEye), ({ term }) => term).values()].flatMap(
    ([first, ...later]) => {
      const repeat = later.find((label) => first && label.row !== first.row && gapX(label.rect, first.rect) < 0);
      return first && repeat && valueOf(first) !== valueOf(repeat) ? [{ first, repeat }] : [];
    },
  );
  const [earliest] = repeats;
  if (!earliest || repeats.length < 2) return undefined;
  // The second block has as many rows above its first repeat as the first block has.
  const lead = earliest.first.rect.y - (labels[0]?.rect.y ?? 0);
  return earliest.repeat.rect.y - lead;
}

/** One eye can have two K1 in a row, front and back, but not two axial lengths. */
const isOncePerEye = ({ term, row, index }: Token): boolean =>
  isLength(term) && row.tokens.slice(index + 1, index + 3).some(({ kind }) => kind === 'number' || kind === 'blank');

/** One heading takes the whole width, unless the page looks as if the other was cut off or not read. */
function oneEyeColumns(
  headings: Heading[],
  labels: Token[],
  pageWidth: number,
  rightEyeFirst: boolean,
): Region['columns'] {
  const heading = minBy(headings, ({ rect }) => -rect.height);
  if (!heading) return [];
  const { eye, rect } = heading;
  const secondBlock = startOfSecondBlock(labels, pageWidth);
  if (secondBlock !== null) {
    const isFirst = centreX(rect) < secondBlock - rect.height;
    if (rightEyeFirst && isFirst === (eye === 'right_eye')) return split('right_eye', secondBlock, 'left_eye');
    return split(isFirst ? eye : null, secondBlock, isFirst ? null : eye);
  }
  if (labels.length === 0) return [{ until: Infinity, eye }];
  const block = union(labels.map((label) => label.rect));
  const isAcrossPage =
    rightOf(rect) < pageWidth / 3 &&
    block.x > 0.48 * pageWidth &&
    gapX(rect, block) > Math.max(pageWidth / 4, 10 * (labels[0]?.rect.height ?? 0));
  return [{ until: Infinity, eye: isAcrossPage ? null : eye }];
}
